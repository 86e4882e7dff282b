import { type DocumentPart, paragraph, type Table } from '../../text/document.ts';
import { boldText, richText } from '../../text/rich-text.ts';

/** What a table's cell shows uncut, wherever the plan is drawn. */
const LONGEST_CELL = 80;

const fitsCell = (value: string): boolean => value.length <= LONGEST_CELL && !value.includes('\n');

/** A table of settings, followed in full by the values of each row that a cell would cut short or join into one line. */
export function tableWithLongValuesBelow(comparison: Table): DocumentPart[] {
  const below: DocumentPart[] = [];
  const rows = comparison.rows.map(([label = '', ...values]) => {
    if (values.every(fitsCell)) return [label, ...values];
    const titles = comparison.columns.slice(1).map(({ title }) => `${label}, ${title.toLowerCase()}:`);
    below.push(...values.map((value, index) => paragraph(richText`${boldText(titles[index] ?? label)}\n${value}`)));
    return [label, ...values.map(() => 'see below')];
  });
  return [{ ...comparison, rows }, ...below];
}
