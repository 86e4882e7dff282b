import { distance } from 'fastest-levenshtein';
import { normalizeName, unique } from './words.ts';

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
