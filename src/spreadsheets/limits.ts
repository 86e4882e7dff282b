import { Refusal } from '../text/refusal.ts';
import { countWithNoun } from '../text/words.ts';

export const MAX_SHEET_BYTES = 2 ** 20;
export const MAX_UNPACKED_BYTES = 8 * 2 ** 20;
export const MAX_SHEET_ROWS = 1000;
/** Empty rows count too, or a file of nothing else would take seconds to parse. */
export const MAX_ROWS_INCLUDING_BLANK = 10 * MAX_SHEET_ROWS;
export const MAX_COLUMNS = 200;

export const tooManyBytesRefusal = (): Refusal =>
  new Refusal('It is larger than 1 MB. Delete the columns that are not needed, or split it.');

export const tooManyRowsRefusal = (): Refusal =>
  new Refusal(`It has more than ${countWithNoun(MAX_SHEET_ROWS, 'row')}. Split it, and import each part.`);

export const tooManyUnpackedBytesRefusal = (): Refusal =>
  new Refusal('It unpacks to more than 8 MB. Copy the rows to a new workbook, or save their sheet as CSV.');

/** The workbook library fills in every blank cell up to the last one used, so one far cell in a small file could take all memory. */
export const MAX_WORKBOOK_CELLS = 2 * MAX_ROWS_INCLUDING_BLANK * MAX_COLUMNS;
