import type { Table } from '../text/document.ts';

const ROWS_AT_ONCE = 500;

/** Where the list separator is a semicolon, Excel starts a new cell after one, or after a line break, even in quotes. */
const defused = (cell: string): string => cell.trim().replace(/([;\t\r\n] *)(?=[=+@-])/g, "$1'");

/** CSV in which no cell can run as a formula. Without the byte-order mark, Excel would not read it as UTF-8. */
export const EXCEL_SAFE_CSV_OPTIONS = {
  bom: true,
  cast: { string: defused },
  escape_formulas: true,
  record_delimiter: '\r\n',
  quoted_match: /[;\t\r\n]/,
};

/** `pause` is awaited between batches of rows, so that a long table need not hold up other work. */
export async function tableToCsv({ columns, rows }: Table, pause?: () => Promise<void>): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  const pieces = [stringify([columns.map(({ title }) => title)], EXCEL_SAFE_CSV_OPTIONS)];
  for (let from = 0; from < rows.length; from += ROWS_AT_ONCE) {
    await pause?.();
    pieces.push(stringify(rows.slice(from, from + ROWS_AT_ONCE), { ...EXCEL_SAFE_CSV_OPTIONS, bom: false }));
  }
  return pieces.join('');
}

/** The cells as Excel would copy them. */
export async function toPastedCells(records: string[][]): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  return stringify(records, { delimiter: '\t', eof: false });
}
