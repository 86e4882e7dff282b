import { Refusal } from '../basics/refusal.ts';
import { count } from '../basics/words.ts';

export const MOST_BYTES = 2 ** 20;
export const MOST_ROWS = 1000;

export const tooLarge = (): Refusal =>
  new Refusal('It is larger than 1 MB. Delete the columns that are not needed, or split it.');

export const tooLong = (): Refusal =>
  new Refusal(`It has more than ${count(MOST_ROWS, 'row')}. Split it, and import each part.`);
