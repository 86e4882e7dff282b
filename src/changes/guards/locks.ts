import { z } from 'zod';
import type { ReadOnlyDb, Tx } from '../../store/store.ts';
import type { Tables } from '../../store/tables.ts';
import { type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Plan } from '../plan.ts';

/** A lock is the bot's own: it keeps hidbot from deleting or detaching a volume, and HID knows nothing of it. */
export type VolumeLock = Tables['locks'];

export async function loadLocksOnResources(db: ReadOnlyDb, resources: string[]): Promise<VolumeLock[]> {
  return resources.length === 0 ? [] : db.selectFrom('locks').selectAll().where('resource', 'in', resources).execute();
}

export async function loadLockedResourceIds(db: ReadOnlyDb): Promise<string[]> {
  return (await db.selectFrom('locks').select('resource').execute()).map(({ resource }) => resource);
}

export async function addLock(tx: Tx, lock: VolumeLock): Promise<void> {
  await tx
    .insertInto('locks')
    .values(lock)
    .onConflict((conflict) => conflict.column('resource').doUpdateSet(lock))
    .execute();
}

export async function removeLock(tx: Tx, resource: string): Promise<void> {
  await tx.deleteFrom('locks').where('resource', '=', resource).execute();
}

export const describeLock = ({ locked_by, locked_at, reason }: VolumeLock): RichText =>
  richText`by ${locked_by}, ${timeInReadersZone(locked_at)}${reason ? `: ${reason}` : ''}`;

/** What a change to the lock on a resource claims, in place of the resource itself. */
export const resourceIdOfLock = (resource: string): string => `the lock on ${resource}`;

export const lockIdentity = ({ resource, locked_at }: VolumeLock): string => `${resource} at ${locked_at}`;

/** A lock that forbids the plan now, if there is one. */
export async function lockForbiddingPlan(
  db: ReadOnlyDb,
  plan: Pick<Plan, 'stoppedByLocks' | 'resources' | 'cutsOff' | 'outlivedLocks'>,
): Promise<VolumeLock | undefined> {
  const locks = await loadLocksOnResources(db, [...(plan.stoppedByLocks ? plan.resources : []), ...plan.cutsOff]);
  return locks.find((lock) => !plan.outlivedLocks.includes(lockIdentity(lock)));
}

export const volumeFingerprintSchema = z.object({
  label: z.string(),
  size: z.number().optional(),
  poolId: z.string().optional(),
  used: z.number().optional(),
});
export type VolumeFingerprint = z.infer<typeof volumeFingerprintSchema>;

/** What a lock remembers of its volume, to tell it from a later one with the same id. */
export const serializeVolumeFingerprint = (volume: VolumeFingerprint): string =>
  JSON.stringify(volumeFingerprintSchema.parse(volume));

/** Whether a volume differs from what it was in a way that no volume comes to by itself. */
export function looksLikeAnotherVolume(was: VolumeFingerprint, volume: VolumeFingerprint): boolean {
  const shrunk = (volume.size ?? Infinity) < (was.size ?? 0);
  const emptied = Boolean(was.used) && volume.used === 0;
  const moved = volume.poolId !== undefined && was.poolId !== undefined && volume.poolId !== was.poolId;
  return shrunk || emptied || moved;
}

/**
 * Whether the volume that was locked has gone, and another has its id. A new name alone is a rename, and a mistake
 * here would unlock data, so it takes both.
 */
export function isLockOnEarlierVolume(lock: VolumeLock, volume: VolumeFingerprint): boolean {
  if (lock.volume === null) return false;
  const was = volumeFingerprintSchema.parse(JSON.parse(lock.volume));
  return volume.label !== was.label && looksLikeAnotherVolume(was, volume);
}
