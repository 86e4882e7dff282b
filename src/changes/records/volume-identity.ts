import { z } from 'zod';
import { volumeApi } from '../../hid/api/volumes.ts';
import { volumeResourceId } from '../../inventory/volume-ids.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { unique } from '../../text/words.ts';
import { type Change, type ChangeStep, resourceIdsOfVolumesCreatedBy } from '../change.ts';
import { loadLaterActions } from './history.ts';
import { loadChanges } from './load.ts';

// HID gives a deleted volume's id to the next new one, and keeps nothing else that is unique to a volume. So whatever
// remembers a volume remembers what it was like, and asks here whether the one that has the id now is the same.

export const volumeFingerprintSchema = z.object({
  label: z.string(),
  size: z.number().optional(),
  poolId: z.string().optional(),
  used: z.number().optional(),
});
export type VolumeFingerprint = z.infer<typeof volumeFingerprintSchema>;

export type RememberedVolume = VolumeFingerprint & { systemId: string; id: string };

/**
 * - `same`: at most it has grown, or holds another amount of data.
 * - `renamed`: it is the same in all but its name.
 * - `in doubt`: it may be either. That is enough to keep a lock, and never enough to act on.
 * - `another`: it has neither the name nor the data of the one that was remembered.
 */
export type VolumeIdentity = 'same' | 'renamed' | 'in doubt' | 'another';

export function compareVolumes(was: VolumeFingerprint, now: VolumeFingerprint): VolumeIdentity {
  const renamed = now.label !== was.label;
  const shrunk = (now.size ?? Infinity) < (was.size ?? 0);
  const emptied = Boolean(was.used) && now.used === 0;
  const moved = now.poolId !== undefined && was.poolId !== undefined && now.poolId !== was.poolId;
  if (renamed && (shrunk || emptied)) return 'another';
  if (shrunk || emptied || moved) return 'in doubt';
  if (!renamed) return 'same';
  return now.size === was.size && now.used === was.used ? 'renamed' : 'in doubt';
}

/** The new name, if the step has renamed something. */
export const nameGivenBy = ({ state, call }: ChangeStep): string | undefined =>
  state === 'succeeded' ? volumeFingerprintSchema.safeParse(call.write.body).data?.label : undefined;

export type VolumeIdentityTest = (was: RememberedVolume, now: VolumeFingerprint) => VolumeIdentity;

/** `compareVolumes` for volumes that a change remembers, allowing for all that the bot has since done to their ids. */
export async function loadVolumeIdentityTest(
  db: ReadOnlyDb,
  change: Change,
  volumes: RememberedVolume[],
): Promise<VolumeIdentityTest> {
  const actions = await loadLaterActions(db, change, volumes.map(volumeResourceId));
  const later = await loadChanges(db, unique(actions.map(({ id }) => id)));
  const inOrder = [change, ...later.sort((a, b) => (a.status.endedSeq ?? 0) - (b.status.endedSeq ?? 0))];
  const created = new Set(later.flatMap(resourceIdsOfVolumesCreatedBy));
  const deleted = new Set<string>();
  const names = new Map<string, string>();
  for (const step of inOrder.flatMap(({ steps }) => steps)) {
    const { method, path } = step.call.write;
    if (step.state === 'succeeded' && method === 'DELETE') deleted.add(path);
    const label = nameGivenBy(step);
    if (label !== undefined) names.set(path, label);
  }
  return (was, now) => {
    const { path } = volumeApi.get(was.systemId, was.id);
    if (deleted.has(path) || created.has(volumeResourceId(was))) return 'another';
    return compareVolumes({ ...was, label: names.get(path) ?? was.label }, now);
  };
}
