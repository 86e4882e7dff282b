import { Refusal } from '../text/refusal.ts';
import { countOf } from '../text/words.ts';

export const MAX_SHEET_BYTES = 2 ** 20;
export const MAX_SHEET_ROWS = 1000;

export const tooManyBytesRefusal = (): Refusal =>
  new Refusal('It is larger than 1 MB. Delete the columns that are not needed, or split it.');

export const tooManyRowsRefusal = (): Refusal =>
  new Refusal(`It has more than ${countOf(MAX_SHEET_ROWS, 'row')}. Split it, and import each part.`);
