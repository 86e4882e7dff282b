import { ResourceFinder } from '../../../inventory/finder.ts';
import {
  EVS_KIND,
  EXPORT_KIND,
  FILE_POOL_KIND,
  FILE_SYSTEM_KIND,
  SHARE_KIND,
} from '../../../inventory/kinds/file-storage.ts';
import type { ResourceKind } from '../../../inventory/kinds/kind.ts';
import {
  POOL_KIND,
  PORT_KIND,
  SERVER_KIND,
  SYSTEM_KIND,
  TIER_KIND,
  VOLUME_KIND,
} from '../../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import { isPatternOrRange, readCandidatesForNames } from '../../../inventory/sets.ts';
import { normalizeName, unique } from '../../../text/words.ts';

/** By the word for each in commands. Where a name fits several kinds, the first is the likeliest. */
const KINDS = {
  system: SYSTEM_KIND,
  pool: POOL_KIND,
  server: SERVER_KIND,
  volume: VOLUME_KIND,
  tier: TIER_KIND,
  port: PORT_KIND,
  filesystem: FILE_SYSTEM_KIND,
  share: SHARE_KIND,
  export: EXPORT_KIND,
  evs: EVS_KIND,
  'file-pool': FILE_POOL_KIND,
} satisfies Record<string, ResourceKind<never> | ResourceKind<unknown>>;

export type GuessableResourceKind = keyof typeof KINDS;
export const GUESSABLE_RESOURCE_KINDS = Object.keys(KINDS) as GuessableResourceKind[];
export const FILE_STORAGE_KINDS: string[] = [
  'filesystem',
  'share',
  'export',
  'evs',
  'file-pool',
] satisfies GuessableResourceKind[];

/** The words of a sentence that name something of each kind. */
export type ResourceNamesInSentence = Partial<Record<GuessableResourceKind, string[]>>;

/** A field's values are of this kind, if its usage line says so. */
export const resourceKindForNoun = (noun: string): GuessableResourceKind | undefined =>
  GUESSABLE_RESOURCE_KINDS.find((each) => KINDS[each].noun === noun);

async function namesAmong(reader: InventoryReader, named: GuessableResourceKind, words: string[]): Promise<string[]> {
  const kind: ResourceKind<unknown> = KINDS[named];
  if (FILE_STORAGE_KINDS.includes(named) && !(await reader.offers('file storage'))) return [];
  if (named === 'port' && !words.some((word) => /^CL/i.test(word))) return [];
  const spellingsOf = (word: string): string[] =>
    named === 'server' ? [word, word.replace(/\.[a-z].*/i, '')] : named === 'export' ? [word, `/${word}`] : [word];
  const items = await readCandidatesForNames(
    new ResourceFinder(reader, 'exact'),
    kind,
    unique(words.flatMap(spellingsOf)),
    [],
  );
  const ofSystems = named === 'system' ? [...(await reader.systemNames.read())].flat() : [];
  const names = new Set([...items.map(kind.name), ...ofSystems].map(normalizeName));
  const isVolumeByShape = (word: string): boolean =>
    named === 'volume' && (kind.idIn?.(word) !== undefined || isPatternOrRange(kind, word));
  return words.filter(
    (word) => isVolumeByShape(word) || spellingsOf(word).some((each) => names.has(normalizeName(each))),
  );
}

/** Asks HID what the words name. `found` is filled as the answers come, so a slow kind need not be waited for. */
export async function collectResourceNamesInto(
  reader: InventoryReader,
  words: string[],
  found: ResourceNamesInSentence,
): Promise<void> {
  if (words.length === 0) return;
  // A kind that cannot be read only makes for a poorer guess.
  await Promise.allSettled(
    GUESSABLE_RESOURCE_KINDS.map(async (kind) => {
      found[kind] = await namesAmong(reader, kind, words);
    }),
  );
}
