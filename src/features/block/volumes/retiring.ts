import type { ChangeStep } from '../../../changes/change.ts';
import type { PlannedCall } from '../../../changes/plan.ts';
import { durationField } from '../../../command-kit/fields/times.ts';
import type { UnbatchedStage } from '../../../command-kit/stages.ts';
import { type Volume, volumeApi } from '../../../hid/api/volumes.ts';
import { volumeResourceId } from '../../../inventory/volume-ids.ts';
import { DAY, HOUR, MINUTE } from '../../../runtime/clock.ts';
import { type DocumentPart, table, warningWithGists } from '../../../text/document.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatDuration } from '../../../text/times.ts';
import { detachResultReport } from './paths/detaching.ts';
import type { RemovalMemo } from './removal-record.ts';
import {
  describeVolumes,
  groupedBySystem,
  uniqueKeyOfVolume,
  VOLUME_COLUMNS,
  volumeDisplayName,
  volumeNamesInJobs,
} from './volume-facts.ts';

// HID has no recycle bin, so a retired volume is a detached one whose delete waits as the last stage of its change.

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
  const advice = richText`Until then, ${commandToType('volume recover')} takes a volume back, with no approval. ${commandToType('volume list --retired')} shows what waits.`;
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
  warningWithGists(
    `After ${formatDuration(ms)} the data is destroyed, with no further approval. A volume that is attached, written to, renamed or locked by then is kept.`,
    [],
  );

export function retireResultReport(memo: RemovalMemo, steps: ChangeStep[]): DocumentPart[] {
  const deletions = new Map(steps.map((step) => [step.call.resource, step]));
  const fateOf = (volume: RemovalMemo['volumes'][number]): string => {
    const step = deletions.get(volumeResourceId(volume));
    if (step?.state === 'succeeded') return 'deleted';
    if (step?.state === 'outcome unknown') return 'unknown';
    // One that was left out may have been deleted by other means.
    return step?.findings.spared
      ? { 'taken back': 'recovered', 'no longer as it was': 'left out' }[step.findings.spared]
      : 'not deleted';
  };
  if (!memo.volumes.some((volume) => fateOf(volume) === 'deleted')) return detachResultReport(memo, steps);
  return [table(memo.volumes, { Name: volumeDisplayName, Result: fateOf, ...VOLUME_COLUMNS })];
}
