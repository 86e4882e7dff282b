import { createNameContainsTest, normalizeName } from './words.ts';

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
