import { loadAllLocks } from '../../../changes/guards/locks.ts';
import { hasReachedDeletes } from '../../../changes/stages.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { toggleField, wordField } from '../../../command-kit/fields/basic.ts';
import {
  type Field,
  type FieldValues,
  hiddenFromForm,
  optional,
  withFlagAliases,
} from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import type { Pool } from '../../../hid/api/pools.ts';
import type { Server } from '../../../hid/api/servers.ts';
import type { StorageSystem } from '../../../hid/api/systems.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import { readServerAttachments } from '../../../inventory/attachments.ts';
import { ResourceFinder } from '../../../inventory/finder.ts';
import type { ResourceKind } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, SERVER_KIND, SYSTEM_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { readPoolsIgnoringFailures } from '../../../inventory/pools.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../../inventory/volume-ids.ts';
import { isOnUnlistedHost, readVolumeUses } from '../../../inventory/volume-use.ts';
import { readTimeSlicer } from '../../../runtime/time-slicer.ts';
import { CouldNotCheck, NoSuchName, Refusal } from '../../../text/refusal.ts';
import { inlineCode, richText } from '../../../text/rich-text.ts';
import { isSameName, quoteAndTruncate } from '../../../text/words.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { POOL_AND_TIER_FIELDS } from './pool-choice.ts';
import type { RecycleBin } from './recycle-bin.ts';

type Place = { system?: StorageSystem; pool?: Pool; server?: Server };

/** People say "on" of a system, a pool and a server alike. */
const placeField: Field<Place> = {
  ...wordField({ label: 'On', hint: 'A system, a pool or a server, whichever has that name.' }, 'name', () => ({})),
  prepositions: ['on', 'in', 'of', 'for'],
  narrows: true,
  async read([word = ''], { finder, reader }) {
    const exact = <T>(kind: ResourceKind<T>) =>
      new ResourceFinder(reader, 'exact').find(kind, word).catch((error: unknown) => {
        if (error instanceof Refusal && !(error instanceof CouldNotCheck) && error.corrections.length < 2)
          return undefined;
        throw error;
      });
    const [system, pool] = await Promise.all([exact(SYSTEM_KIND), exact(POOL_KIND)]);
    // On a large site, it takes long to learn that there is no such server.
    const server = system || pool ? undefined : await exact(SERVER_KIND);
    if (system && pool)
      throw new Refusal(
        richText`${quoteAndTruncate(word)} is a system and a pool. Use ${inlineCode('--system')} or ${inlineCode('--pool')}.`,
      );
    if (!(system ?? pool ?? server))
      throw new NoSuchName(word, `There is no system, pool or server ${quoteAndTruncate(word)}.`);
    if (system) finder.settle(SYSTEM_KIND, system);
    if (pool) finder.settle(POOL_KIND, pool);
    return { ...(system && { system }), ...(pool && { pool }), ...(server && { server }) };
  },
};

export const VOLUME_FILTER_FIELDS = {
  on: hiddenFromForm(optional(placeField)),
  pool: optional(resourceField(POOL_KIND, { label: 'Pool', hint: 'Only the volumes in this pool.' })),
  tier: { ...POOL_AND_TIER_FIELDS.tier, hint: 'Only the volumes in pools of this tier.' },
  server: withFlagAliases(
    optional(resourceField(SERVER_KIND, { label: 'Server', hint: 'Only the volumes that this server has.' })),
    'host',
  ),
  unattached: withFlagAliases(
    toggleField({ label: 'Unattached', hint: 'Only the volumes that no host is known to have.' }),
    'unmapped',
  ),
  locked: toggleField({ label: 'Locked', hint: 'Only the volumes that refuse delete and detach.' }),
  retired: toggleField({ label: 'Retired', hint: 'Only the volumes that wait to be deleted.' }),
};

/** The resource ids of the volumes that a server has. */
async function volumesOfServer(server: Server, { finder, reader }: CommandScope): Promise<string[]> {
  const systemIds = finder.settled(SYSTEM_KIND) ?? (await finder.all(SYSTEM_KIND)).map(({ id }) => id);
  const found = await Promise.all(systemIds.map((id) => readServerAttachments(reader, id, [server])));
  for (const [index, { doubt }] of found.entries())
    if (doubt) reader.gaps.add(`Left out: its volumes on ${systemIds[index]}. ${doubt}`);
  return found.flatMap(({ all }) => all.map(({ volume }) => volumeResourceId(volume)));
}

async function withoutAttached({ reader }: CommandScope, volumes: Volume[]): Promise<Volume[]> {
  const uses = await readVolumeUses(reader, volumes, { servers: { others: 'from the map' }, fileClusters: false });
  if (uses.doubt) {
    reader.gaps.add(`Left out: the volumes on ${volumes[0]?.systemId}. ${uses.doubt}`);
    return [];
  }
  return readTimeSlicer.filter(
    volumes,
    (volume) => uses.attachments.of(volume.id).length === 0 && !isOnUnlistedHost(volume, uses),
  );
}

/** A retired volume that someone has attached will be kept. The list waits for no round of all servers to learn that. */
async function withoutReattached({ reader }: CommandScope, bin: RecycleBin, volumes: Volume[]): Promise<Volume[]> {
  const detached = volumes.filter((volume) => {
    const removal = bin.of(volume);
    return removal && hasReachedDeletes(removal.change);
  });
  const { attachments } = await readVolumeUses(reader, detached, {
    servers: { others: 'if known or few' },
    fileClusters: false,
  });
  const reattached = new Set(detached.filter(({ id }) => attachments.of(id).length > 0));
  return volumes.filter((volume) => !reattached.has(volume));
}

/** One list for each system. With no filter, each is the very list that the cache holds. */
export async function readFilteredVolumeLists(
  { pool, tier, server, unattached, locked }: FieldValues<typeof VOLUME_FILTER_FIELDS>,
  scope: CommandScope,
  bin: RecycleBin | undefined,
): Promise<Volume[][]> {
  const ofServer = server && (await volumesOfServer(server, scope));
  const locks = locked ? (await loadAllLocks(scope.store.db)).map(({ resource }) => resource) : undefined;
  // A lock on a name can be on any volume.
  const withLocks = locks?.every(parseVolumeResourceId) ? locks : undefined;
  const retired = bin?.all.map(({ volume }) => volumeResourceId(volume));
  const [first, ...others] = [retired, withLocks, ofServer].filter((ids) => ids !== undefined);
  const named = first?.filter((id) => others.every((ids) => ids.includes(id)));
  const only = named && new Set(named);
  const idsOn = (systemId: string): string[] => {
    const prefix = volumeResourceId({ systemId, id: '' });
    return (named ?? []).flatMap((id) => (id.startsWith(prefix) ? id.slice(prefix.length) : []));
  };
  // A few volumes are asked for by id, where the server allows it.
  const lists = await scope.finder.lists(
    VOLUME_KIND,
    only && ((systemId = '') => volumeApi.search({ ids: idsOn(systemId) }, systemId)),
  );
  const pools = tier
    ? await readPoolsIgnoringFailures(
        scope.reader,
        lists.flatMap(([first]) => first?.systemId ?? []),
      )
    : [];
  const inTier = pools.filter(({ tiers }) => tiers.some((each) => isSameName(each, tier ?? '')));
  const passes = (volume: Volume): boolean =>
    (!pool || volume.poolId === pool.id) &&
    (!tier || inTier.some(({ systemId, id }) => systemId === volume.systemId && id === volume.poolId)) &&
    (only?.has(volumeResourceId(volume)) ?? true) &&
    (!bin || bin.of(volume) !== undefined);
  return Promise.all(
    lists.map(async (all) => {
      if (bin) scope.reader.volumesSeen.push(all);
      let volumes = pool || tier || only ? await readTimeSlicer.filter(all, passes) : all;
      if (locked)
        volumes = (await loadLocksOfVolumes(scope.store.db, volumes)).flatMap(({ volume, lock }) =>
          lock ? volume : [],
        );
      if (bin) volumes = await withoutReattached(scope, bin, volumes);
      return unattached ? withoutAttached(scope, volumes) : volumes;
    }),
  );
}
