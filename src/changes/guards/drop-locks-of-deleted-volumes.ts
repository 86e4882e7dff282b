import { BOT_ACTOR, recordAuditEvent } from '../../audit/record.ts';
import { systemApi } from '../../hid/api/systems.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { catchHidFailure, undefinedIfNotFound } from '../../hid/errors.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { VOLUME_KIND } from '../../inventory/kinds/storage.ts';
import type { InventoryReader } from '../../inventory/reader.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import { isLockOnEarlierVolume, serializeVolumeFingerprint, type VolumeLock } from './locks.ts';

/** The volume with the lock's id, or undefined once a whole list from a reachable system shows that there is none. */
async function volumeUnder({ resource }: VolumeLock, reader: InventoryReader): Promise<Volume | undefined | 'unknown'> {
  const [systemId = '', id = ''] = resource
    .replace(/^volume /, '')
    .split(':')
    .map(decodeURIComponent);
  const volume = await reader.read(volumeApi.get(systemId, id)).catch(undefinedIfNotFound);
  if (volume) return volume;
  const { accessible } = await reader.read(systemApi.get(systemId));
  const { rows, unreadable } = await reader.read(volumeApi.list(systemId));
  const whole = accessible && rows.length > 0 && unreadable.length === 0;
  return whole ? rows.find((each) => each.id === id) : 'unknown';
}

/** Drops the locks whose volumes were deleted at HID's console, and notes what the other volumes are like now. */
export async function dropLocksOfDeletedVolumes({
  store,
  inventory,
  clock,
}: Pick<PipelineServices, 'store' | 'inventory' | 'clock'>): Promise<void> {
  const reader = inventory.reader('monitoring');
  for (const lock of await store.db.selectFrom('locks').selectAll().execute()) {
    const volume = await volumeUnder(lock, reader).catch(catchHidFailure);
    if (volume === 'unknown' || volume instanceof Error) continue;
    const same = { resource: lock.resource, locked_at: lock.locked_at };
    await store.quietly(async (tx) => {
      if (volume && !isLockOnEarlierVolume(lock, volume)) {
        const seen = { name: displayName(VOLUME_KIND, volume), volume: serializeVolumeFingerprint(volume) };
        return void (await tx
          .updateTable('locks')
          .set(seen)
          .where((row) => row.and(same))
          .execute());
      }
      await tx
        .deleteFrom('locks')
        .where((row) => row.and(same))
        .execute();
      const summary = `${lock.name} is no longer in HID, so its lock has been dropped`;
      await recordAuditEvent(tx, clock.now(), {
        event: 'lock dropped',
        actor: BOT_ACTOR,
        summary,
        resources: [lock.resource, lock.name],
      });
    });
  }
}
