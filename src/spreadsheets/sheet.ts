import { z } from 'zod';
import { Refusal } from '../text/refusal.ts';
import { quoted, truncate, unique } from '../text/words.ts';
import { type ExpectedColumn, findHeaderRow, type HeaderCell } from './header.ts';
import { MAX_SHEET_ROWS, tooManyRowsRefusal } from './limits.ts';
import { parseCsvRecords, withoutTrailingBlankRows } from './read-csv.ts';

/** It holds only the columns that were asked for. Whatever else a team keeps in the sheet is never stored. */
export const sheetSchema = z.object({
  rows: z.array(z.object({ number: z.number(), cells: z.record(z.string(), z.string()) })),
  /** The titles of the other columns. */
  ignored: z.array(z.string()),
  guessed: z.string().optional(),
});
export type Sheet = z.infer<typeof sheetSchema>;
export type SheetRow = Sheet['rows'][number];

/** Empty rows count too, or a file of nothing else would take seconds to parse. */
const MOST_RECORDS = 10 * MAX_SHEET_ROWS;

/** Reads CSV, or rows copied from a spreadsheet. */
export async function readSheet(whole: string, headings: ExpectedColumn[]): Promise<Sheet> {
  // Excel takes a first line of sep=; as a setting, and does not count it as a row.
  const text = withoutTrailingBlankRows(whole.replace(/^\uFEFF*("?sep=."?(\r\n|\n|\r))?/i, ''));
  if (text === '') throw new Refusal('It is empty.');
  const header = await findHeaderRow(text, headings);
  const records = await parseCsvRecords(text, header.separator, MOST_RECORDS + 1, header.cells.length);
  if (records.length > MOST_RECORDS) throw tooManyRowsRefusal();

  const titles = records[header.index]?.join();
  const body = records
    .map((record, index) => ({ record, number: index + 1 }))
    .slice(header.index + 1)
    .filter(({ record }) => record.join() !== titles);
  const rows = body
    .map(({ record, number }) => ({ number, cells: cellsOf(record, header.cells) }))
    .filter(({ cells }) => Object.keys(cells).length > 0);
  if (rows.length > MAX_SHEET_ROWS) throw tooManyRowsRefusal();
  if (rows.length === 0) throw new Refusal('It has a header, but no rows under it.');

  const spilled = body.find(({ record }) => record.slice(header.cells.length).some(Boolean));
  if (spilled) {
    const cure = `Put quotes around a value that holds ${header.separator === '\t' ? 'a tab' : quoted(header.separator)}`;
    throw new Refusal(`Row ${spilled.number} has more cells than the header. ${cure}, or give the column a title.`);
  }
  const ignored = header.cells.flatMap(({ title, heading }, index) =>
    !heading && body.some(({ record }) => record[index]) ? truncate(title, 40) || `column ${index + 1}` : [],
  );
  return { rows, ignored: unique(ignored) };
}

function cellsOf(record: string[], header: HeaderCell[]): SheetRow['cells'] {
  const cells: SheetRow['cells'] = {};
  for (const [index, { heading, unit }] of header.entries()) {
    const cell = record[index];
    if (!heading || !cell) continue;
    const value = unit && /\p{Nd}$/u.test(cell) ? `${cell} ${unit.toUpperCase().replace('I', 'i')}` : cell;
    cells[heading.key] = [cells[heading.key] ?? [], value].flat().join(', ');
  }
  return cells;
}
