import { z } from 'zod';
import { Refusal } from '../text/refusal.ts';
import { compareNaturally, isSameName, quoteAndTruncate, truncate, unique } from '../text/words.ts';
import { askAndFillMergedCells } from './blank-cells.ts';
import { SheetQuestions } from './clarifying-questions.ts';
import { type ExpectedSheetLayout, isOwnExport, matchHeaderToExpectedColumns } from './columns.ts';
import { type CellGrid, columnLetters, describeRowNumbers, type GridRow } from './grid.ts';
import { findCsvHeader, findHeaderRow, type HeaderCell, type HeaderRow } from './header.ts';
import { askWhichHiddenRowsToSkip } from './hidden-rows.ts';
import { MAX_ROWS_INCLUDING_BLANK, MAX_SHEET_ROWS, tooManyRowsRefusal } from './limits.ts';
import { parseCsvRecords, trimTrailingBlankCsvLines } from './read-csv.ts';
import { addUnitsToSizes, UNIT_COLUMN } from './size-units.ts';
import { isTotalRow } from './total-rows.ts';

/** It holds only the columns that were asked for. Whatever else a team keeps in the sheet is never stored. */
export const sheetSchema = z.object({
  rows: z.array(z.object({ number: z.number(), cells: z.record(z.string(), z.string()) })),
  /** The titles of the other columns. */
  ignored: z.array(z.string()),
  guessed: z.string().optional(),
  /** Whatever was left out or filled in, for the plan to say. */
  notes: z.array(z.string()).optional(),
});
export type Sheet = z.infer<typeof sheetSchema>;
export type SheetRow = Sheet['rows'][number];

const NOTHING = /^([-–—]|n\/a)$/i;
const FORMULA_ERROR = /^#(N\/A|REF!|VALUE!|NAME\?|DIV\/0!|NUM!|NULL!|SPILL!)$/;

/** A row of dashes alone is a ruled line. */
const saysSomething = (cell: string): boolean => /[^-–—]/.test(cell);

/** Reads CSV, or rows copied from a spreadsheet. */
export async function readSheetFromCsv(
  whole: string,
  layout: ExpectedSheetLayout,
  questions = new SheetQuestions(),
): Promise<Sheet> {
  // Excel takes a first line of sep=; as a setting, and does not count it as a row.
  const text = trimTrailingBlankCsvLines(whole.replace(/^\uFEFF*("?sep=."?(\r\n|\n|\r))?/i, ''));
  if (text === '') throw new Refusal('It is empty.');
  const header = await findCsvHeader(text, layout.headings);
  const records = await parseCsvRecords(text, header.separator, MAX_ROWS_INCLUDING_BLANK + 1, header.cells.length);
  if (records.length > MAX_ROWS_INCLUDING_BLANK) throw tooManyRowsRefusal();

  const spilled = records.findIndex(
    (record, index) => index >= header.bodyIndex && record.slice(header.cells.length).some(Boolean),
  );
  if (spilled >= 0) {
    const cure = `Put quotes around a value that holds ${header.separator === '\t' ? 'a tab' : quoteAndTruncate(header.separator)}`;
    throw new Refusal(`Row ${spilled + 1} has more cells than the header. ${cure}, or give the column a title.`);
  }
  return readSheetFromGrid({ records }, header, layout, questions);
}

/** Reads the rows under a header, whichever kind of file they came from. */
export function readSheetFromGrid(
  grid: CellGrid,
  header: HeaderRow,
  layout: ExpectedSheetLayout,
  questions: SheetQuestions,
): Sheet {
  const { records, workbook } = grid;
  const titles = records[header.index]?.join();
  const filled = (workbook?.unmerged ?? records)
    .map((record, index) => ({ record: [...record], number: index + 1 }))
    .slice(header.bodyIndex)
    .filter(({ number }) => records[number - 1]?.some(saysSomething) && records[number - 1]?.join() !== titles);
  if (filled.length === 0) throw new Refusal('It has a header, but no rows under it.');

  const above = rowsAboveHeader(records, header, layout);
  const { columns, forAllRows, byName } = matchHeaderToExpectedColumns(header, filled, layout, questions);
  const totals = filled.filter(({ number }) => isTotalRow(records[number - 1] ?? [], columns, layout.headings[0]?.key));
  const used = filled.filter(
    (row) => !totals.includes(row) && columns.some(({ heading }, index) => heading && row.record[index]),
  );
  const hidden = askWhichHiddenRowsToSkip(used, grid, questions);
  const body = used.filter((row) => !hidden.includes(row));
  if (body.length > MAX_SHEET_ROWS) throw tooManyRowsRefusal();
  if (body.length === 0) throw new Refusal('It has a header, but no rows under it.');
  if (workbook) requireNoFormulaErrors(body, columns);

  const leftOut = (rows: GridRow[], why: string) =>
    rows.length > 0 ? [`${describeRowNumbers(rows.map(({ number }) => number))}: left out, as ${why}.`] : [];
  const notes = [
    ...leftOut(above, 'above the header'),
    ...leftOut(totals, 'a total'),
    ...leftOut(hidden, 'hidden'),
    ...(workbook || isOwnExport(columns, layout)
      ? []
      : askAndFillMergedCells(body, columns, layout.headings, questions)),
    ...forAllRows.map(({ heading, value }) => `${heading.title} is ${quoteAndTruncate(value)} for all rows.`),
  ];
  addUnitsToSizes(body, columns, grid, questions);
  const nameIndex = columns.findIndex(({ heading }) => heading === layout.headings[0]);
  const answeredFor = (record: string[]) =>
    Object.fromEntries(
      [...forAllRows, ...byName.filter(({ name }) => isSameName(name, record[nameIndex] ?? ''))].map(
        ({ heading, value }) => [heading.key, value],
      ),
    );
  const ordered = inOrderOfTitles(columns);
  const ignored = columns.flatMap(({ title, heading, values }, index) =>
    !heading && values.length > 0 ? truncate(title, 40) || `column ${index + 1}` : [],
  );
  return {
    rows: body.map(({ record, number }) => ({
      number,
      cells: { ...answeredFor(record), ...cellsOf(record, ordered) },
    })),
    ignored: unique(ignored),
    ...(notes.length > 0 && { notes }),
  };
}

/** Those that are more than a title. Another table among them would be lost, and so is refused. */
function rowsAboveHeader(records: string[][], header: HeaderRow, { headings }: ExpectedSheetLayout): GridRow[] {
  const above = records.slice(0, header.index);
  const other = findHeaderRow(above, headings);
  if (other && other.known > 1)
    throw new Refusal(`Rows ${other.index + 1} and ${header.index + 1} are both headers. Import each table by itself.`);
  return above.flatMap((record, index) => (record.filter(Boolean).length > 1 ? { record, number: index + 1 } : []));
}

function requireNoFormulaErrors(body: GridRow[], columns: HeaderCell[]): void {
  for (const { number, record } of body) {
    const index = columns.findIndex(({ heading }, at) => heading && FORMULA_ERROR.test(record[at] ?? ''));
    if (index >= 0)
      throw new Refusal(
        `The formula in cell ${columnLetters(index)}${number} has no value. Correct it, and save again.`,
      );
  }
}

/** WWPN 1 comes before WWPN 2, and Fabric A before Fabric B, wherever their columns stand. */
function inOrderOfTitles(columns: HeaderCell[]): [number, HeaderCell][] {
  const ordinal = ({ title }: HeaderCell) => title.match(/\d+|(?<![a-z])[a-d](?![a-z])/gi)?.join(' ') ?? '';
  return [...columns.entries()].sort(([, a], [, b]) => compareNaturally(ordinal(a), ordinal(b)));
}

function cellsOf(record: string[], columns: [number, HeaderCell][]): SheetRow['cells'] {
  const cells: SheetRow['cells'] = {};
  for (const [index, { heading }] of columns) {
    const cell = record[index];
    if (!heading || !cell || heading === UNIT_COLUMN) continue;
    if ((heading.repeats || heading.shared) && NOTHING.test(cell)) continue;
    cells[heading.key] = [cells[heading.key] ?? [], cell].flat().join(', ');
  }
  return cells;
}
