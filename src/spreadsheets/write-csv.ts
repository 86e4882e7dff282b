import { readTurns } from '../runtime/turns.ts';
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

export async function tableToCsv({ columns, rows }: Table): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  const pieces = [stringify([columns.map(({ title }) => title)], EXCEL_SAFE_CSV_OPTIONS)];
  for await (const batch of readTurns.batches(rows, ROWS_AT_ONCE))
    pieces.push(stringify(batch, { ...EXCEL_SAFE_CSV_OPTIONS, bom: false }));
  return pieces.join('');
}
