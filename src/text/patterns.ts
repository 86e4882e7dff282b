import { Refusal } from './refusal.ts';
import { countWithNoun, createNameContainsTest, normalizeName, quoteAndTruncate } from './words.ts';

export const hasWildcard = (word: string): boolean => /[*?]/.test(word);

/** A test of whether a whole name fits a pattern, in which * is any text and ? is one character. */
export function createNameFitsPatternTest(pattern: string): (name: string) => boolean {
  const wanted = [...normalizeName(pattern)];
  // A regular expression with many stars could take for ever to fail.
  return (name) => {
    const letters = [...normalizeName(name)];
    let [at, star, resumeAt] = [0, -1, 0];
    for (let index = 0; index < letters.length; ) {
      if (wanted[at] === '*') [star, resumeAt] = [at++, index];
      else if (wanted[at] === '?' || wanted[at] === letters[index]) [at, index] = [at + 1, index + 1];
      else if (star >= 0) [at, index] = [star + 1, ++resumeAt];
      else return false;
    }
    return wanted.slice(at).every((each) => each === '*');
  };
}

/** A test of whether a name holds the query or, where that is a pattern, fits it. */
export function createNameContainsOrFitsTest(query: string): (name: string) => boolean {
  const [holds, fits] = [createNameContainsTest(query), createNameFitsPatternTest(query)];
  return hasWildcard(query) ? (name) => holds(name) || fits(name) : holds;
}

// The stem may be repeated after the dots, as in ora1..ora3.
const NUMBER_RANGE = /^((?:.*\D)?)(\d{1,9})\.\.(?:\1)?(\d{1,9})(\D.*)?$/;

export const isNumberRange = (word: string): boolean => NUMBER_RANGE.test(word);

/** The names in a range such as ora1..3 or ds08..12, which keeps its zeros. */
export function namesInNumberRange(word: string, most: number): string[] {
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
