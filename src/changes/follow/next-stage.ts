import { mention, richText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { HELD_AFTER_RESTORE_CARD_TEXT } from '../description.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { keepRetiredVolumesActedOn } from '../recycle-bin/keep-volumes.ts';
import { announceDeletes } from '../recycle-bin/notice.ts';
import { readUsedSpaceAfterDetach, recordUsedSpaceAfterDetach } from '../recycle-bin/watch.ts';
import { currentStageNumber, hasSentAnything, nextStageNumber, stepsOfCurrentStage } from '../stages.ts';
import { finishChange } from './finish.ts';

/** Follows a stage whose steps have all ended: with the next stage if they worked, and otherwise with the change's end. */
export async function finishStage(pipeline: PipelineServices, change: Change): Promise<void> {
  if (nextStageNumber(change) === undefined) return finishChange(pipeline, change);
  const used = await readUsedSpaceAfterDetach(pipeline, change);
  const ended = await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    const steps = stepsOfCurrentStage(editor.change);
    // A replica that was frozen may have just recorded HID's answer. The next pass starts from that.
    if (steps.some(({ state }) => state === 'running')) return undefined;
    const { stoppedBy } = editor.change.status;
    const worked = steps.every(
      ({ state, findings }) => state === 'succeeded' || state === 'waiting' || findings.spared,
    );
    await recordUsedSpaceAfterDetach(editor, used);
    if (worked && !stoppedBy && (await beginNextStage(editor))) return void (await keepRetiredVolumesActedOn(editor));
    await editor.dropSteps(editor.change.steps, { causes: stoppedBy ? [`Not sent. ${stoppedBy} stopped it.`] : [] });
    return editor.change;
  });
  if (ended) await finishChange(pipeline, ended);
}

/** Makes the change ready for its next stage, and says whether it has one. */
export async function beginNextStage(editor: ChangeEditor): Promise<boolean> {
  const { change, now } = editor;
  const { plan, requester } = change.request;
  const number = nextStageNumber(change);
  const stage = number === undefined ? undefined : plan.stages[number];
  if (!stage) return false;

  // A delay belongs to the first batch, and must hold even if every item of that batch has been taken back.
  const delay = plan.stages.slice(currentStageNumber(change) + 1, (number ?? 0) + 1).find((each) => each.delay)?.delay;
  // A batch whose items were all left out hands its time on to the next.
  const wasSkipped = stepsOfCurrentStage(change).every(({ sentAt }) => sentAt === undefined);
  const stageAt = delay ? now + delay.ms : wasSkipped ? change.status.stageAt : undefined;
  const status = {
    stage: number,
    stageAt,
    note: undefined,
    doubtSince: undefined,
    queuedSince: undefined,
    slowNoticeAt: undefined,
    toldOverdue: undefined,
  };
  const detail = { stage: stage.title, stageAt };
  if (change.state === 'ready') {
    await editor.amend(status, now);
    await editor.record('ready', { detail });
  } else await editor.move('ready', { status, dueAt: now, detail });
  if (change.status.restored) {
    await editor.releaseClaims();
    await editor.reply({ title: richText`${mention(requester.id)} ${HELD_AFTER_RESTORE_CARD_TEXT}`, parts: [] });
  } else if (delay) await announceDeletes(editor, now + delay.ms, hasSentAnything(change) ? 'Done so far.' : '');
  return true;
}
