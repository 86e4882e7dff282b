import type { Workbook } from '@borgar/xlsx-convert';
import { format, isDateFormat, tokenize } from 'numfmt';
import { Refusal } from '../../text/refusal.ts';
import { type CellGrid, WORKBOOK_DATE_FORMAT } from '../grid.ts';
import { unitInTitle } from '../header.ts';
import { MAX_COLUMNS, MAX_ROWS_INCLUDING_BLANK, MAX_WORKBOOK_CELLS } from '../limits.ts';
import { withoutExcelTextMarks } from '../read-csv.ts';
import { convertWorkbook } from './convert.ts';
import { ISO_DATE_STYLE, repackWorkbook, unreadableWorkbookRefusal } from './repack.ts';

type Worksheet = Workbook['sheets'][number];
type Cell = Worksheet['cells'][string];

export interface VisibleSheets {
  sheets: (CellGrid & { name: string })[];
  /** The names of those that were not read. */
  tooLarge: string[];
}

/** Excel keeps 15 digits of a number, and writes zeros for the rest. */
const FIRST_ROUNDED = 1e15;
const DAYS_FROM_1900_TO_1904 = 1462;

/** The indexes of a cell such as B7, counted from 0. */
function positionOf(address = '') {
  const [, letters, digits] = /^([A-Z]{1,3})([1-9]\d{0,6})$/.exec(address) ?? [];
  if (!letters) throw unreadableWorkbookRefusal();
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits) - 1, column: column - 1 };
}

/** A number in full, however its cell rounds it for display. */
function textOfNumber(value: number): string {
  if (value >= FIRST_ROUNDED)
    return Number.isSafeInteger(value) && value % 10 !== 0 ? String(value) : value.toExponential(2).toUpperCase();
  // With a fourth decimal, 1.125 cannot be taken for a thousand and more.
  return String(Number(value.toPrecision(15))).replace(/\.\d{3}$/, '$&0');
}

function textOfCell(cell: Cell, { styles, calculationProperties }: Workbook): string {
  const { v: value, t: type, f: formula, s: style = 0 } = cell;
  if (type === 'e' || (formula !== undefined && value === undefined)) return '#N/A';
  if (typeof value !== 'number') return withoutExcelTextMarks(String(value ?? ''));
  if (style !== ISO_DATE_STYLE && !isDateFormat(styles?.[style]?.numberFormat ?? 'General')) return textOfNumber(value);
  return format(WORKBOOK_DATE_FORMAT, value + (calculationProperties?.epoch === 1904 ? DAYS_FROM_1900_TO_1904 : 0));
}

/** A format such as 0 "TB" gives the unit. One such as 0,"TB" divides by 1,000 too, which leaves the size in doubt. */
function formattedSize(cell: Cell, workbook: Workbook): string | undefined {
  const pattern = workbook.styles?.[cell.s ?? 0]?.numberFormat ?? 'General';
  const figure = textOfCell(cell, workbook);
  // A script can write a format that is not valid, such as 0 TB.
  const shown = format(pattern, cell.v, { invalid: unitInTitle(pattern)?.toUpperCase() ?? '', throws: false }).trim();
  if (tokenize(pattern).some(({ type }) => type === 'SCALE')) return `${figure} (shown as ${shown})`;
  const words = shown.replace(/E[+-]?\d/i, '').match(/\p{L}+/gu);
  return words ? `${figure} ${words.join(' ')}` : undefined;
}

/** A copy of the records, in which a cell that is merged over several rows has its value in each of them. */
function withMergedCellsFilledDown<T>(records: T[][], merges: string[]): T[][] {
  const unmerged = records.map((record) => [...record]);
  let covered = 0;
  for (const range of merges) {
    const [from, to] = range.split(':');
    const { row, column } = positionOf(from);
    const value = records[row]?.[column];
    if (!value) continue;
    for (const record of unmerged.slice(row + 1, positionOf(to).row + 1)) {
      // Only merges that overlap can cover so many.
      if (++covered > MAX_WORKBOOK_CELLS) throw unreadableWorkbookRefusal();
      record[column] = value;
    }
  }
  return unmerged;
}

/** Nothing, if the sheet passes a limit or its rectangle holds more than `mostCells`. */
function gridOf(sheet: Worksheet, workbook: Workbook, mostCells: number): CellGrid | undefined {
  const cells = Object.entries(sheet.cells)
    .map(([address, cell]) => ({ ...positionOf(address), cell, text: textOfCell(cell, workbook) }))
    .filter(({ text }) => text);
  const height = cells.reduce((most, { row }) => Math.max(most, row + 1), 0);
  const width = cells.reduce((most, { column }) => Math.max(most, column + 1), 0);
  if (height > MAX_ROWS_INCLUDING_BLANK || width > MAX_COLUMNS || height * width > mostCells) return undefined;

  const placed = Array.from({ length: height }, () => Array<(typeof cells)[number] | undefined>(width).fill(undefined));
  for (const cell of cells) placed[cell.row]?.splice(cell.column, 1, cell);
  const textsOf = (rows: typeof placed) => rows.map((row) => row.map((cell) => cell?.text ?? ''));
  const hiddenRows = (sheet.rows ?? [])
    .filter(({ size }) => size === 0)
    .flatMap(({ start, end }) => Array.from({ length: end - start + 1 }, (_, index) => start + index));
  const unmerged = withMergedCellsFilledDown(placed, sheet.merges ?? []);
  const formattedSizeAt = (row: number, column: number) => {
    const cell = unmerged[row]?.[column]?.cell;
    return cell && formattedSize(cell, workbook);
  };
  return {
    records: textsOf(placed),
    workbook: { unmerged: textsOf(unmerged), hiddenRows: new Set(hiddenRows), formattedSizeAt },
  };
}

/** The sheets of an .xlsx that are not hidden. */
export async function readVisibleSheets(bytes: Buffer): Promise<VisibleSheets> {
  try {
    const workbook = await convertWorkbook(repackWorkbook(bytes));
    const visible: VisibleSheets = { sheets: [], tooLarge: [] };
    let cellsLeft = MAX_WORKBOOK_CELLS;
    for (const sheet of workbook.sheets.filter(({ hidden }) => !hidden)) {
      const grid = gridOf(sheet, workbook, cellsLeft);
      if (grid) visible.sheets.push({ name: sheet.name, ...grid });
      else visible.tooLarge.push(sheet.name);
      cellsLeft -= grid?.records.reduce((sum, { length }) => sum + length, 0) ?? 0;
    }
    return visible;
  } catch (error) {
    throw error instanceof Refusal ? error : unreadableWorkbookRefusal();
  }
}
