import { parseVolumeResourceId } from '../../inventory/volume-ids.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { paragraph } from '../../text/document.ts';
import { linesUpTo, mention, richText } from '../../text/rich-text.ts';
import { countWithNoun, unique } from '../../text/words.ts';
import { type Change, resourceIdsOfVolumesCreatedBy } from '../change.ts';
import { describeComingDeletes } from '../description.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { resourceIdOfLock, resourceUnderLock } from '../guards/locks.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadChangesOn, loadLaterActions } from '../records/history.ts';
import { hasBegun, isWaitingStep, nameOfVolumeToDelete, waitingDeletes } from '../stages.ts';
import { EXECUTION_OUTCOMES } from '../states.ts';

/** Gives up the deletes of these volumes for good. The reasons are sentences, by resource id. */
export async function dropDeletes(editor: ChangeEditor, reasons: Map<string, string>): Promise<string[]> {
  const lines: string[] = [];
  for (const step of waitingDeletes(editor.change)) {
    const reason = reasons.get(step.call.resource ?? '');
    if (!reason) continue;
    await editor.dropSteps([step], { spared: 'no longer as it was', causes: [`Not sent. ${reason}`] });
    lines.push(`${nameOfVolumeToDelete(step)}: ${reason}`);
  }
  if (lines.length > 0) await editor.record('kept', { detail: { reasons: lines } });
  return lines;
}

const MOST_REASONS_SHOWN = 8;

/** Tells the requester which volumes `dropDeletes` has kept, and ends a retirement that has nothing left to do. */
export async function reportKeptVolumes(editor: ChangeEditor, lines: string[]): Promise<void> {
  const { change } = editor;
  if (lines.length === 0) return;
  const parts = [paragraph(linesUpTo(MOST_REASONS_SHOWN, lines))];
  if (change.state === 'ready' && !change.steps.some(isWaitingStep))
    return endWithoutSending(editor, 'stale', 'No volume is left to delete', parts);
  await showRemainingDeletes(editor);
  const title = richText`${mention(change.request.requester.id)} This retirement will not delete ${countWithNoun(lines.length, 'volume')}.`;
  await editor.reply({ title, parts });
}

/** Brings the card up to date after some of its deletes were given up. */
export async function showRemainingDeletes(editor: ChangeEditor): Promise<void> {
  const { change, now } = editor;
  const { stageAt, restored } = change.status;
  if (change.state === 'ready' && stageAt !== undefined && stageAt > now && !restored)
    await editor.amend({ note: describeComingDeletes(change, stageAt) }, change.dueAt);
  await editor.redraw('decision');
}

/** The waiting volumes that another of the bot's changes has touched, or locked, each with the reason to keep it. */
export async function loadRetiredVolumesActedOn(db: ReadOnlyDb, change: Change): Promise<Map<string, string>> {
  const volumes = waitingDeletes(change).flatMap(({ call }) => call.resource ?? []);
  // An attach that failed shows as well as one that worked that the volume is wanted.
  const actions = await loadLaterActions(
    db,
    change,
    [...volumes, ...volumes.map(resourceIdOfLock)],
    EXECUTION_OUTCOMES,
  );
  return new Map(
    actions.map(({ id, resource, title }) => [
      resourceUnderLock(resource),
      resource === resourceUnderLock(resource)
        ? `Change ${id} has acted on it: ${title}.`
        : `It is locked, by change ${id}.`,
    ]),
  );
}

/** Takes out of the recycle bin whatever this change has just acted on. */
export async function keepRetiredVolumesActedOn({ tx, change, now }: ChangeEditor): Promise<void> {
  const volumes = [...change.request.plan.resources, ...resourceIdsOfVolumesCreatedBy(change)]
    .map(resourceUnderLock)
    .filter(parseVolumeResourceId);
  for (const other of await loadChangesOn(tx, volumes, ['ready', 'submitting', 'running'])) {
    const reasons = other.id === change.id ? undefined : await loadRetiredVolumesActedOn(tx, other);
    if (!reasons?.size) continue;
    const editor = new ChangeEditor(tx, other, now);
    if (hasBegun(other) || other.state !== 'ready') await reportKeptVolumes(editor, await dropDeletes(editor, reasons));
    // Its whole plan is still to be checked, and would not pass.
    else
      await endWithoutSending(editor, 'stale', 'Things have changed since the plan was made', [
        paragraph(unique(reasons.values()).join('\n')),
      ]);
  }
}
