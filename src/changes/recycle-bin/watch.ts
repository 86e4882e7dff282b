import { catchHidFailure, catchRefusalOrHidFailure } from '../../hid/errors.ts';
import { parseVolumeResourceId, volumeResourceId } from '../../inventory/volume-ids.ts';
import { readVolumesById } from '../../inventory/volumes-by-id.ts';
import { MINUTE } from '../../runtime/clock.ts';
import { groupedBy } from '../../runtime/grouping.ts';
import type { Change, ChangeStep } from '../change.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadRetirementsAtTheirDeletes } from '../records/history.ts';
import { stepsOfCurrentStage, waitingDeletes } from '../stages.ts';
import { isUnfinishedState } from '../states.ts';
import { dropDeletes, reportKeptVolumes } from './keep-volumes.ts';

// HID keeps no history of a volume. Whether a retired one has been used can be known only by looking while it waits.

/** A figure that is read any later could already hold what someone has written since. */
const MEASURE_WITHIN = 5 * MINUTE;

type Services = Pick<PipelineServices, 'store' | 'clock' | 'log'>;

/**
 * The used space of the volumes that the present stage has just detached for their retirement, by resource id. A volume
 * that has no figure here is held to the one in its plan.
 */
export async function readUsedSpaceAfterDetach(
  { inventory, clock }: PipelineServices,
  change: Change,
): Promise<Map<string, number>> {
  const retired = new Set(waitingDeletes(change).map(({ call }) => call.resource));
  const detaches = stepsOfCurrentStage(change).filter(({ call }) => call.resource === undefined);
  const isJustDone = ({ state, sentAt = 0 }: ChangeStep) =>
    state === 'succeeded' && clock.now() - sentAt < MEASURE_WITHIN;
  const volumes = groupedBy(detaches, ({ call }) => call.grounds?.resources)
    .filter((steps) => steps.every(isJustDone))
    .flatMap(([{ call }]) => call.grounds?.resources ?? [])
    .flatMap((resource) => (retired.has(resource) && parseVolumeResourceId(resource)) || []);
  const [first] = volumes;
  if (!first) return new Map();
  // A stage acts on one system.
  const ids = volumes.map(({ id }) => id);
  const found = await readVolumesById(inventory.reader('changing'), first.systemId, ids).catch(catchHidFailure);
  return new Map(
    (found instanceof Error ? [] : found).flatMap((volume) =>
      volume.used === undefined ? [] : [[volumeResourceId(volume), volume.used]],
    ),
  );
}

export async function recordUsedSpaceAfterDetach(editor: ChangeEditor, used: Map<string, number>): Promise<void> {
  for (const step of waitingDeletes(editor.change)) {
    const usedAfterDetach = used.get(step.call.resource ?? '');
    if (usedAfterDetach !== undefined) await editor.moveStep(step, { findings: { usedAfterDetach } });
  }
}

export async function keepRetiredVolumes(
  services: Services,
  change: Change,
  reasons: Map<string, string>,
): Promise<void> {
  if (reasons.size > 0)
    await editChange(services, change.id, async (editor) => {
      if (isUnfinishedState(editor.change.state)) await reportKeptVolumes(editor, await dropDeletes(editor, reasons));
    });
}

/** Looks at every retired volume, and keeps those that are no longer as they were left. */
export async function watchRetiredVolumes(pipeline: PipelineServices): Promise<void> {
  const retirements = await loadRetirementsAtTheirDeletes(pipeline.store.db);
  if (retirements.length === 0) return;
  const inspect = await pipeline.planner.beginInspection();
  for (const change of retirements) {
    const found = await inspect(change).catch(catchRefusalOrHidFailure);
    if (!(found instanceof Error)) await keepRetiredVolumes(pipeline, change, found.toKeep);
  }
}
