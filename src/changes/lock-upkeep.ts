import { systemApi } from '../hid/api/systems.ts';
import { type Volume, volumeApi } from '../hid/api/volumes.ts';
import { asFailure, unlessMissing } from '../hid/errors.ts';
import type { Reader } from '../inventory/inventory.ts';
import { nameOf, VOLUME } from '../inventory/kinds.ts';
import { BOT, record } from './audit.ts';
import { isOutlived, type Lock, traitsOf } from './locks.ts';
import type { Pipeline } from './pipeline.ts';

/** The volume with the lock's id, or undefined once a whole list from a reachable system shows that there is none. */
async function volumeUnder({ resource }: Lock, reader: Reader): Promise<Volume | undefined | 'unknown'> {
  const [systemId = '', id = ''] = resource
    .replace(/^volume /, '')
    .split(':')
    .map(decodeURIComponent);
  const volume = await reader.read(volumeApi.get(systemId, id)).catch(unlessMissing);
  if (volume) return volume;
  const { accessible } = await reader.read(systemApi.get(systemId));
  const { rows, unreadable } = await reader.read(volumeApi.list(systemId));
  const whole = accessible && rows.length > 0 && unreadable.length === 0;
  return whole ? rows.find((each) => each.id === id) : 'unknown';
}

/** Drops the locks whose volumes were deleted at HID's console, and notes what the other volumes are like now. */
export async function reviewLocks({
  store,
  inventory,
  clock,
}: Pick<Pipeline, 'store' | 'inventory' | 'clock'>): Promise<void> {
  const reader = inventory.reader('fresh');
  for (const lock of await store.db.selectFrom('locks').selectAll().execute()) {
    const volume = await volumeUnder(lock, reader).catch(asFailure);
    if (volume === 'unknown' || volume instanceof Error) continue;
    const same = { resource: lock.resource, locked_at: lock.locked_at };
    await store.quietly(async (tx) => {
      if (volume && !isOutlived(lock, volume)) {
        const seen = { name: nameOf(VOLUME, volume), volume: traitsOf(volume) };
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
      await record(tx, clock.now(), {
        event: 'lock dropped',
        actor: BOT,
        summary,
        resources: [lock.resource, lock.name],
      });
    });
  }
}
