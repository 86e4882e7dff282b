import { mayReadEverything, type PersonPermissions } from '../../../access/permissions.ts';
import type { Change } from '../../../changes/change.ts';
import { ON_TIME_WITHIN_MS } from '../../../changes/recycle-bin/notice.ts';
import { deleteTimeOf, hasBegun } from '../../../changes/stages.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sumOf } from '../../../command-kit/lists.ts';
import { type Pool, poolCanHoldVolumes } from '../../../hid/api/pools.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { catchHidFailure } from '../../../hid/errors.ts';
import { attachedServerNames } from '../../../inventory/attachments.ts';
import { concatLists, filterByNameOrId } from '../../../inventory/finder.ts';
import { listsInIdOrder, presortInIdOrder } from '../../../inventory/id-order.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { readPoolsIgnoringFailures } from '../../../inventory/pools.ts';
import type { InventoryReader } from '../../../inventory/reader.ts';
import {
  isOnUnlistedHost,
  readVolumeUses,
  type VolumeUseLookup,
  type VolumeUseLookupOptions,
} from '../../../inventory/volume-use.ts';
import { readTimeSlicer } from '../../../runtime/time-slicer.ts';
import { sizeColumn, timeColumn, yesOrNoColumn } from '../../../text/columns.ts';
import type { TableColumn } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { formatTimeInZone } from '../../../text/times.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { tierOfPool } from '../pools/pool-resource.ts';
import { readFilteredVolumeLists, VOLUME_FILTER_FIELDS } from './list-filters.ts';
import { loadRecycleBin, type RecycleBin } from './recycle-bin.ts';
import { groupedBySystem, VOLUME_COLUMNS } from './volume-facts.ts';

// Held weakly, so that a cached list is added up once.
const totals = new WeakMap<Volume[], { size: number; used: number }>();

function totalsOf(volumes: Volume[]): { size: number; used: number } {
  const total = totals.get(volumes) ?? {
    size: sumOf(volumes, ({ size }) => size),
    used: sumOf(volumes, ({ used }) => used),
  };
  totals.set(volumes, total);
  return total;
}

export const volumeList = defineReadCommand({
  name: 'volume list',
  summary: 'List volumes',
  openToRequesters: true,
  example: '--pool gold-1 --match ora',
  menu: 'Volumes',
  fields: {
    ...VOLUME_FILTER_FIELDS,
    system: systemField,
    ...COMMON_LIST_FIELDS,
  },
  async read(given, context) {
    const values = { ...given, ...given.on };
    const { reader, permissions } = context;
    const { pool, system, match, server, tier, unattached } = values;
    const retired = values.retired ? await loadRecycleBin(context.store.db) : undefined;
    // Each system's list is searched as the cache holds it, and only what is found is copied.
    const lists = await readFilteredVolumeLists(values, context, retired);
    const matching: Volume[][] = [];
    for (const volumes of lists) {
      await readTimeSlicer.pauseIfDue();
      const wanted = match === undefined ? volumes : filterByNameOrId(VOLUME_KIND, volumes, match);
      await presortInIdOrder(VOLUME_KIND, wanted);
      matching.push(wanted);
    }
    const found = listsInIdOrder(VOLUME_KIND, matching);
    const pools = await readPoolsIgnoringFailures(
      reader,
      found.flatMap(([first]) => first?.systemId ?? []),
    );
    const labels = new Map(found.map(([first]) => [first?.systemId, new Map<string | undefined, string>()]));
    for (const { systemId, id, label } of pools) labels.get(systemId)?.set(id, label);
    const poolName = ({ systemId, poolId }: Volume) => labels.get(systemId)?.get(poolId) || poolId;
    return listAnswer<Volume>(values, {
      noun: `${retired ? 'retired ' : unattached ? 'unattached ' : values.locked ? 'locked ' : ''}volume`,
      where: [
        server && `of ${server.name}`,
        tier && `in the tier ${tier}`,
        pool && `in ${displayName(POOL_KIND, pool)}`,
        system && `on ${system.id}`,
      ],
      items: concatLists(found),
      beforeMatch: sumOf(lists, (volumes) => volumes.length),
      open: nextStepForRow('volume show', VOLUME_KIND),
      lead: retired ? [] : ['Name', 'Size', 'Used', 'Pool'],
      columns: {
        Name: (volume) => volume.label,
        ...(retired && retirementColumns(retired, permissions, context.clock.now())),
        ...VOLUME_COLUMNS,
        Used: sizeColumn((volume) => volume.used),
        Pool: poolName,
        System: (volume) => volume.systemId,
      },
      readExportColumns: async (volumes) => ({
        ...(await readServerColumns(reader, volumes)),
        Tier: tierColumn(reader, volumes, pools),
      }),
      total: () =>
        `${formatSize(sumOf(found, (each) => totalsOf(each).size))} in all, ${formatSize(sumOf(found, (each) => totalsOf(each).used))} used`,
      next: (retired ? ['Recover'] : ['Create', 'Attach', 'Expand', 'Retire', 'Delete']).map((label) => ({
        label,
        line: `volume ${label}`,
      })),
      empty: retired
        ? richText`${commandToType('volume retire')} keeps a volume for a while before it is deleted.`
        : values.locked
          ? richText`${commandToType('volume lock')} makes a volume refuse delete and detach.`
          : pool && !poolCanHoldVolumes(pool)
            ? 'It holds snapshots, not volumes.'
            : richText`Make one with ${commandToType('volume create')}.`,
    });
  },
});

/** Where HID's list does not say who has a volume, every server is asked once, unless the bot knows its answer already. */
async function readServerColumns(
  reader: InventoryReader,
  volumes: Volume[],
): Promise<Record<string, TableColumn<Volume>>> {
  const lookups = new Map<string, VolumeUseLookup>();
  for (const [systemId, onSystem] of groupedBySystem(volumes)) {
    const asked: VolumeUseLookupOptions = { servers: { others: 'from the map' }, fileClusters: false };
    const uses = await readVolumeUses(reader, onSystem, asked).catch(catchHidFailure);
    const doubt = uses instanceof Error ? uses.message : uses.doubt;
    if (doubt) reader.gaps.add(`The Servers column is not complete on ${systemId}. ${doubt}`);
    if (!(uses instanceof Error)) lookups.set(systemId, uses);
  }
  return {
    Servers: ({ systemId, id }) => attachedServerNames(lookups.get(systemId)?.attachments.of(id) ?? []).join(', '),
    'All hosts listed': yesOrNoColumn((volume) => {
      const uses = lookups.get(volume.systemId);
      if (!uses || uses.doubt || isOnUnlistedHost(volume, uses)) return false;
      return uses.attachments.of(volume.id).length > 0 || !uses.uncertaintyOf(volume);
    }),
  };
}

function tierColumn(reader: InventoryReader, volumes: Volume[], pools: Pool[]): TableColumn<Volume> {
  const tiers = new Map(pools.map((pool) => [`${pool.systemId}:${pool.id}`, tierOfPool(pool)]));
  const tierOf = ({ systemId, poolId }: Volume) => tiers.get(`${systemId}:${poolId}`);
  for (const volume of volumes)
    if (volume.poolId !== undefined && !tierOf(volume))
      reader.gaps.add(`The Tier column is not complete on ${volume.systemId}, where a pool could not be read.`);
  return tierOf;
}

/** The time of a retirement's delete, as far as that is known, and what else there is to say of it. */
function outlookOfDelete(change: Change | undefined, now: number): { at?: number; note?: string } {
  if (!change) return {};
  const at = deleteTimeOf(change);
  if (change.status.restored) return { note: 'held after a restore' };
  if (at === undefined) return { note: 'in progress' };
  if (now > at + ON_TIME_WITHIN_MS) return { note: 'after fresh notice' };
  return hasBegun(change) ? { at } : { at, note: 'scheduled' };
}

function retirementColumns(
  { of: removalOf }: RecycleBin,
  permissions: PersonPermissions,
  now: number,
): Record<string, TableColumn<Volume>> {
  const { timeZone } = permissions.person;
  const outlookOf = (volume: Volume) => outlookOfDelete(removalOf(volume)?.change, now);
  const serversOf = (volume: Volume) => removalOf(volume)?.volume.attachments.map(({ serverName }) => serverName) ?? [];
  return {
    [`Deleted at (${timeZone})`]: {
      shown(volume) {
        const { at, note } = outlookOf(volume);
        return at === undefined ? note : formatTimeInZone(at, timeZone) + (note ? ` (${note})` : '');
      },
      data: { 'Deleted at': timeColumn((volume) => outlookOf(volume).at), Note: (volume) => outlookOf(volume).note },
    },
    'Was on': {
      shown: (volume) => joinAsShortList(serversOf(volume)),
      data: { 'Was on': (volume) => serversOf(volume).join(', ') },
    },
    ...(mayReadEverything(permissions) && { By: (volume) => removalOf(volume)?.change.request.requester.name }),
    Change: (volume) => removalOf(volume)?.change.id,
  };
}
