import type { DataTable } from '../text/data-table.ts';
import type { FigureType } from '../text/document.ts';
import { GiB, MiB } from '../text/sizes.ts';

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

function inGibibytes(bytes: number): string | number {
  // Ten places are exact for a whole number of MiB, as a volume's size is. Six hold any other size to about a KiB.
  const figure = Number((bytes / GiB).toFixed(bytes % MiB === 0 ? 10 : 6));
  // An import refuses 1.125, whose point could mark thousands.
  return /^\d+\.\d{3}$/.test(String(figure)) ? `${figure}0` : figure;
}

/** Figures stay numbers, which is how a negative one escapes the guard against formulas. */
const FIGURES: Record<FigureType, { unit?: string; write(value: number): string | number }> = {
  number: { write: (value) => value },
  size: { unit: 'GiB', write: inGibibytes },
  // It is rounded down, as on the screen, so that no threshold reads as reached before it is.
  percent: { unit: '%', write: (percent) => Math.floor(100 * percent + 1e-7) / 100 },
  time: { write: (at) => new Date(at).toISOString() },
};

/** `pause` is awaited between batches of rows, so that a long table need not hold up other work. */
export async function tableToCsv({ columns, rows }: DataTable, pause?: () => Promise<void>): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  const figures = columns.map(({ type }) => type && FIGURES[type]);
  const headings = columns.map(({ title }, index) =>
    figures[index]?.unit ? `${title} (${figures[index].unit})` : title,
  );
  // A spreadsheet has no number for "never" or "unlimited".
  const written = (row: DataTable['rows'][number]) =>
    row.map((cell, index) =>
      typeof cell !== 'number' ? cell : Number.isFinite(cell) ? figures[index]?.write(cell) : undefined,
    );
  const pieces = [stringify([headings], EXCEL_SAFE_CSV_OPTIONS)];
  for (let from = 0; from < rows.length; from += ROWS_AT_ONCE) {
    await pause?.();
    pieces.push(
      stringify(rows.slice(from, from + ROWS_AT_ONCE).map(written), { ...EXCEL_SAFE_CSV_OPTIONS, bom: false }),
    );
  }
  return pieces.join('');
}

/** The cells as Excel would copy them. */
export async function toPastedCells(records: string[][]): Promise<string> {
  const { stringify } = await import('csv-stringify/sync');
  return stringify(records, { delimiter: '\t', eof: false });
}
