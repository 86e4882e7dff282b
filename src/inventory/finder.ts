import { unescape as percentDecoded } from 'node:querystring';
import type { ListWithSearchQueries } from '../hid/api/queries.ts';
import { firstPageOf } from '../hid/endpoint.ts';
import { catchHidFailure, HidRefused, undefinedIfNotFound } from '../hid/errors.ts';
import { type Interpretation, wordReadAs } from '../text/interpretations.ts';
import { CouldNotCheck, NoSuchName, Refusal } from '../text/refusal.ts';
import { inlineCode, joinRichText, richText } from '../text/rich-text.ts';
import { closestSpelling } from '../text/spelling-suggestions.ts';
import { createNameContainsOrFitsTest, hasWildcard } from '../text/wildcards.ts';
import { capitalised, countWithNoun, isSameName, joinAsShortList, quoteAndTruncate, unique } from '../text/words.ts';
import { displayName, fieldNameForKind, type ResourceKind, shortUniqueKey, uniqueKey } from './kinds/kind.ts';
import { candidatesFromNameIndex } from './name-index.ts';
import type { InventoryReader } from './reader.ts';

const MOST_MATCHES_SHOWN = 10;
const MOST_MATCHES_OFFERED = 4;
/** A suggestion is not worth holding up everyone else for. */
const MOST_COMPARED = 20_000;

// On long lists, flat() is far slower.
export const concatLists = <T>([first = [], ...rest]: T[][]): T[] => (rest.length > 0 ? first.concat(...rest) : first);

/** What things of a kind live on, nearest first. */
const ancestorsOf = ({ parent }: ResourceKind<unknown>): ResourceKind<unknown>[] =>
  parent ? [parent, ...ancestorsOf(parent)] : [];

const depthOf = (kind: ResourceKind<unknown>): number => ancestorsOf(kind).length + 1;

/**
 * Turns the names in one request into things. Each thing found settles where it lives,
 * so a volume's name spares the person --system, and later names are looked up on the same system.
 */
export class ResourceFinder {
  readonly #reader: InventoryReader;
  readonly #exact: boolean;
  readonly #settled = new Map<ResourceKind<unknown>, string[]>();
  /** Parents whose contents could not be listed. */
  readonly #unseen = new Map<ResourceKind<unknown>, string[]>();

  /** A change needs an exact match. A read also takes part of a name, when only one thing has it. */
  constructor(reader: InventoryReader, matching: 'exact' | 'partial') {
    this.#reader = reader;
    this.#exact = matching === 'exact';
  }

  /** Every thing of a kind, on the settled parent or else on all of them. */
  async all<T>(kind: ResourceKind<T>): Promise<T[]> {
    return concatLists(await this.lists(kind));
  }

  /** As `all`, keeping only those whose name holds the query or whose id is the query. */
  async search<T>(kind: ResourceKind<T>, query: string): Promise<T[]> {
    return concatLists((await this.lists(kind)).map((items) => filterByNameOrId(kind, items, query)));
  }

  /** As `search`, but by the server's own queries where it has them, which may miss a name that is spelled otherwise. */
  async quickSearch<T>(kind: ResourceKind<T>, query: string, extent: 'all' | 'first page' = 'all'): Promise<T[]> {
    const ids = [kind.idIn?.(query) ?? query];
    const lists = await this.lists(kind, (...parentIds) => {
      const loose = kind.search?.({ name: { containing: [query] }, ids }, ...parentIds);
      if (!loose || extent === 'all') return loose;
      // However many names hold the query, the one that equals it must be found.
      const exact = kind.search?.({ name: { equal: [query] }, ids }, ...parentIds).queries ?? [];
      return { ...loose, queries: [...exact, ...loose.queries].map(firstPageOf) };
    });
    return concatLists(lists.map((items) => filterByNameOrId(kind, items, query)));
  }

  /** One list for each parent, each as the cache holds it, so that its index can be used. `narrow` may shorten them. */
  async lists<T>(
    kind: ResourceKind<T>,
    narrow?: (...parentIds: string[]) => ListWithSearchQueries<T> | undefined,
  ): Promise<T[][]> {
    const listOn = (parentIds: string[]): Promise<T[]> => {
      const search = narrow?.(...parentIds);
      return search
        ? this.#reader.candidates(search, kind.noun)
        : this.#reader.list(kind.list(...parentIds), kind.noun);
    };
    const { parent } = kind;
    const settled = parent ? this.#settled.get(parent) : [];
    if (settled || !parent) return [await listOn(settled ?? [])];

    const homes = await this.all(parent);
    const unseen: string[] = [];
    const lists = await Promise.all(
      homes.map(async (home) => {
        const list =
          parent.reachable?.(home) === false
            ? new Error('HID cannot reach it.')
            : await listOn(parent.ids(home)).catch(catchHidFailure);
        if (!(list instanceof Error)) return list;
        unseen.push(displayName(parent, home));
        this.#reader.gaps.add(`Left out: the ${kind.noun}s on ${displayName(parent, home)}. ${list.message}`);
        return [];
      }),
    );
    if (unseen.length > 0 && unseen.length === homes.length) throw new CouldNotCheck([...this.#reader.gaps].join(' '));
    this.#unseen.set(kind, unseen);
    return lists;
  }

  async find<T>(kind: ResourceKind<T>, word: string): Promise<T> {
    const keyed = await this.#byKey(kind, word).catch(async (error: unknown) => {
      // A name can look like a key: a cluster calls its drives 00:40 and so on.
      const absent = error instanceof HidRefused || (error instanceof Refusal && !(error instanceof CouldNotCheck));
      const items = absent ? await this.all(kind).catch(() => []) : [];
      if (!items.some((item) => isSameName(kind.name(item), word))) throw error;
      return undefined;
    });
    const item = keyed ?? (await this.#byName(kind, word));
    this.settle(kind, item);
    return item;
  }

  /** The thing of this kind that the request has named or settled, or else the only one there is. */
  async chosen<T>(kind: ResourceKind<T>): Promise<T> {
    const ids = this.#settled.get(kind);
    if (!ids) return this.only(kind);
    const item = await this.#byIds(kind, ids);
    if (item === undefined) throw new Refusal(`There is no ${kind.noun} ${ids.at(-1)} in HID.`);
    return item;
  }

  /** The ids of the thing of this kind that the request has named or settled, if it has. */
  settled(kind: ResourceKind<unknown>): string[] | undefined {
    return this.#settled.get(kind);
  }

  /** The one thing of its kind, for a command that names none. */
  async only<T>(kind: ResourceKind<T>): Promise<T> {
    const items = await this.all(kind);
    const [first, second] = items;
    if (first === undefined) throw new Refusal(`HID has no ${kind.noun}.`);
    if (second !== undefined) {
      const names = items.map((item) => displayName(kind, item));
      const choices = unique(names).length === names.length ? names : items.map((item) => uniqueKey(kind, item));
      const corrections = choices.length > MOST_MATCHES_OFFERED ? [] : choices.map((meant) => ({ meant }));
      throw new Refusal(
        `Say which ${kind.noun}: ${joinAsShortList(choices, 'or')}.`,
        fieldNameForKind(kind),
        corrections,
      );
    }
    this.requireAllSeen(kind);
    this.settle(kind, first);
    return first;
  }

  /** Whoever finds something by other means than its whole name or its id must say so here. */
  noteInterpretation(interpretation: Interpretation): void {
    this.#reader.interpretations.push(interpretation);
  }

  settle<T>(kind: ResourceKind<T>, item: T): void {
    this.settleIds(kind, kind.ids(item));
  }

  /** For a thing that is known only by another's reference to it. */
  settleIds(kind: ResourceKind<unknown>, ids: string[]): void {
    for (const each of [kind, ...ancestorsOf(kind)]) this.#settled.set(each, ids.slice(0, depthOf(each)));
  }

  /** Refuses to choose among things of a kind while some of them are out of sight. */
  requireAllSeen(kind: ResourceKind<unknown>): void {
    // The outermost gap comes first: no flag for what lies inside it could be looked up either.
    const [gap] = this.#unseenFor(kind);
    if (!gap) return;
    const flag = inlineCode(`--${fieldNameForKind(gap.home)}`);
    throw new CouldNotCheck(
      richText`The ${kind.noun}s on ${joinAsShortList(gap.names)} cannot be read, and one of them may be meant. Add ${flag}.`,
    );
  }

  #unseenFor(kind: ResourceKind<unknown>): { home: ResourceKind<unknown>; names: string[] }[] {
    if (!kind.parent || this.#settled.has(kind.parent)) return [];
    const names = this.#unseen.get(kind) ?? [];
    return [...this.#unseenFor(kind.parent), ...(names.length > 0 ? [{ home: kind.parent, names }] : [])];
  }

  /** The nearest thing that the request has settled, among those that a kind lives on. */
  #homeOf(kind: ResourceKind<unknown>): { kind: ResourceKind<unknown>; ids: string[] } | undefined {
    const home = ancestorsOf(kind).find((each) => this.#settled.has(each));
    return home && { kind: home, ids: this.#settled.get(home) ?? [] };
  }

  /** People know a system or a cluster by its id, and what lives on one by its name. */
  async #calledBy({ kind, ids }: { kind: ResourceKind<unknown>; ids: string[] }): Promise<string> {
    const item = kind.parent && (await this.#byIds(kind, ids).catch(() => undefined));
    return item ? displayName(kind, item) : ids.slice(-1).join();
  }

  async #byKey<T>(kind: ResourceKind<T>, word: string): Promise<T | undefined> {
    if (/^key:[\da-f]{32}$/.test(word))
      return (await this.all(kind)).find((item) => shortUniqueKey(kind, item) === word);
    const ids = idsInUniqueKey(kind, word);
    if (!ids) return undefined;

    const home = this.#homeOf(kind);
    if (home && !isSameName(home.ids.join(), ids.slice(0, home.ids.length).join())) {
      const where = `${home.kind.noun} ${await this.#calledBy(home)}`;
      throw new Refusal(`${capitalised(kind.noun)} ${word} is not on ${where}, as the rest of this request is.`);
    }
    const item = await this.#byIds(kind, ids);
    if (item === undefined) throw new Refusal(`There is no ${kind.noun} ${word} in HID.`);
    return item;
  }

  async #byIds<T>(kind: ResourceKind<T>, ids: string[]): Promise<T | undefined> {
    if (kind.get) return this.#reader.read(kind.get(...ids)).catch(undefinedIfNotFound);
    const items = await this.#reader.list(kind.list(...ids.slice(0, -1)), kind.noun);
    return items.find((item) => isSameName(kind.ids(item).join(), ids.join()));
  }

  async #byName<T>(kind: ResourceKind<T>, word: string): Promise<T> {
    const id = kind.idIn?.(word) ?? word.toLowerCase();
    const mayBePart = !this.#exact && !/^\d+$/.test(word);
    const exactIn = (lists: T[][]): T[] =>
      concatLists(lists.map((list) => candidatesFromNameIndex(kind, list, word, id))).filter(
        (item) => isSameName(kind.name(item), word) || kind.ids(item).at(-1)?.toLowerCase() === id,
      );

    const wanted = { name: { equal: unique([word, word.toLowerCase(), word.toUpperCase()]) }, ids: [id] };
    let matches = exactIn(await this.lists(kind, (...parentIds) => kind.search?.(wanted, ...parentIds)));
    if (matches.length === 0) matches = (await kind.namedElsewhere?.(word, this.#reader)) ?? [];
    const interpreted = matches.length === 0 ? await kind.interpret?.(word, this.#reader) : undefined;
    if (interpreted) matches = interpreted.items;
    let how = matches.length > 0 ? interpreted?.how : undefined;
    if (matches.length === 0 && mayBePart) matches = await this.quickSearch(kind, word);
    // A query may have missed it, so only the whole list can say that there is none.
    if (matches.length === 0) matches = exactIn(await this.lists(kind));
    if (matches.length === 0 && mayBePart) matches = await this.search(kind, word);

    const named = kind.isLikelierAName?.(word) ? matches.filter((item) => isSameName(kind.name(item), word)) : [];
    if (named.length > 0 && named.length < matches.length) [matches, how] = [named, `by its name, and not as id ${id}`];
    const [first, second] = matches;
    if (second !== undefined) throw ambiguity(kind, word, matches);
    if (first === undefined) throw await this.#absence(kind, word, (await this.all(kind)).slice(0, MOST_COMPARED));
    if (this.#exact) this.requireAllSeen(kind);
    if (how) this.noteInterpretation(wordReadAs(word, `${kind.noun} ${displayName(kind, first)}, ${how}`));
    return first;
  }

  async #absence<T>(kind: ResourceKind<T>, word: string, items: T[]): Promise<Refusal> {
    const home = this.#homeOf(kind);
    const { gaps } = this.#reader;
    const absent = `There is no ${kind.noun} ${quoteAndTruncate(word)}${home ? ` on ${await this.#calledBy(home)}` : ''}`;
    const possibleIds = kind.possibleIdsOf?.(word) ?? [];
    if (possibleIds.length > 0) {
      const corrections = possibleIds.map((meant) => ({ typed: word, meant }));
      return new Refusal(
        `${quoteAndTruncate(word)} could be ${kind.noun} ${joinAsShortList(possibleIds, 'or')}. Write the one you mean.`,
        undefined,
        corrections,
      );
    }
    const meant = closestSpelling(word, items.map(kind.name));
    const hint = meant === undefined ? '' : ` Did you mean ${meant}?`;
    return new NoSuchName(
      word,
      gaps.size > 0 ? `${absent}, as far as can be seen.${hint} ${[...gaps].join(' ')}` : `${absent}.${hint}`,
      meant === undefined ? [] : [{ typed: word, meant }],
    );
  }
}

/** The ids in a word that is a key, such as 410395:12. */
export function idsInUniqueKey(kind: ResourceKind<unknown>, word: string): string[] | undefined {
  const parts = word.split(':');
  if (kind.idIn?.(word) !== undefined || (!kind.parent && parts.shift()?.toLowerCase() !== 'id')) return undefined;
  const ownId = kind.idIn?.(parts.slice(depthOf(kind) - 1).join(':'));
  if (ownId !== undefined) parts.splice(depthOf(kind) - 1, Infinity, ownId);
  const wellFormed =
    parts.length === depthOf(kind) && parts.every((part) => /^([\w.!~*'()-]|%[\dA-F]{2})+$/i.test(part));
  return wellFormed ? parts.map((part) => percentDecoded(part)) : undefined;
}

/** Things whose name holds or fits the query, or whose id is the query, in the order given. */
export function filterByNameOrId<T>(kind: ResourceKind<T>, items: T[], query: string): T[] {
  const holdsQuery = createNameContainsOrFitsTest(query);
  const id = kind.idIn?.(query) ?? query.toLowerCase();
  return (hasWildcard(query) ? items : candidatesFromNameIndex(kind, items, query, id)).filter(
    (item) => holdsQuery(kind.name(item)) || kind.ids(item).at(-1)?.toLowerCase() === id,
  );
}

function ambiguity<T>(kind: ResourceKind<T>, word: string, matches: T[]): Refusal {
  const lines = matches
    .slice(0, MOST_MATCHES_SHOWN)
    .map((item) => richText`${inlineCode(uniqueKey(kind, item))}  ${displayName(kind, item)} (${kind.describe(item)})`);
  const rest = matches.length > lines.length ? `\n…and ${matches.length - lines.length} more.` : '';
  return new Refusal(
    richText`${quoteAndTruncate(word)} matches ${countWithNoun(matches.length, kind.noun)}. Use one of these in its place:\n${joinRichText(lines, '\n')}${rest}`,
    undefined,
    matches.length > MOST_MATCHES_OFFERED
      ? []
      : matches.map((item) => ({
          typed: word,
          meant: uniqueKey(kind, item),
          label: `${displayName(kind, item)} (${kind.describe(item)})`,
        })),
  );
}
