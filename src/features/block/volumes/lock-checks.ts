import { BlockedByLockOrFreeze } from '../../../changes/guards/blocked-by-lock-or-freeze.ts';
import {
  describeLock,
  isLockOnEarlierVolume,
  loadAllLocks,
  lockableResourceIdsOf,
  lockIdentity,
  resourceIdOfLock,
  type VolumeLock,
} from '../../../changes/guards/locks.ts';
import { loadVolumesBeingDeleted } from '../../../changes/records/history.ts';
import type { RememberedVolume } from '../../../changes/records/volume-identity.ts';
import { describeTooLate } from '../../../changes/request/cancel-calls-of-other-changes.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import type { ReadOnlyDb } from '../../../store/store.ts';
import { warningWithGists } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { isSameName, unique } from '../../../text/words.ts';
import { volumeDisplayName } from './volume-facts.ts';
import { planDependenciesOnVolumes } from './what-makes-a-plan-stale.ts';

export const volumeResourceIds = (volumes: RememberedVolume[]): string[] => volumes.map(volumeResourceId);

/** Each volume with its lock, if it has one. A lock that was on an earlier volume with its id is given as `outlived`. */
export async function loadLocksOfVolumes<V extends RememberedVolume>(db: ReadOnlyDb, volumes: V[]) {
  // There are few locks, and there can be more volumes than a query takes.
  const locks = new Map((await loadAllLocks(db)).map((lock) => [lock.resource, lock]));
  return volumes.map((volume) => {
    const own = locks.size > 0 ? lockableResourceIdsOf(volume).flatMap((resource) => locks.get(resource) ?? []) : [];
    const outlived = own.find((lock) => isLockOnEarlierVolume(lock, volume));
    return { volume, outlived, lock: own.find((lock) => lock !== outlived) };
  });
}

const earlierName = ({ name }: VolumeLock, volume: RememberedVolume): string =>
  isSameName(name, volumeDisplayName(volume)) ? '' : `\nThe volume with this id was called ${name} when it was locked.`;

/** Refuses a change that deletes or cuts off a locked volume. Its plan must keep what this returns. */
export async function requireUnlocked(
  db: ReadOnlyDb,
  volumes: RememberedVolume[],
  title: string,
): Promise<{ outlivedLocks: string[] }> {
  const found = await loadLocksOfVolumes(db, volumes);
  for (const { volume, lock } of found) {
    const unlock = commandToType(`volume unlock ${volume.systemId}:${volume.id}`);
    if (lock)
      throw new BlockedByLockOrFreeze(
        richText`${volumeDisplayName(volume)} is locked (${describeLock(lock)}). Unlock it first: ${unlock}${earlierName(lock, volume)}`,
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
export async function requireNoLockedVolumeLosesAccess(db: ReadOnlyDb, volumes: RememberedVolume[], title: string) {
  const refusal = (error: unknown): never => {
    throw error instanceof BlockedByLockOrFreeze
      ? new BlockedByLockOrFreeze(richText`This may cut off a locked volume. ${error.text}`, error.attempt)
      : error;
  };
  return { ...(await requireUnlocked(db, volumes, title).catch(refusal)), cutsOff: unique(volumeResourceIds(volumes)) };
}

/** Leaves out of a stop the volumes whose delete has left, with a warning. It refuses if that is all of them. */
export async function withoutVolumesBeingDeleted<V extends RememberedVolume>(
  db: ReadOnlyDb,
  volumes: V[],
  stop: 'lock' | 'recovery',
) {
  const sent = await loadVolumesBeingDeleted(db, volumeResourceIds(volumes), stop);
  const savable = volumes.filter((volume) => !sent.has(volumeResourceId(volume)));
  const late = volumes.filter((volume) => sent.has(volumeResourceId(volume))).map(volumeDisplayName);
  if (late.length > 0 && savable.length === 0) throw new Refusal(describeTooLate(late), 'volumes');
  return { savable, warnings: late.length > 0 ? [warningWithGists(describeTooLate(late), [])] : [] };
}

/** The lock is the resource here, so that setting one waits for no job and spoils no plan to expand the volume. */
export const planDependenciesOnLocks = (volumes: Volume[]) => ({
  ...planDependenciesOnVolumes(volumes),
  resources: volumeResourceIds(volumes).map(resourceIdOfLock),
  calls: [],
});
