import { parseVolumeResourceId, volumeResourceId } from '../../inventory/volume-ids.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { mention, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { joinAsShortList, unique } from '../../text/words.ts';
import type { Change, ChangeStep } from '../change.ts';
import { resourceUnderLock } from '../guards/locks.ts';
import { ChangeEditor } from '../records/change-editor.ts';
import { loadVolumesBeingDeleted } from '../records/history.ts';
import { loadChanges } from '../records/load.ts';
import { volumesRememberedIn } from '../records/volumes-in-plans.ts';
import { showRemainingDeletes } from '../recycle-bin/keep-volumes.ts';
import { isWaitingStep } from '../stages.ts';
import { isUnfinishedState } from '../states.ts';

/** The steps about these volumes. A server that is being retired must still lose them, so there it is only their deletes. */
function stepsToTakeBack({ request, steps }: Change, resources: string[]): ChangeStep[] {
  const isAbout = ({ call }: ChangeStep): boolean =>
    call.grounds?.resources.some((each) => resources.includes(each)) ?? false;
  return steps.filter(
    (step) => isAbout(step) && (step.call.resource !== undefined || request.command !== 'server retire'),
  );
}

/** Stops the calls of other changes that this one's plan takes back. It shares the transaction that confirms it. */
export async function cancelWaitingCallsOfOtherChanges({ tx, change, now }: ChangeEditor): Promise<void> {
  const { plan, requester, askedIn } = change.request;
  for (const { changeId, resources } of plan.takesBack) {
    const [found] = await loadChanges(tx, [changeId]);
    const waiting =
      found && isUnfinishedState(found.state) ? stepsToTakeBack(found, resources).filter(isWaitingStep) : [];
    if (!found || waiting.length === 0) continue;

    const other = new ChangeEditor(tx, found, now);
    await other.dropSteps(waiting, { spared: 'taken back' });
    const titles = waiting.map(({ call }) => call.title);
    const actor = { by: requester, channel: askedIn };
    const news = richText`${requester.name} took back ${joinAsShortList(titles.map((title) => `"${title}"`))}, ${timeInReadersZone(now)}, with change ${change.id}.`;
    await other.record('taken back', { ...actor, detail: { calls: titles, by: change.id } });
    const isIdle = other.change.state === 'ready' || other.change.state === 'awaiting approval';
    if (isIdle && !other.change.steps.some(isWaitingStep))
      await other.move('cancelled', { ...actor, status: { ending: [paragraph(news)] } });
    else await showRemainingDeletes(other);
    const owner = other.change.request.requester.id;
    await other.reply({ title: owner === requester.id ? news : richText`${mention(owner)} ${news}`, parts: [] });
  }
}

/**
 * A delete may have left since a stop was planned. If that is so of all its volumes, the stop is refused. Otherwise it
 * saves what it can, and its thread names the rest.
 */
export async function reportDeletesAlreadySent(editor: ChangeEditor): Promise<void> {
  const { tx, change } = editor;
  const { plan, requester } = change.request;
  if (!plan.isStop && plan.takesBack.length === 0) return;
  const volumes = unique(plan.resources.map(resourceUnderLock).filter(parseVolumeResourceId));
  const takenFrom = await loadChanges(
    tx,
    plan.takesBack.map(({ changeId }) => changeId),
  );
  const done = takenFrom.flatMap(({ steps }) =>
    steps.flatMap(({ call, state }) => (state === 'succeeded' && call.resource) || []),
  );
  const sent = await loadVolumesBeingDeleted(tx, volumes, plan.takesBack.length > 0 ? 'recovery' : 'lock');
  const late = unique([...sent, ...done.filter((each) => volumes.includes(each))]);
  if (late.length === 0) return;
  if (late.length === volumes.length) throw new Refusal(describeTooLate([plan.target]));
  const labels = new Map(volumesRememberedIn(plan).map((volume) => [volumeResourceId(volume), volume.label]));
  const names = late.map((resource) => labels.get(resource) || resource);
  await editor.reply({ title: richText`${mention(requester.id)} ${describeTooLate(names)}`, parts: [] });
}

export const describeTooLate = (names: string[]): string =>
  `It is too late for ${joinAsShortList(names)}: the delete has been sent to HID.`;
