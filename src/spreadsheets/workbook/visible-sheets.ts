import { setImmediate } from 'node:timers/promises';
import { zipSync } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { Refusal } from '../../text/refusal.ts';
import type { CellGrid } from '../grid.ts';
import { MAX_COLUMNS, MAX_ROWS_INCLUDING_BLANK, MAX_WORKBOOK_CELLS } from '../limits.ts';
import { withoutExcelTextMarks } from '../read-csv.ts';
import { withMergedCellsFilledDown } from './merged-cells.ts';
import { readSheetStructures, type SheetStructure } from './sheet-structure.ts';
import { unpackWorkbook, unreadableWorkbookRefusal } from './unpack-or-refuse.ts';

export interface VisibleSheets {
  sheets: (CellGrid & { name: string })[];
  /** The names of those that were not read. */
  tooLarge: string[];
}

/** Excel keeps 15 digits of a number, and writes zeros for the rest. */
const FIRST_ROUNDED = 1e15;
const EMPTY_SHEET = Buffer.from('<worksheet><sheetData></sheetData></worksheet>');

/** A number in full, however its cell rounds it for display. */
function textOfNumber(stored: string): string {
  const value = Number(stored);
  if (value >= FIRST_ROUNDED) return /^\d+[1-9]$/.test(stored) ? stored : value.toExponential(2).toUpperCase();
  // With a fourth decimal, 1.125 cannot be taken for a thousand and more.
  return String(Number(value.toPrecision(15))).replace(/\.\d{3}$/, '$&0');
}

/** Excel turns 10-13 into a date. Written as one, it cannot pass for a figure. */
const textOfCell = (value: unknown): string =>
  value instanceof Date ? value.toDateString() : withoutExcelTextMarks(String(value ?? ''));

function gridOf(values: unknown[][], { extent, failed, merges, hiddenRows }: SheetStructure): CellGrid {
  const records = Array.from({ length: extent.row }, (_, row) =>
    Array.from({ length: extent.column }, (_, column) => textOfCell(values[row]?.[column])),
  );
  for (const { row, column } of failed) {
    const record = records[row - 1];
    if (record) record[column - 1] ||= '#N/A';
  }
  return { records, workbook: { unmerged: withMergedCellsFilledDown(records, merges), hiddenRows } };
}

function withinLimits(outlines: SheetStructure[]): SheetStructure[] {
  let cells = 0;
  return outlines.filter(({ extent, lastRow }) => {
    const own = lastRow + extent.row * extent.column;
    const fits =
      extent.row <= MAX_ROWS_INCLUDING_BLANK && extent.column <= MAX_COLUMNS && cells + own <= MAX_WORKBOOK_CELLS;
    if (fits) cells += own;
    return fits;
  });
}

/** The sheets of an .xlsx that are not hidden. */
export async function readVisibleSheets(bytes: Buffer): Promise<VisibleSheets> {
  try {
    const parts = unpackWorkbook(bytes);
    const outlines = await readSheetStructures(parts);
    const visible = outlines.filter(({ hidden }) => !hidden);
    const wanted = withinLimits(visible);
    for (const outline of outlines) if (!wanted.includes(outline)) parts[outline.part] = EMPTY_SHEET;
    // Without compression, the library has nothing left to inflate.
    const archive = new Blob([zipSync(parts, { level: 0 })]);
    const read = await readExcelFile(archive, { parseNumber: textOfNumber });
    await setImmediate();
    if (read.length !== outlines.length) throw unreadableWorkbookRefusal();
    return {
      sheets: wanted.map((each) => ({ name: each.name, ...gridOf(read[outlines.indexOf(each)]?.data ?? [], each) })),
      tooLarge: visible.filter((each) => !wanted.includes(each)).map(({ name }) => name),
    };
  } catch (error) {
    throw error instanceof Refusal ? error : unreadableWorkbookRefusal();
  }
}
