/** @import { ChartBlock, TableBlock } from '../../slack/block-kit/data-blocks.ts' */
import { html } from './html.js';
import { RichTextBlock } from './rich-text.js';

/** @param {{ block: TableBlock }} props */
export function TableFigure({ block: { rows, column_settings: settings } }) {
  const [head = [], ...body] = rows;
  /** @param {'th' | 'td'} tag @param {TableBlock['rows'][number]} row */
  const cells = (tag, row) =>
    row.map(
      (cell, index) => html`
        <${tag} class="${settings?.[index]?.align} ${settings?.[index]?.is_wrapped ? 'wrapped' : ''}">
          ${cell.type === 'raw_text' ? html`<span>${cell.text}</span>` : html`<${RichTextBlock} block=${cell} />`}
        <//>`,
    );
  return html`
    <div class="table">
      <table>
        <thead><tr>${cells('th', head)}</tr></thead>
        <tbody>${body.map((row) => html`<tr>${cells('td', row)}</tr>`)}</tbody>
      </table>
    </div>`;
}

const PLOT = { left: 44, right: 430, top: 10, bottom: 170 };
const COLOURS = ['#1264a3', '#c2410c', '#007a5a', '#7c3aed', '#be185d', '#57534e'];

/** Round figures that span the values. @param {number[]} values */
function ticksFor(values) {
  const [least, most] = [Math.min(0, ...values), Math.max(...values)];
  const rough = (most - least) / 4 || 1;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10);
  const first = Math.floor(least / step);
  const length = Math.max(2, Math.ceil(most / step) - first + 1);
  return Array.from({ length }, (_, index) => Number(((first + index) * step).toPrecision(6)));
}

/** Every kind of chart with an axis is drawn as lines. @param {{ block: ChartBlock }} props */
export function ChartFigure({ block: { title, chart } }) {
  if (chart.type === 'pie')
    return html`<p>${title}: ${chart.segments.map(({ label, value }) => `${label} ${value}`).join(', ')}</p>`;
  const { categories } = chart.axis_config;
  const ticks = ticksFor(chart.series.flatMap(({ data }) => data.map(({ value }) => value)));
  const [low, high] = [Math.min(...ticks), Math.max(...ticks)];
  /** @param {number} index */
  const x = (index) => PLOT.left + ((PLOT.right - PLOT.left) * index) / Math.max(1, categories.length - 1);
  /** @param {number} value */
  const y = (value) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * (value - low)) / (high - low);
  const series = chart.series.map(({ name, data }, index) => ({
    name,
    colour: COLOURS[index % COLOURS.length],
    points: data.map(({ value }, at) => `${x(at)},${y(value)}`).join(' '),
  }));
  const every = Math.ceil(categories.length / 5);
  return html`
    <figure>
      <figcaption>${title}</figcaption>
      <svg viewBox="0 0 460 195" role="img" aria-label=${title}>
        ${ticks.map(
          (tick) => html`
            <line x1=${PLOT.left} x2=${PLOT.right} y1=${y(tick)} y2=${y(tick)} />
            <text x=${PLOT.left - 6} y=${y(tick) + 4} text-anchor="end">${tick}</text>`,
        )}
        ${categories.map((label, at) => at % every === 0 && html`<text x=${x(at)} y="189" text-anchor="middle">${label}</text>`)}
        ${series.map(({ points, colour }) => html`<polyline points=${points} stroke=${colour} />`)}
      </svg>
      <p class="legend">${series.map(({ name, colour }) => html`<span style=${{ color: colour }}>━ ${name}</span>`)}</p>
    </figure>`;
}
