import { wordReadAs } from '../text/interpretations.ts';
import { Refusal } from '../text/refusal.ts';
import { inlineCode, richText } from '../text/rich-text.ts';
import { createNameFitsPatternTest, hasWildcard } from '../text/wildcards.ts';
import {
  compareNaturally,
  countWithNoun,
  isSameName,
  joinAsShortList,
  normalizeName,
  quoteAndTruncate,
  unique,
} from '../text/words.ts';
import { concatLists, idsInUniqueKey, type ResourceFinder } from './finder.ts';
import { displayName, fieldNameForKind, type ResourceKind, uniqueKey } from './kinds/kind.ts';
import { isNumberRange, parseNumberRange } from './number-ranges.ts';

// Many things from a few words: names, ids, patterns such as ora_*, and ranges of numbers or of LDEV ids.

/** More names than this are looked up together, and not each by a call of its own. */
const FEW = 20;

function idRangeIn(kind: ResourceKind<unknown>, word: string): [number, number] | undefined {
  const [from, to, more] = word.split(/-+|\.\./).map((end) => kind.idIn?.(end));
  return from === undefined || to === undefined || more !== undefined ? undefined : [Number(from), Number(to)];
}

export const isPatternOrRange = (kind: ResourceKind<unknown>, word: string): boolean =>
  word.includes(';') || hasWildcard(word) || isNumberRange(word) || idRangeIn(kind, word) !== undefined;

/** At least the things that have one of these names or ids, by one query on each parent where the server takes them. */
export const readCandidatesForNames = async <T>(
  finder: ResourceFinder,
  kind: ResourceKind<T>,
  names: string[],
  ids: string[],
) =>
  concatLists(await finder.lists(kind, (...parentIds) => kind.search?.({ name: { equal: names }, ids }, ...parentIds)));

/** Everything that the words name, once each and in their order. The first settles where the others are looked for. */
export async function findResourceSet<T>(
  finder: ResourceFinder,
  kind: ResourceKind<T>,
  words: string[],
  most: number,
): Promise<T[]> {
  const found = new Map<string, T>();
  const add = (items: T[]): void => {
    for (const item of items) found.set(uniqueKey(kind, item), item);
    if (found.size > most)
      throw new Refusal(`At most ${most} can be given at once, and these are ${found.size} or more.`);
  };
  let plain: string[] = [];
  for (const word of unique(words).filter(Boolean)) {
    if (!isPatternOrRange(kind, word)) plain.push(word);
    else {
      add(await findEach(finder, kind, plain));
      add(await membersOf(finder, kind, word, most));
      plain = [];
    }
  }
  add(await findEach(finder, kind, plain));
  return [...found.values()];
}

/** The error, if there is one, is that of the earliest word. */
async function findEach<T>(finder: ResourceFinder, kind: ResourceKind<T>, [first, ...rest]: string[]): Promise<T[]> {
  if (first === undefined) return [];
  const found = [await finder.find(kind, first)];
  const known = rest.length > FEW ? await findTogether(finder, kind, rest) : new Map<string, T>();
  const lookUp = async (word: string): Promise<T> => known.get(word) ?? finder.find(kind, word);
  if (rest.length > FEW) {
    // One that the batch missed has the whole list read, in which the others are then found.
    for (const word of rest) found.push(await lookUp(word));
    return found;
  }
  for (const result of await Promise.allSettled(rest.map(lookUp))) {
    if (result.status === 'rejected') throw result.reason;
    found.push(result.value);
  }
  return found;
}

/** The words that name exactly one thing, by a few batched queries. The rest are left to the finder to explain. */
async function findTogether<T>(
  finder: ResourceFinder,
  kind: ResourceKind<T>,
  words: string[],
): Promise<Map<string, T>> {
  const idOf = (word: string): string => idsInUniqueKey(kind, word)?.at(-1) ?? kind.idIn?.(word) ?? word;
  const names = words
    .filter((word) => !idsInUniqueKey(kind, word))
    .flatMap((word) => [word, word.toLowerCase(), word.toUpperCase()]);
  const byTerm = new Map<string, T[]>();
  for (const item of await readCandidatesForNames(finder, kind, unique(names), words.map(idOf))) {
    const ids = kind.ids(item);
    for (const term of [`key ${ids.join()}`, `id ${ids.at(-1)}`, `name ${normalizeName(kind.name(item))}`])
      byTerm.set(term, [...(byTerm.get(term) ?? []), item]);
  }
  const found = new Map<string, T>();
  for (const word of words) {
    const key = idsInUniqueKey(kind, word);
    const terms = key ? [`key ${key.join()}`] : [`id ${idOf(word)}`, `name ${normalizeName(word)}`];
    const [only, another] = unique(terms.flatMap((term) => byTerm.get(term) ?? []));
    if (only !== undefined && another === undefined) found.set(word, only);
  }
  return found;
}

async function membersOf<T>(finder: ResourceFinder, kind: ResourceKind<T>, word: string, most: number): Promise<T[]> {
  const candidates = await readCandidatesForNames(finder, kind, [word], []);
  if (candidates.some((item) => isSameName(kind.name(item), word))) return [await finder.find(kind, word)];

  if (word.includes(';')) return findResourceSet(finder, kind, word.split(/\s*;\s*/), most);
  const members =
    idRangeIn(kind, word) || hasWildcard(word)
      ? await matchesOfPatternOrIdRange(finder, kind, word, most)
      : await findEach(finder, kind, parseNumberRange(word, most));
  const names = joinAsShortList(
    members.map((item) => displayName(kind, item)),
    'and',
    5,
  );
  finder.noteInterpretation(
    wordReadAs(word, `${describeSetWord(word)}, for ${countWithNoun(members.length, kind.noun)}: ${names}`),
  );
  return members;
}

function describeSetWord(word: string): string {
  if (!hasWildcard(word)) return 'a range';
  return /^\*[^*]+\*$/.test(word) ? 'a pattern (Slack also sends bold text between stars)' : 'a pattern';
}

async function matchesOfPatternOrIdRange<T>(
  finder: ResourceFinder,
  kind: ResourceKind<T>,
  word: string,
  most: number,
): Promise<T[]> {
  const range = idRangeIn(kind, word);
  const fits = createNameFitsPatternTest(word);
  // A query may miss a name that is spelled otherwise, so only the whole list has every match of a pattern.
  const members = range
    ? await inIdRange(finder, kind, word, range)
    : (await finder.all(kind))
        .filter((item) => fits(kind.name(item)))
        .sort((a, b) => compareNaturally(kind.name(a), kind.name(b)));

  const [first] = members;
  finder.requireAllSeen(kind);
  if (first === undefined) throw new Refusal(`No ${kind.noun} matches ${quoteAndTruncate(word)}.`);
  const homes = unique(members.map((item) => kind.ids(item).slice(0, -1).join(':')));
  if (kind.parent && homes.length > 1) {
    const flag = inlineCode(`--${fieldNameForKind(kind.parent)}`);
    throw new Refusal(
      richText`${quoteAndTruncate(word)} matches ${kind.noun}s on ${joinAsShortList(homes)}. Add ${flag} to say which.`,
    );
  }
  if (members.length > most)
    throw new Refusal(
      `${quoteAndTruncate(word)} matches ${countWithNoun(members.length, kind.noun)}, and at most ${most} can be given at once.`,
    );
  finder.settle(kind, first);
  return members;
}

const LONGEST_QUERIED_RANGE = 1000;

/** Ids have gaps, so a range is whatever lies in it. */
async function inIdRange<T>(
  finder: ResourceFinder,
  kind: ResourceKind<T>,
  word: string,
  [from, to]: [number, number],
): Promise<T[]> {
  if (to < from) throw new Refusal(`${quoteAndTruncate(word)} runs backwards. Put the lower id first.`);
  const length = to - from + 1;
  const items =
    length > LONGEST_QUERIED_RANGE
      ? await finder.all(kind)
      : await readCandidatesForNames(
          finder,
          kind,
          [],
          Array.from({ length }, (_, index) => String(from + index)),
        );
  const idOf = (item: T): number => Number(kind.ids(item).at(-1));
  return items.filter((item) => idOf(item) >= from && idOf(item) <= to).sort((a, b) => idOf(a) - idOf(b));
}
