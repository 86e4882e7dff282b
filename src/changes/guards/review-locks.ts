import { systemApi } from '../../hid/api/systems.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../inventory/volume-ids.ts';
import { readRow, soundRows } from '../../store/readable-rows.ts';
import type { Tx } from '../../store/store.ts';
import { normalizeName } from '../../text/words.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import {
  addLock,
  dropLock,
  isLockOnEarlierVolume,
  isSameLock,
  loadAllLocks,
  loadLocksOnResources,
  parseLockedVolume,
  resourceIdOfVolumeName,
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

/** Moves each lock that was set on a name to the volumes that have it, on each system as that answers. */
export async function moveLocksFromNamesToVolumes(services: Services): Promise<void> {
  const { store, inventory, clock } = services;
  const onNames = soundRows(await loadAllLocks(store.db)).filter(({ resource }) => resource.startsWith('the name '));
  const reader = inventory.reader('monitoring');
  const systems = onNames.length > 0 ? await reader.read(systemApi.list()).catch(catchHidFailure) : undefined;
  if (!systems || systems instanceof Error || systems.unreadable.length > 0) return;

  for (const lock of onNames) {
    const onSystem = (id?: string): string => resourceIdOfVolumeName(lock.name, id);
    const named: Volume[] = [];
    const unanswered: string[] = [];
    for (const { id, accessible } of systems.rows.filter(({ id }) =>
      [onSystem(), onSystem(id)].includes(lock.resource),
    )) {
      const volumes = accessible ? await readWholeList(reader, id).catch(catchHidFailure) : undefined;
      if (!volumes || volumes instanceof Error) unanswered.push(onSystem(id));
      else named.push(...volumes.filter(({ label }) => normalizeName(label) === normalizeName(lock.name)));
    }
    if (unanswered.includes(lock.resource)) continue;

    await editLockIfUnchanged(services, lock, async (tx) => {
      const others = (await loadAllLocks(tx)).filter(({ resource }) => resource !== lock.resource);
      const hasOtherParts = others.some((other) => isSameLock(other, lock));
      if (named.length + unanswered.length === 0 && !hasOtherParts)
        return dropLock(tx, clock.now(), lock, 'HID has no volume of that name');
      await tx.deleteFrom('locks').where('resource', '=', lock.resource).execute();
      for (const resource of unanswered) await addLock(tx, { ...lock, resource });
      for (const volume of named) {
        const resource = volumeResourceId(volume);
        const other = others.find((each) => each.resource === resource);
        if (!other || isLockOnEarlierVolume(other, volume))
          await addLock(tx, { ...lock, resource, volume: serializeVolumeFingerprint(volume) });
      }
    });
  }
}
