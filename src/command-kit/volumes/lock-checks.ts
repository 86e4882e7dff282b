import { BlockedByLockOrFreeze } from '../../changes/guards/blocked-by-lock-or-freeze.ts';
import {
  describeLock,
  isLockOnEarlierVolume,
  lockIdentity,
  resourceIdOfLock,
  type VolumeFingerprint,
} from '../../changes/guards/locks.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { unique } from '../../text/words.ts';
import { volumeDisplayName, volumeResourceId } from './volume-facts.ts';
import { planDependenciesOnVolumes } from './what-makes-a-plan-stale.ts';

/** A volume as HID lists it, by itself or under a server. */
type Lockable = VolumeFingerprint & Pick<Volume, 'systemId' | 'id'>;

export const volumeResourceIds = (volumes: Lockable[]): string[] => volumes.map(volumeResourceId);

/** Each volume with its lock, if it has one. A lock that was on an earlier volume with its id is given as `outlived`. */
export async function loadLocksOfVolumes<V extends Lockable>(db: ReadOnlyDb, volumes: V[]) {
  // There are few locks, and there can be more volumes than a query takes.
  const locks = new Map((await db.selectFrom('locks').selectAll().execute()).map((lock) => [lock.resource, lock]));
  return volumes.map((volume) => {
    const lock = locks.size > 0 ? locks.get(volumeResourceId(volume)) : undefined;
    return lock && isLockOnEarlierVolume(lock, volume) ? { volume, outlived: lock } : { volume, lock };
  });
}

/** Refuses a change that deletes or cuts off a locked volume. Its plan must keep what this returns. */
export async function requireUnlocked(
  db: ReadOnlyDb,
  volumes: Lockable[],
  title: string,
): Promise<{ outlivedLocks: string[] }> {
  const found = await loadLocksOfVolumes(db, volumes);
  for (const { volume, lock } of found) {
    const unlock = inlineCode(`/hid volume unlock ${volume.systemId}:${volume.id}`);
    if (lock)
      throw new BlockedByLockOrFreeze(
        richText`${volumeDisplayName(volume)} is locked (${describeLock(lock)}). Unlock it first: ${unlock}`,
        {
          title,
          resources: volumeResourceIds(volumes),
          names: volumes.map(volumeDisplayName),
        },
      );
  }
  return { outlivedLocks: found.flatMap(({ outlived }) => (outlived ? lockIdentity(outlived) : [])) };
}

/** As `requireUnlocked`, for volumes that a change does not name, and yet would cut off from their servers. */
export async function requireNoLockedVolumeLosesAccess(db: ReadOnlyDb, volumes: Lockable[], title: string) {
  const refusal = (error: unknown): never => {
    throw error instanceof BlockedByLockOrFreeze
      ? new BlockedByLockOrFreeze(richText`This may cut off a locked volume. ${error.text}`, error.attempt)
      : error;
  };
  return { ...(await requireUnlocked(db, volumes, title).catch(refusal)), cutsOff: unique(volumeResourceIds(volumes)) };
}

/** The lock is the resource here, so that setting one waits for no job and spoils no plan to expand the volume. */
export const planDependenciesOnLocks = (volumes: Volume[]) => ({
  ...planDependenciesOnVolumes(volumes),
  resources: volumeResourceIds(volumes).map(resourceIdOfLock),
  calls: [],
});
