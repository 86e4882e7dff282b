import { BOT_ACTOR, recordAuditEvent } from '../../audit/record.ts';
import { volumeResourceId } from '../../inventory/volume-ids.ts';
import { queueNotice } from '../../store/outbox-queue.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../../store/store.ts';
import type { Tables } from '../../store/tables.ts';
import { factList } from '../../text/document.ts';
import { type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { isSameName, normalizeName } from '../../text/words.ts';
import type { Plan } from '../plan.ts';
import {
  compareVolumes,
  type RememberedVolume,
  type VolumeFingerprint,
  volumeFingerprintSchema,
} from '../records/volume-identity.ts';

/** A lock is the bot's own: it keeps hidbot from deleting or detaching a volume, and HID knows nothing of it. */
export type VolumeLock = Tables['locks'];

export async function loadLocksOnResources(db: ReadOnlyDb, resources: string[]): Promise<VolumeLock[]> {
  return resources.length === 0 ? [] : db.selectFrom('locks').selectAll().where('resource', 'in', resources).execute();
}

export const loadAllLocks = (db: ReadOnlyDb): Promise<VolumeLock[]> => db.selectFrom('locks').selectAll().execute();

export async function addLock(tx: Tx, lock: VolumeLock): Promise<void> {
  await tx
    .insertInto('locks')
    .values(lock)
    .onConflict((conflict) => conflict.column('resource').doUpdateSet(lock))
    .execute();
}

/** Removes a lock, and tells whoever set it, unless that is who removes it. `why` follows "because". */
export async function removeLock(tx: Tx, lock: VolumeLock, why: string, removedById?: string): Promise<void> {
  await tx.deleteFrom('locks').where('resource', '=', lock.resource).execute();
  if (lock.locked_by_id === null || lock.locked_by_id === removedById) return;
  const title = `Your lock on ${lock.name} is gone, because ${why}.`;
  await queueNotice(tx, lock.locked_by_id, { title, parts: [factList({ Locked: describeLock(lock) })] }, 'decision');
}

/** As `removeLock`, when it is the bot that finds that the lock has no volume. */
export async function dropLock(tx: Tx, now: number, lock: VolumeLock, why: string): Promise<void> {
  await removeLock(tx, lock, why);
  await recordAuditEvent(tx, now, {
    event: 'lock dropped',
    actor: BOT_ACTOR,
    summary: `The lock on ${lock.name} has been dropped, because ${why}`,
    resources: [lock.resource, lock.name],
  });
}

export function describeLock(lock: VolumeLock): RichText {
  const when = readRow(lock, ({ locked_at }) => timeInReadersZone(locked_at)) ?? 'at a time that cannot be read';
  return richText`by ${lock.locked_by}, ${when}${lock.reason ? `: ${lock.reason}` : ''}`;
}

/** What a change to the lock on a resource claims, in place of the resource itself. */
export const resourceIdOfLock = (resource: string): string => `the lock on ${resource}`;

export const resourceUnderLock = (resource: string): string => resource.replace(/^the lock on /, '');

/** A lock on a name is stored in several rows while it is being moved to its volumes. */
export const isSameLock = (a: VolumeLock, b: VolumeLock): boolean =>
  a.locked_at === b.locked_at && isSameName(a.name, b.name);

/** Has a lock remember the name that hidbot has given its volume, which is then no sign of another volume. */
export async function noteRenameInLock(tx: Tx, resource: string, label: string, knownAs: string[]): Promise<void> {
  const [lock] = await loadLocksOnResources(tx, [resource]);
  const was = readRow(lock, parseLockedVolume);
  if (lock && was && knownAs.includes(was.label))
    await addLock(tx, { ...lock, volume: serializeVolumeFingerprint({ ...was, label }) });
}

export const lockIdentity = ({ resource, locked_at }: VolumeLock): string => `${resource} at ${locked_at}`;

/** A lock that forbids the plan now, if there is one. */
export async function lockForbiddingPlan(
  db: ReadOnlyDb,
  plan: Pick<Plan, 'stoppedByLocks' | 'resources' | 'cutsOff' | 'outlivedLocks'>,
): Promise<VolumeLock | undefined> {
  const locks = await loadLocksOnResources(db, [...(plan.stoppedByLocks ? plan.resources : []), ...plan.cutsOff]);
  return locks.find((lock) => !plan.outlivedLocks.includes(lockIdentity(lock)));
}

/** What a lock is on until HID can say which volume has the name. */
export const resourceIdOfVolumeName = (name: string, systemId = 'any system'): string =>
  `the name ${normalizeName(name)} on ${systemId}`;

/** Every resource id under which a lock on this volume can be stored. */
export const lockableResourceIdsOf = (volume: RememberedVolume): string[] => [
  volumeResourceId(volume),
  resourceIdOfVolumeName(volume.label, volume.systemId),
  resourceIdOfVolumeName(volume.label),
];

/** What a lock remembers of its volume, to tell it from a later one with the same id. */
export const serializeVolumeFingerprint = (volume: VolumeFingerprint): string =>
  JSON.stringify(volumeFingerprintSchema.parse(volume));

/** Whether the volume that was locked has gone, and another has its id. A mistake would unlock data, so doubt is no. */
export function isLockOnEarlierVolume(lock: VolumeLock, volume: VolumeFingerprint): boolean {
  const was = readRow(lock, parseLockedVolume);
  return was !== undefined && compareVolumes(was, volume) === 'another';
}

export const parseLockedVolume = ({ volume }: VolumeLock): VolumeFingerprint | undefined =>
  volume === null ? undefined : volumeFingerprintSchema.parse(JSON.parse(volume));
