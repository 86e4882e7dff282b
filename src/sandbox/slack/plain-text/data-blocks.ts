import type { ChartBlock, TableBlock } from '../block-kit/data-blocks.ts';
import type { DisplayNamesById } from '../workspace/directory.ts';
import { richTextToPlainText } from './rich-text.ts';

const graphemes = new Intl.Segmenter();
const WIDE = /\p{Emoji_Presentation}|\uFE0F|[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}]/u;

/** In terminal columns. */
const widthOf = (text: string): number =>
  /^[ -~]*$/.test(text)
    ? text.length
    : [...graphemes.segment(text)].reduce((width, { segment }) => width + (WIDE.test(segment) ? 2 : 1), 0);

export function tableToPlainText({ rows, column_settings }: TableBlock, names: DisplayNamesById): string {
  const texts = rows.map((row) =>
    row.map((cell) => (cell.type === 'raw_text' ? cell.text : richTextToPlainText(cell, names)).replaceAll('\n', ' ')),
  );
  const widths: number[] = [];
  for (const row of texts) {
    for (const [column, text] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, widthOf(text));
  }
  const pad = (text: string, column: number) => {
    const spare = (widths[column] ?? 0) - widthOf(text);
    const before = { left: 0, center: Math.floor(spare / 2), right: spare }[column_settings?.[column]?.align ?? 'left'];
    return ' '.repeat(before) + text + ' '.repeat(spare - before);
  };
  return texts.map((row) => row.map(pad).join('  ').trimEnd()).join('\n');
}

export function chartToPlainText({ title, chart }: ChartBlock): string {
  const list = (points: { label: string; value: number }[]) =>
    points.map(({ label, value }) => `${label} ${value}`).join(', ');
  const lines =
    chart.type === 'pie' ? [list(chart.segments)] : chart.series.map(({ name, data }) => `${name}: ${list(data)}`);
  return [title, ...lines].join('\n');
}
