import { Refusal } from '../text/refusal.ts';
import { countWithNoun } from '../text/words.ts';

export const MAX_SHEET_BYTES = 2 ** 20;
export const MAX_UNPACKED_BYTES = 8 * 2 ** 20;
export const MAX_SHEET_ROWS = 1000;
/** Empty rows count too, or a file of nothing else would take seconds to parse. */
export const MAX_ROWS_INCLUDING_BLANK = 10 * MAX_SHEET_ROWS;
export const MAX_COLUMNS = 200;
/** Blank cells count too, as each sheet is filled in up to its farthest cell. */
export const MAX_WORKBOOK_CELLS = 2 * MAX_ROWS_INCLUDING_BLANK * MAX_COLUMNS;
/** A workbook stores a text once, however many cells show it. */
export const MAX_WORKBOOK_CHARACTERS = 2 * MAX_UNPACKED_BYTES;
/** Enough for a workbook of the largest size, on a busy machine. */
export const MAX_WORKBOOK_HEAP_MB = 512;
export const MAX_WORKBOOK_READING_MS = 20_000;

export const tooManyBytesRefusal = (): Refusal =>
  new Refusal('It is larger than 1 MB. Delete the columns that are not needed, or split it.');

export const tooManyRowsRefusal = (): Refusal =>
  new Refusal(`It has more than ${countWithNoun(MAX_SHEET_ROWS, 'row')}. Split it, and import each part.`);

export const tooManyUnpackedBytesRefusal = (): Refusal =>
  new Refusal('It unpacks to more than 8 MB. Copy the rows to a new workbook, or save their sheet as CSV.');
