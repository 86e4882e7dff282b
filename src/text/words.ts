import { distance } from 'fastest-levenshtein';

export function countWithNoun(amount: number, one: string, many = `${one}s`): string {
  return `${amount.toLocaleString('en-US')} ${amount === 1 ? one : many}`;
}

/** "a, b and c", or "a, b and 7 more" past `most`. */
export function joinAsShortList(items: readonly string[], conjunction = 'and', most = 8): string {
  const shown = items.length > most ? [...items.slice(0, most - 1), `${items.length - most + 1} more`] : items;
  return shown.length < 2 ? shown.join('') : `${shown.slice(0, -1).join(', ')} ${conjunction} ${shown.at(-1)}`;
}

/** Shortens to `most` UTF-16 units without cutting a character in two. */
export function truncate(text: string, most: number): string {
  return text.length <= most ? text : `${text.slice(0, most - 1).replace(/[\uD800-\uDBFF]$/, '')}…`;
}

/** What someone typed, short enough to repeat in a message. */
export const quoteAndTruncate = (typed: string): string => `"${truncate(typed, 80)}"`;

export const capitalised = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);

const BEYOND_ASCII = /[\u0080-\uFFFF]/;

/** A name without the differences that a keyboard makes or hides: case, quotes, dashes, spaces and composition. */
export function normalizeName(name: string): string {
  if (!BEYOND_ASCII.test(name)) return name.toLowerCase();
  return name
    .replace(/[\u200B\u2060\uFEFF\u00AD\p{Bidi_Control}]/gu, '')
    .normalize()
    .replace(/[‘’‚‛ʼ′]/g, "'")
    .replace(/[“”„‟«»″]/g, '"')
    .replace(/[\u2010-\u2015\u2212]/g, '-')
    .replace(/\p{Zs}/gu, ' ')
    .toLowerCase();
}

/** A long dash and two hyphens turn into one another on the way: by autocorrect, and by the parser that undoes it. */
const withTwoHyphens = (name: string): string => normalizeName(name.replace(/[–—]/g, '--'));

export const isSameName = (a: string, b: string): boolean =>
  normalizeName(a) === normalizeName(b) ||
  ((a.includes('--') || b.includes('--')) && withTwoHyphens(a) === withTwoHyphens(b));

/** A test of whether a name holds the query, by the rules of `isSameName`. */
export function createNameContainsTest(query: string): (name: string) => boolean {
  const wanted = normalizeName(query);
  const hasTwoHyphens = wanted.includes('--');
  return (name) => normalizeName(name).includes(wanted) || (hasTwoHyphens && withTwoHyphens(name).includes(wanted));
}

/** Drops case and punctuation, so that IN_USE, "In Use" and in-use compare equal. */
export const lettersAndDigits = (word: string): string => normalizeName(word).replace(/[^\p{L}\p{N}]/gu, '');

/** Orders db-2 before db-10. */
export const compareNaturally: (a: string, b: string) => number = new Intl.Collator('en', { numeric: true }).compare;

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** Two letters that have changed places are one slip. */
function slipsBetween(a: string, b: string): number {
  const edits = distance(a, b);
  if (edits !== 2 || a.length !== b.length) return edits;
  const at = a.split('').findIndex((letter, index) => letter !== b[index]);
  return a.slice(0, at) + a.charAt(at + 1) + a.charAt(at) + a.slice(at + 2) === b ? 1 : 2;
}

/** The one candidate that `typed` is most likely a slip for. Where none is near, or several are as near, there is none. */
export function closestSpelling(typed: string, candidates: Iterable<string>): string | undefined {
  const wanted = normalizeName(typed);
  let best: string[] = [];
  let limit = wanted.length < 6 ? 1 : Math.max(2, Math.floor(wanted.length / 4));
  for (const candidate of candidates) {
    const known = normalizeName(candidate);
    // People seldom miss the first letter, and a short word with another one is another word.
    if (wanted.length < 6 && wanted[0] !== known[0]) continue;
    const slips =
      known === wanted ? 0 : wanted.length >= 2 && known.startsWith(wanted) ? 1 : slipsBetween(wanted, known);
    if (slips > limit || (slips > 0 && slips >= Math.min(known.length, wanted.length))) continue;
    best = slips < limit ? [candidate] : [...best, candidate];
    limit = slips;
  }
  return unique(best).length === 1 ? best[0] : undefined;
}

export function didYouMean(typed: string, candidates: Iterable<string>, prefix = ''): string {
  const near = closestSpelling(typed, candidates);
  return near === undefined ? '' : ` Did you mean ${prefix}${near}?`;
}
