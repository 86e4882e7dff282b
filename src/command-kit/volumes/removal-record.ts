import { z } from 'zod';
import type { Change, ChangeStep } from '../../changes/change.ts';
import { changeStatusDetailsSchema } from '../../changes/change.ts';
import { volumeFingerprintSchema } from '../../changes/guards/locks.ts';
import { loadChangesByQuery } from '../../changes/records/load.ts';
import { currentLaterStage, hasSentAnything, isWaitingStep } from '../../changes/stages.ts';
import { isUnfinishedState } from '../../changes/states.ts';
import type { Server } from '../../hid/api/servers.ts';
import type { Volume } from '../../hid/api/volumes.ts';
import type { VolumeAttachment } from '../../inventory/attachments.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { uniqueKeyOfVolume, volumeResourceId } from './volume-facts.ts';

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

/** A detach of the first release has none. */
export const removalMemoSchema = z
  .object({ volumes: z.array(removedVolume), zonesRemoved: z.boolean() })
  .default({ volumes: [], zonesRemoved: false });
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

const RETIRING = ['volume retire', 'server retire'];
const REMOVING = ['volume detach', ...RETIRING];

export function volumeRemovalsInChange(change: Change): VolumeRemoval[] {
  if (!REMOVING.includes(change.request.command)) return [];
  const memo = removalMemoSchema.parse(change.request.plan.memo);
  const deletions = new Map(change.steps.map((step) => [step.call.resource, step]));
  return withRemovedAttachmentsOnly(memo, change.steps)
    .map((volume) => ({
      change,
      volume,
      zonesRemoved: memo.zonesRemoved,
      deletion:
        currentLaterStage(change) || hasSentAnything(change) ? deletions.get(volumeResourceId(volume)) : undefined,
    }))
    .filter(({ volume, deletion }) => volume.attachments.length > 0 || deletion);
}

export const awaitsDeletion = ({ change, deletion }: VolumeRemoval): boolean =>
  isUnfinishedState(change.state) && deletion !== undefined && isWaitingStep(deletion);

/** The retired volumes whose delete is still to come, by `volumeResourceId`. */
export async function loadVolumesAwaitingDeletion(db: ReadOnlyDb): Promise<Map<string, VolumeRemoval>> {
  const changes = await loadChangesByQuery(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where('state', 'in', ['ready', 'submitting', 'running'])
      .where('command', 'in', RETIRING),
  );
  return new Map(
    changes
      .flatMap(volumeRemovalsInChange)
      .filter(awaitsDeletion)
      .map((each) => [volumeResourceId(each.volume), each]),
  );
}

const MOST_LOOKED_BACK = 200;

/** The latest removal of each of these volumes that hidbot has a record of, by `volumeResourceId`. */
export async function loadLatestRemovalsOf(db: ReadOnlyDb, volumes: Volume[]): Promise<Map<string, VolumeRemoval>> {
  const touching = db
    .selectFrom('change_resources')
    .select('change_id')
    .where('resource', 'in', volumes.map(volumeResourceId));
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
  const oldestFirst = changes.toReversed().flatMap(volumeRemovalsInChange);
  return new Map(
    [...oldestFirst, ...oldestFirst.filter(awaitsDeletion)].map((each) => [volumeResourceId(each.volume), each]),
  );
}

/** The volumes whose id hidbot has freed or given out since their removal, by `volumeResourceId`. */
export async function loadVolumeIdsReusedSinceRemoval(db: ReadOnlyDb, removals: VolumeRemoval[]): Promise<Set<string>> {
  if (removals.length === 0) return new Set();
  const removedSeq = new Map(
    removals.map(({ volume, change }) => [volumeResourceId(volume), change.status.plannedSeq ?? 0]),
  );
  const rows = await db
    .selectFrom('change_resources')
    .innerJoin('changes', 'changes.id', 'change_resources.change_id')
    .select(['resource', 'status'])
    .where('resource', 'in', [...removedSeq.keys()])
    .where('command', 'in', ['volume delete', 'volume create', 'volume import'])
    .where('state', '=', 'succeeded')
    .execute();
  const later = rows.filter(
    ({ resource, status }) =>
      (changeStatusDetailsSchema.parse(JSON.parse(status)).endedSeq ?? 0) > (removedSeq.get(resource) ?? 0),
  );
  return new Set(later.map(({ resource }) => resource));
}
