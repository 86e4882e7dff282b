import type { ChangeStep } from '../../changes/change.ts';
import { looksLikeAnotherVolume } from '../../changes/guards/locks.ts';
import type { PlannedCall } from '../../changes/plan.ts';
import { type Volume, volumeApi } from '../../hid/api/volumes.ts';
import { attachedServerNames } from '../../inventory/attachments.ts';
import { readVolumeUses } from '../../inventory/volume-use.ts';
import { readVolumesById } from '../../inventory/volumes-by-id.ts';
import { DAY, HOUR, MINUTE } from '../../runtime/clock.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { type DocumentPart, table, warning } from '../../text/document.ts';
import { formatDuration } from '../../text/durations.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { joinAsShortList } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { durationField } from '../fields/times.ts';
import type { UnbatchedStage } from '../stages.ts';
import { detachResultReport } from './detaching.ts';
import { loadLocksOfVolumes } from './lock-checks.ts';
import { loadVolumesAwaitingDeletion, type RemovalMemo } from './removal-record.ts';
import { deletionBlockerBesidesServers, VOLUME_USE_LOOKUPS_FOR_DELETE } from './use-rules.ts';
import {
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  VOLUME_COLUMNS,
  volumeDisplayName,
  volumeNamesInJobs,
  volumeResourceId,
} from './volume-facts.ts';

// The recycle bin. HID has none, so a retired volume is a detached one whose delete waits as the last stage of its change.

export const DEFAULT_RETIREMENT_WAIT_MS = 7 * DAY;

export const retirementWaitField = durationField(
  {
    label: 'Keep for',
    hint: 'How long they can be recovered before they are deleted. A week otherwise.',
    example: '7d',
  },
  HOUR,
  90 * DAY,
);

export const RECOVER_BUTTON = { label: 'Recover', command: 'volume recover', args: {} };

export const volumeDeleteCall = (volume: Volume): PlannedCall => ({
  title: `Delete ${volumeDisplayName(volume)}`,
  write: volumeApi.remove(volume),
  jobHint: { verb: 'delet', names: volumeNamesInJobs(volume) },
  args: { volumes: [uniqueKeyOfVolume(volume)] },
});

/** One stage for each system, of which the first waits. */
export function delayedDeleteStages(volumes: Volume[], ms: number): UnbatchedStage[] {
  const advice = richText`Until then, ${inlineCode('/hid volume recover')} takes a volume back, with no approval. ${inlineCode('/hid volume list --retired')} shows what waits.`;
  return groupedBySystem(volumes).map(([systemId, onSystem], index, systems) => ({
    title: `Delete ${describeVolumes(onSystem)}${systems.length > 1 ? ` on ${systemId}` : ''}`,
    role: 'storage',
    command: 'volume retire',
    delay: index === 0 ? { ms, advice } : undefined,
    stoppedByLocks: true,
    sparesItems: true,
    items: onSystem.map((volume) => ({
      resources: [volumeResourceId(volume)],
      calls: [
        {
          ...volumeDeleteCall(volume),
          args: { volumes: [uniqueKeyOfVolume(volume)], for: [`${Math.ceil(ms / MINUTE)}m`] },
          resource: volumeResourceId(volume),
        },
      ],
    })),
  }));
}

export const retirementWarning = (ms: number): DocumentPart =>
  warning(
    `After ${formatDuration(ms)} the data is destroyed, with no further approval. A volume that is attached, renamed or locked by then is kept.`,
  );

export async function requireNotRetired(db: ReadOnlyDb, volumes: Volume[], field: string): Promise<void> {
  const retired = await loadVolumesAwaitingDeletion(db);
  for (const volume of volumes) {
    const change = retired.get(volumeResourceId(volume))?.change;
    if (change) throw new Refusal(`${volumeDisplayName(volume)} is retired already, by change ${change.id}.`, field);
  }
}

/** The last check before retired volumes are deleted: each must be just as it was left. */
export async function findRetiredVolumesUnsafeToDelete(
  memo: RemovalMemo,
  resources: string[],
  { reader, store }: CommandScope,
): Promise<Map<string, string>> {
  const spared = new Map<string, string>();
  const due = memo.volumes.filter((volume) => resources.includes(volumeResourceId(volume)));
  for (const [systemId, retired] of groupedBySystem(due)) {
    const ids = retired.map(({ id }) => id);
    const volumes = await readVolumesById(reader, systemId, ids);
    const uses = await readVolumeUses(reader, volumes, VOLUME_USE_LOOKUPS_FOR_DELETE);
    if (uses.doubt) throw new CouldNotCheck(uses.doubt);
    const present = await loadLocksOfVolumes(store.db, volumes);
    for (const was of retired) {
      const { volume, lock } = present.find((each) => each.volume.id === was.id) ?? {};
      const servers = attachedServerNames(uses.attachments.of(was.id));
      const reasons = volume && [
        volume.label !== was.label && `is now called ${volumeDisplayName(volume)}`,
        (volume.size !== was.size || looksLikeAnotherVolume(was, volume)) && 'has another size, pool or content',
        // One that had servers could still be written to between the plan and the detach.
        was.attachments.length === 0 && (volume.used ?? 0) > (was.used ?? Infinity) && 'has been written to',
        servers.length > 0 && `is attached to ${joinAsShortList(servers)}`,
        lock && 'is locked',
        deletionBlockerBesidesServers(volume, uses),
      ];
      const reason = reasons ? reasons.find(Boolean) : 'no longer exists';
      if (reason) spared.set(volumeResourceId(was), `It ${reason}.`);
    }
  }
  return spared;
}

export function retireResultReport(memo: RemovalMemo, steps: ChangeStep[]): DocumentPart[] {
  const deletions = new Map(steps.map((step) => [step.call.resource, step]));
  const fateOf = (volume: RemovalMemo['volumes'][number]): string => {
    const step = deletions.get(volumeResourceId(volume));
    if (step?.state === 'succeeded') return 'deleted';
    return step?.state === 'outcome unknown'
      ? 'unknown'
      : step?.findings.spared === 'taken back'
        ? 'recovered'
        : 'not deleted';
  };
  if (!memo.volumes.some((volume) => fateOf(volume) === 'deleted')) return detachResultReport(memo, steps);
  return [table(memo.volumes, { Name: volumeDisplayName, Result: fateOf, ...VOLUME_COLUMNS })];
}
