import { Refusal } from '../text/refusal.ts';
import { countWithNoun, quoteAndTruncate } from '../text/words.ts';

// The stem may be repeated after the dots, as in ora1..ora3.
const NUMBER_RANGE = /^((?:.*\D)?)(\d{1,9})\.\.(?:\1)?(\d{1,9})(\D.*)?$/;

export const isNumberRange = (word: string): boolean => NUMBER_RANGE.test(word);

/** The names in a range such as ora1..3 or ds08..12, which keeps its zeros. */
export function parseNumberRange(word: string, most: number): string[] {
  const [, stem = '', from = '', to = '', ending = ''] = NUMBER_RANGE.exec(word) ?? [];
  const length = Number(to) - Number(from) + 1;
  if (length < 1) throw new Refusal(`${quoteAndTruncate(word)} runs backwards. Put the lower number first.`);
  if (length > most)
    throw new Refusal(
      `${quoteAndTruncate(word)} is ${countWithNoun(length, 'name')}, and at most ${most} can be given at once.`,
    );
  const width = from.startsWith('0') ? from.length : 0;
  return Array.from({ length }, (_, index) => stem + String(Number(from) + index).padStart(width, '0') + ending);
}
