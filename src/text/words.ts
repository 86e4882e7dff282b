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
