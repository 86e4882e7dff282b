import { z } from 'zod';
import type { Change, ChangeStep } from '../../../changes/change.ts';
import { loadPendingRetirements, RETIRING_COMMANDS } from '../../../changes/records/history.ts';
import { loadChangesByQuery } from '../../../changes/records/load.ts';
import {
  loadVolumeIdentityTest,
  type VolumeIdentity,
  type VolumeIdentityTest,
  volumeFingerprintSchema,
} from '../../../changes/records/volume-identity.ts';
import { hasBegun, isWaitingStep, waitingDeletes } from '../../../changes/stages.ts';
import { isUnfinishedState } from '../../../changes/states.ts';
import type { Server } from '../../../hid/api/servers.ts';
import type { Volume } from '../../../hid/api/volumes.ts';
import type { VolumeAttachment } from '../../../inventory/attachments.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { groupedBy } from '../../../runtime/grouping.ts';
import type { ReadOnlyDb } from '../../../store/store.ts';
import { uniqueKeyOfVolume } from './volume-facts.ts';

// What a detach or a retirement remembers, so that it can be taken back. The change itself is the record.

const recordedPath = z.object({
  port: z.string(),
  lun: z.number().optional(),
  wwpns: z.array(z.string()),
  iqns: z.array(z.string()).optional(),
  hostMode: z.string().optional(),
  hostModeOptions: z.array(z.number()).optional(),
});
export type RecordedLunPath = z.infer<typeof recordedPath>;

const removedVolume = volumeFingerprintSchema.extend({
  systemId: z.string(),
  id: z.string(),
  attachments: z.array(z.object({ serverId: z.string(), serverName: z.string(), paths: z.array(recordedPath) })),
});
export type RemovedVolume = z.infer<typeof removedVolume>;
export type RemovedAttachment = RemovedVolume['attachments'][number];

export const removalMemoSchema = z.object({ volumes: z.array(removedVolume), zonesRemoved: z.boolean() });
export type RemovalMemo = z.infer<typeof removalMemoSchema>;

export const toRemovedVolume = (volume: Volume, attachments: VolumeAttachment[]): RemovedVolume =>
  removedVolume.parse({
    ...volume,
    attachments: attachments.map(({ server, volume: { paths } }) => ({
      serverId: server.id,
      serverName: server.name,
      paths,
    })),
  });

export const uniqueKeyOfServer = ({ id }: Pick<Server, 'id'>): string => `id:${encodeURIComponent(id)}`;

/** The volumes, each with only the attachments that these steps did remove. */
export function withRemovedAttachmentsOnly({ volumes }: RemovalMemo, steps: ChangeStep[]): RemovedVolume[] {
  const done = new Set(
    steps.flatMap(({ state, call: { args } }) => (state === 'succeeded' ? `${args?.volumes} ${args?.from}` : [])),
  );
  return volumes.map((volume) => ({
    ...volume,
    attachments: volume.attachments.filter(({ serverId }) =>
      done.has(`${uniqueKeyOfVolume(volume)} ${uniqueKeyOfServer({ id: serverId })}`),
    ),
  }));
}

/** One volume that a change has detached, or is to delete. */
export interface VolumeRemoval {
  change: Change;
  volume: RemovedVolume;
  zonesRemoved: boolean;
  /** Its delete, if it was retired. */
  deletion: ChangeStep | undefined;
}

const REMOVING = ['volume detach', ...RETIRING_COMMANDS];

export function volumeRemovalsInChange(change: Change): VolumeRemoval[] {
  if (!REMOVING.includes(change.request.command)) return [];
  const memo = removalMemoSchema.safeParse(change.request.plan.memo).data;
  if (!memo) return [];
  const isAhead = change.confirmedAt !== undefined && isUnfinishedState(change.state);
  // A retirement that has not begun has done nothing that could be taken back, except to promise its deletes.
  const steps = hasBegun(change) ? change.steps : isAhead ? waitingDeletes(change) : [];
  const deletions = new Map(steps.map((step) => [step.call.resource, step]));
  return withRemovedAttachmentsOnly(memo, change.steps)
    .map((volume) => ({
      change,
      volume,
      zonesRemoved: memo.zonesRemoved,
      deletion: deletions.get(volumeResourceId(volume)),
    }))
    .filter(({ volume, deletion }) => volume.attachments.length > 0 || deletion);
}

export const awaitsDeletion = ({ change, deletion }: VolumeRemoval): boolean =>
  isUnfinishedState(change.state) && deletion !== undefined && isWaitingStep(deletion);

/** What the volume held when it was last left alone. Its servers could write to it between the plan and the detach. */
export const usedWhenRemoved = ({ volume, deletion }: VolumeRemoval): number | undefined =>
  deletion?.findings.usedAfterDetach ?? volume.used;

/** Every delete that a confirmed retirement has yet to send, also one that is only scheduled or awaits approval. */
export const loadPendingDeletes = async (db: ReadOnlyDb): Promise<VolumeRemoval[]> =>
  (await loadPendingRetirements(db)).flatMap(volumeRemovalsInChange).filter(awaitsDeletion);

const MOST_LOOKED_BACK = 200;

/** The removals that hidbot has a record of for these volumes' ids, oldest first. */
export async function loadRemovalsOf(db: ReadOnlyDb, volumes: Volume[]): Promise<VolumeRemoval[]> {
  if (volumes.length === 0) return [];
  const resources = new Set(volumes.map(volumeResourceId));
  const touching = db
    .selectFrom('change_resources')
    .select('change_id')
    .where('resource', 'in', [...resources]);
  const changes = await loadChangesByQuery(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where('id', 'in', touching)
      .where('command', 'in', REMOVING)
      .where('confirmed_at', 'is not', null)
      .orderBy('confirmed_at', 'desc')
      .limit(MOST_LOOKED_BACK),
  );
  return changes
    .toReversed()
    .flatMap(volumeRemovalsInChange)
    .filter(({ volume }) => resources.has(volumeResourceId(volume)));
}

/** The one removal of each volume that a recovery takes back, by `volumeResourceId`. */
export async function loadLatestRemovalsOf(db: ReadOnlyDb, volumes: Volume[]): Promise<Map<string, VolumeRemoval>> {
  const oldestFirst = await loadRemovalsOf(db, volumes);
  return new Map(
    [...oldestFirst, ...oldestFirst.filter((each) => awaitsDeletion(each) && hasBegun(each.change))].map((each) => [
      volumeResourceId(each.volume),
      each,
    ]),
  );
}

/** Gives a test of whether a volume is the one that a removal records. */
export async function loadRemovalIdentityTest(
  db: ReadOnlyDb,
  removals: VolumeRemoval[],
): Promise<(removal: VolumeRemoval, volume: Volume) => VolumeIdentity> {
  const tests = new Map<string, VolumeIdentityTest>();
  for (const group of groupedBy(removals, ({ change }) => change.id)) {
    const [{ change }] = group;
    tests.set(
      change.id,
      await loadVolumeIdentityTest(
        db,
        change,
        group.map(({ volume }) => volume),
      ),
    );
  }
  return (removal, volume) =>
    tests.get(removal.change.id)?.({ ...removal.volume, used: usedWhenRemoved(removal) }, volume) ?? 'in doubt';
}

/** The server that a removal took a volume from, if HID has not given its id to another. */
export function isServerOfAttachment(server: Server, { serverId, serverName, paths }: RemovedAttachment): boolean {
  const sameHba = paths.some(({ wwpns }) => wwpns.some((wwpn) => server.wwpns.includes(wwpn)));
  return server.id === serverId && (server.name === serverName || sameHba);
}
