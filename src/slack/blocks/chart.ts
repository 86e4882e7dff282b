import type { DataVisualizationBlock } from '@slack/types';
import type { Chart, Table } from '../../text/document.ts';
import { truncate } from '../../text/words.ts';
import { EMPTY_TEXT_PLACEHOLDER, toSingleLine } from './text.ts';

const words = (text: string, most: number): string => truncate(toSingleLine(text), most) || EMPTY_TEXT_PLACEHOLDER;

export const fitsSlackChartLimits = ({ labels, series }: Chart): boolean =>
  labels.length >= 1 &&
  labels.length <= 20 &&
  series.length >= 1 &&
  series.length <= 12 &&
  series.every(({ values }) => labels.every((_, index) => Number.isFinite(values[index])));

export function lineChartBlock({ title, labels, series }: Chart): DataVisualizationBlock {
  const categories = labels.map((label) => words(label, 20));
  return {
    type: 'data_visualization',
    title: words(title, 50),
    chart: {
      type: 'line',
      axis_config: { categories },
      series: series.map(({ name, values }) => ({
        name: words(name, 20),
        data: categories.map((label, index) => ({ label, value: values[index] ?? 0 })),
      })),
    },
  };
}

/** The same figures, where a chart cannot go. */
export const chartAsTable = ({ axis, labels, series, unit }: Chart): Table => ({
  kind: 'table',
  columns: [{ title: axis }, ...series.map(({ name }) => ({ title: `${name} (${unit})`, numeric: true }))],
  rows: labels.map((label, index) => [label, ...series.map(({ values }) => values[index]?.toFixed(2) ?? '')]),
});
