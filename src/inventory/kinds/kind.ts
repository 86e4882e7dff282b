import { createHash } from 'node:crypto';
import type { ListWithSearchQueries, NameOrIdCriteria } from '../../hid/api/queries.ts';
import type { HidListResult, HidRead } from '../../hid/endpoint.ts';
import type { InventoryReader } from '../reader.ts';

/** A kind of thing that people name, and how to find one in HID. */
export interface ResourceKind<T> {
  noun: string;
  /** The name of the field that chooses one, where that is not its noun in camelCase. */
  flag?: string;
  /** What it lives on. */
  parent?: ResourceKind<unknown>;
  list(...parentIds: string[]): HidRead<HidListResult<T>>;
  /** Where a server can be asked for part of the list. */
  search?(wanted: NameOrIdCriteria, ...parentIds: string[]): ListWithSearchQueries<T>;
  get?(...ids: string[]): HidRead<T>;
  /** Its ancestors' ids, then its own. */
  ids(item: T): string[];
  /** Its own name, which may be empty and need not be unique. */
  name(item: T): string;
  /** What tells it from others of the same name. */
  describe(item: T): string;
  /** What a form's select shows of it, even when closed. Its name otherwise. */
  caption?(item: T): string;
  /** The id that a word stands for, where ids have more than one spelling. */
  idIn?(word: string): string | undefined;
  /** Whether a word that `idIn` reads is an id only if nothing has it for a name. */
  isLikelierAName?(word: string): boolean;
  /** The things that have this name, where their records do not hold it. */
  namedElsewhere?(word: string, reader: InventoryReader): Promise<T[]>;
  /** The things that a word may stand for, though it is neither their name nor their id, and what was done to find them. */
  interpret?(word: string, reader: InventoryReader): Promise<{ items: T[]; how: string } | undefined>;
  /** The ids that a word could be, where it is spelled so that nobody can tell. */
  possibleIdsOf?(word: string): string[];
  /** False when the things that live on it cannot be listed. */
  reachable?(item: T): boolean;
}

export function displayName<T>(kind: ResourceKind<T>, item: T): string {
  return kind.name(item) || `${kind.noun} ${kind.ids(item).at(-1)}`;
}

/** Names one thing beyond doubt, as 410395:12 or id:7. HID allows no colon in a name. */
export function uniqueKey<T>(kind: ResourceKind<T>, item: T): string {
  return [...(kind.parent ? [] : ['id']), ...kind.ids(item).map(encodeURIComponent)].join(':');
}

export const fieldNameForKind = ({ flag, noun }: ResourceKind<unknown>): string =>
  flag ?? noun.toLowerCase().replace(/ (.)/g, (_, letter: string) => letter.toUpperCase());

const LONGEST_OPTION_VALUE = 75;

/** The key, or a digest of it when it is too long to be an option's value in Slack. */
export function shortUniqueKey<T>(kind: ResourceKind<T>, item: T): string {
  const key = uniqueKey(kind, item);
  return key.length <= LONGEST_OPTION_VALUE
    ? key
    : `key:${createHash('sha256').update(key).digest('hex').slice(0, 32)}`;
}

/** Names one thing among all kinds, for claims and for the audit log. */
export const resourceId = <T>(kind: ResourceKind<T>, item: T): string => `${kind.noun} ${uniqueKey(kind, item)}`;
