import { systemApi } from '../../hid/api/systems.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import { concatLists } from '../../inventory/finder.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../inventory/volume-ids.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { Tx } from '../../store/store.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import {
  addLock,
  dropLock,
  isLockOnEarlierVolume,
  loadAllLocks,
  loadLocksOnResources,
  lockableResourceIdsOf,
  parseLockedVolume,
  serializeVolumeFingerprint,
  type VolumeLock,
} from './locks.ts';

type Services = Pick<PipelineServices, 'store' | 'inventory' | 'clock'>;

/** A system's volumes, if the list can be trusted to show that one is not there. */
async function readWholeList(reader: InventoryReader, systemId: string): Promise<Volume[] | undefined> {
  const { accessible } = await reader.read(systemApi.get(systemId));
  const { rows, unreadable } = await reader.read(volumeApi.list(systemId));
  return accessible && unreadable.length === 0 ? rows : undefined;
}

/** The volume with the id, or undefined once a whole list from a reachable system shows that there is none. */
async function readVolumeOrAbsence(
  reader: InventoryReader,
  { systemId, id }: Pick<Volume, 'systemId' | 'id'>,
): Promise<Volume | undefined | 'unknown'> {
  const volume = await reader.read(volumeApi.get(systemId, id)).catch(undefinedIfNotFound);
  if (volume) return volume;
  const all = await readWholeList(reader, systemId);
  return all?.length ? all.find((each) => each.id === id) : 'unknown';
}

/** Runs `work` unless the lock has been removed or set anew while HID was being asked. */
function editLockIfUnchanged({ store }: Services, lock: VolumeLock, work: (tx: Tx) => Promise<void>): Promise<void> {
  return store.transact(async (tx) => {
    const [current] = await loadLocksOnResources(tx, [lock.resource]);
    if (current?.locked_at === lock.locked_at) await work(tx);
  });
}

/** Drops the locks whose volumes were deleted at HID's console, and notes what the other volumes are like now. */
export async function dropLocksOfDeletedVolumes(services: Services): Promise<void> {
  const { store, inventory, clock } = services;
  const reader = inventory.reader('monitoring');
  for (const lock of await loadAllLocks(store.db)) {
    if (!readRow(lock, (row) => [parseLockedVolume(row)])) continue;
    const located = parseVolumeResourceId(lock.resource);
    const volume = located ? await readVolumeOrAbsence(reader, located).catch(catchHidFailure) : 'unknown';
    if (volume === 'unknown' || volume instanceof Error) continue;
    if (!volume || isLockOnEarlierVolume(lock, volume))
      await editLockIfUnchanged(services, lock, (tx) => dropLock(tx, clock.now(), lock, 'it is no longer in HID'));
    else if (serializeVolumeFingerprint(volume) !== lock.volume)
      await editLockIfUnchanged(services, lock, (tx) =>
        addLock(tx, { ...lock, volume: serializeVolumeFingerprint(volume) }),
      );
  }
}

/** Moves each lock that was set on a name to the volumes that have it, once every system has answered. */
export async function moveLocksFromNamesToVolumes(services: Services): Promise<void> {
  const { store, inventory, clock } = services;
  const onNames = (await loadAllLocks(store.db)).filter(({ resource }) => resource.startsWith('the name '));
  const all = onNames.length > 0 && (await readEveryVolume(inventory.reader('monitoring')).catch(catchHidFailure));
  if (!all || all instanceof Error) return;
  for (const lock of onNames) {
    const named = all.filter((volume) => lockableResourceIdsOf(volume).includes(lock.resource));
    await editLockIfUnchanged(services, lock, async (tx) => {
      if (named.length === 0) return dropLock(tx, clock.now(), lock, 'HID has no volume of that name');
      await tx.deleteFrom('locks').where('resource', '=', lock.resource).execute();
      for (const volume of named) {
        const resource = volumeResourceId(volume);
        const [other] = await loadLocksOnResources(tx, [resource]);
        if (!other || isLockOnEarlierVolume(other, volume))
          await addLock(tx, { ...lock, resource, volume: serializeVolumeFingerprint(volume) });
      }
    });
  }
}

async function readEveryVolume(reader: InventoryReader): Promise<Volume[] | undefined> {
  const { rows, unreadable } = await reader.read(systemApi.list());
  if (unreadable.length > 0 || !rows.every(({ accessible }) => accessible)) return undefined;
  const lists = await Promise.all(rows.map(({ id }) => readWholeList(reader, id)));
  return lists.every((list) => list !== undefined) ? concatLists(lists) : undefined;
}
