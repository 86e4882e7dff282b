import { Refusal } from '../text/refusal.ts';
import { countWithNoun, quoteAndTruncate } from '../text/words.ts';

// The stem may be repeated after the dots, as in ora1..ora3.
const NUMBER_RANGE = /^((?:.*\D)?)(\d{1,9})\.\.(\1)?(\d{1,9})(\D.*)?$/;

export const isNumberRange = (word: string): boolean => NUMBER_RANGE.test(word);

/** The names in a range such as ora1..3 or ds08..12, which keeps its zeros. It begins and ends as it was typed. */
export function parseNumberRange(word: string, most: number): string[] {
  const [, stem = '', from = '', repeatedStem, to = '', ending = ''] = NUMBER_RANGE.exec(word) ?? [];
  const length = Number(to) - Number(from) + 1;
  if (length < 1) throw new Refusal(`${quoteAndTruncate(word)} runs backwards. Put the lower number first.`);
  if (length > most)
    throw new Refusal(
      `${quoteAndTruncate(word)} is ${countWithNoun(length, 'name')}, and at most ${most} can be given at once.`,
    );
  const zeros = /^0*(?=\d)/.exec(from)?.[0] ?? '';
  // Zeros either pad a number to a width, as in 08..10, or end the stem, as in c08..c010.
  const padded = (number: number): string => String(number).padStart(zeros ? from.length : 0, '0');
  const prefixed = (number: number): string => zeros + number;
  // In ds008..10, the end is short for 010.
  const last = repeatedStem || to.startsWith('0') ? to : padded(Number(to));
  const spell = [padded, prefixed].find((each) => each(Number(to)) === last);
  if (!spell)
    throw new Refusal(`The ends of ${quoteAndTruncate(word)} are not numbered alike. Write both with the same zeros.`);
  return Array.from({ length }, (_, index) => stem + spell(Number(from) + index) + ending);
}
