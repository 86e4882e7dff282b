import { facts, table, warning } from '../../basics/document.ts';
import { formatSize } from '../../basics/sizes.ts';
import { code, say, type Text } from '../../basics/text.ts';
import { changesTo } from '../../changes/history.ts';
import { describeLock } from '../../changes/locks.ts';
import { holdsVolumes } from '../../hid/api/pools.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { joined, matching } from '../../inventory/finder.ts';
import { eachInIdOrder } from '../../inventory/id-order.ts';
import { keyOf, nameOf, POOL, resourceOf, VOLUME } from '../../inventory/kinds.ts';
import { poolsOn } from '../../inventory/pools.ts';
import { describeOtherUses, readVolumeUses } from '../../inventory/volume-use.ts';
import type { Db } from '../../store/store.ts';
import { attribution, pendingFact } from '../attribution.ts';
import { read } from '../command.ts';
import { optional } from '../fields/field.ts';
import { reference, systemFlag } from '../fields/references.ts';
import { LIST_FIELDS, listing, sizeColumn, sizeOrNothing, sum } from '../listing.ts';
import { SAVING_NAMES } from './data-saving.ts';
import { PATH_COLUMNS } from './paths.ts';
import { attachedTo, nameFact, oneVolume, poolOf, VOLUME_COLUMNS, volumeId, volumeName } from './volume-facts.ts';
import { withLocks } from './volume-lock.ts';

export const volumeList = read({
  name: 'volume list',
  summary: 'List volumes',
  example: '--pool gold-1 --match ora',
  menu: 'Volumes',
  fields: {
    pool: optional(reference(POOL, { label: 'Pool', hint: 'Only the volumes in this pool.' })),
    system: systemFlag,
    ...LIST_FIELDS,
  },
  async read(values, { finder, reader }) {
    const { pool, system, match } = values;
    // Each system's list is searched as the cache holds it, and only what is found is copied.
    const lists = await finder.lists(VOLUME);
    const inPool = (volumes: Volume[]) => (pool ? volumes.filter(({ poolId }) => poolId === pool.id) : volumes);
    const found = eachInIdOrder(
      VOLUME,
      match === undefined ? lists : lists.map((volumes) => matching(VOLUME, volumes, match)),
    );
    const pools = await poolsOn(
      reader,
      found.flatMap(([first]) => first?.systemId ?? []),
    );
    const poolName = ({ systemId, poolId }: Volume) =>
      pools.find((each) => each.systemId === systemId && each.id === poolId)?.label || poolId;
    return listing<Volume>(values, {
      noun: 'volume',
      where: [pool && `in ${nameOf(POOL, pool)}`, system && `on ${system.id}`],
      items: joined(found.map(inPool)),
      beforeMatch: sum(lists, (volumes) => inPool(volumes).length),
      columns: {
        ...VOLUME_COLUMNS,
        Used: sizeColumn((volume) => volume.used),
        Pool: poolName,
        System: (volume) => volume.systemId,
      },
      total: (items) => `${formatSize(sum(items, (volume) => volume.size))} in all`,
      next: ['Create', 'Attach', 'Expand', 'Delete'].map((label) => ({ label, line: `volume ${label}` })),
      empty:
        pool && !holdsVolumes(pool)
          ? 'It holds snapshots, not volumes.'
          : say`Make one with ${code('/hid volume create')}.`,
    });
  },
});

export const volumeShow = read({
  name: 'volume show',
  summary: 'Show a volume and where it is attached',
  example: 'ora_data1',
  fields: { volume: oneVolume, system: systemFlag },
  async read(values, { reader, store }) {
    const volume = await reader.read(volumeApi.get(values.volume.systemId, values.volume.id));
    const [pool, uses] = await Promise.all([poolOf(reader, volume), readVolumeUses(reader, [volume])]);
    const attached = uses.attachments.of(volume.id);
    const otherUses = describeOtherUses(volume, uses);
    const key = keyOf(VOLUME, volume);
    const lock = (await withLocks(store.db, [volume]))[0]?.lock;
    return {
      title: `Volume ${volumeName(volume)}`,
      parts: [
        facts({
          Id: `${volumeId(volume)} on ${volume.systemId}`,
          Size: formatSize(volume.size),
          Used: sizeOrNothing(volume.used),
          Pool: pool ? `${nameOf(POOL, pool)} (${pool.tiers.join('+') || pool.type})` : volume.poolId,
          Status: volume.status,
          'Attached to': attachedTo(volume, uses),
          Use: otherUses,
          'Data saving': volume.saving && SAVING_NAMES[volume.saving],
          Locked: lock && describeLock(lock),
          ...(await pendingFact(store.db, resourceOf(VOLUME, volume))),
          ...(await historyOf(store.db, volume)),
        }),
        ...(attached.length > 0 ? [table(attached, PATH_COLUMNS)] : []),
        ...(uses.doubt ? [warning(uses.doubt)] : []),
      ],
      next: [
        { label: 'Attach', line: `volume attach ${key}` },
        { label: 'Expand', line: `volume expand ${key}` },
        ...(lock ? [{ label: 'Unlock', line: `volume unlock ${key}` }] : []),
        ...(!lock && attached.length > 0 ? [{ label: 'Detach', line: `volume detach ${key}` }] : []),
        ...(lock || attached.length > 0 || otherUses || uses.doubt
          ? []
          : [{ label: 'Delete', line: `volume delete ${key}` }]),
      ],
    };
  },
});

/** Who made and last changed the volume through hidbot. What was done to an earlier holder of its id does not count. */
async function historyOf(db: Db, volume: Volume): Promise<Record<string, Text | undefined>> {
  const history: Record<string, Text | undefined> = { 'Created by': undefined };
  // Followed back through its renames, the volume's name breaks off where the id was another volume's.
  let name = volumeName(volume);
  for (const change of await changesTo(db, resourceOf(VOLUME, volume))) {
    const { command, plan } = change.request;
    if (command === 'volume delete' || !plan.names.includes(name)) break;
    if (plan.createsOn !== undefined) return { ...history, 'Created by': attribution(change) };
    history['Last change'] ??= say`${plan.title}, by ${attribution(change)}`;
    name = plan.basis[nameFact(volume)] || name;
  }
  return history;
}
