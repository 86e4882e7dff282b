import { ResourceFinder } from '../../inventory/finder.ts';
import { EVS, EXPORT, FILE_POOL, FILE_SYSTEM, SHARE } from '../../inventory/kinds/file-storage.ts';
import type { ResourceKind } from '../../inventory/kinds/kind.ts';
import { POOL, PORT, SERVER, SYSTEM, TIER, VOLUME } from '../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { candidatesFor, isPatternOrRange } from '../../inventory/sets.ts';
import { normalizeName, unique } from '../../text/words.ts';

/** By the word for each in commands. Where a name fits several kinds, the first is the likeliest. */
const KINDS = {
  system: SYSTEM,
  pool: POOL,
  server: SERVER,
  volume: VOLUME,
  tier: TIER,
  port: PORT,
  filesystem: FILE_SYSTEM,
  share: SHARE,
  export: EXPORT,
  evs: EVS,
  'file-pool': FILE_POOL,
} satisfies Record<string, ResourceKind<never> | ResourceKind<unknown>>;

export type NameableKind = keyof typeof KINDS;
export const NAMEABLE_KINDS = Object.keys(KINDS) as NameableKind[];
export const FILE_KINDS: string[] = ['filesystem', 'share', 'export', 'evs', 'file-pool'] satisfies NameableKind[];

/** The words of a sentence that name something of each kind. */
export type ResourceNamesByKind = Partial<Record<NameableKind, string[]>>;

/** A field's values are of this kind, if its usage line says so. */
export const resourceKindForNoun = (noun: string): NameableKind | undefined =>
  NAMEABLE_KINDS.find((each) => KINDS[each].noun === noun);

async function namesAmong(reader: InventoryReader, named: NameableKind, words: string[]): Promise<string[]> {
  const kind: ResourceKind<unknown> = KINDS[named];
  if (FILE_KINDS.includes(named) && !(await reader.offers('file storage'))) return [];
  if (named === 'port' && !words.some((word) => /^CL/i.test(word))) return [];
  const spellingsOf = (word: string): string[] =>
    named === 'server' ? [word, word.replace(/\.[a-z].*/i, '')] : named === 'export' ? [word, `/${word}`] : [word];
  const items = await candidatesFor(new ResourceFinder(reader, 'exact'), kind, unique(words.flatMap(spellingsOf)), []);
  const ofSystems = named === 'system' ? [...(await reader.systemNames.read())].flat() : [];
  const names = new Set([...items.map(kind.name), ...ofSystems].map(normalizeName));
  const isVolumeByShape = (word: string): boolean =>
    named === 'volume' && (kind.idIn?.(word) !== undefined || isPatternOrRange(kind, word));
  return words.filter(
    (word) => isVolumeByShape(word) || spellingsOf(word).some((each) => names.has(normalizeName(each))),
  );
}

/** Asks HID what the words name. `found` is filled as the answers come, so a slow kind need not be waited for. */
export async function lookUpNames(reader: InventoryReader, words: string[], found: ResourceNamesByKind): Promise<void> {
  if (words.length === 0) return;
  // A kind that cannot be read only makes for a poorer guess.
  await Promise.allSettled(
    NAMEABLE_KINDS.map(async (kind) => {
      found[kind] = await namesAmong(reader, kind, words);
    }),
  );
}
