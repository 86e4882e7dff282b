import { DAY, HOUR } from '../../runtime/clock.ts';
import { paragraph } from '../../text/document.ts';
import { mention, type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { HELD_AFTER_RESTORE_NOTE } from '../guards/database-restore-notes.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { PlanStage } from '../plan.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import {
  currentLaterStage,
  currentStageNumber,
  hasSentAnything,
  nextStageNumber,
  stepsOfCurrentStage,
} from '../stages.ts';
import { finishChange } from './finish.ts';

const REMIND_BEFORE = DAY;

/** Follows a stage whose steps have all ended: with the next stage if they worked, and otherwise with the change's end. */
export async function finishStage(pipeline: PipelineServices, change: Change): Promise<void> {
  if (nextStageNumber(change) === undefined) return finishChange(pipeline, change);
  const ended = await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    const steps = stepsOfCurrentStage(editor.change);
    // A replica that was frozen may have just recorded HID's answer. The next pass starts from that.
    if (steps.some(({ state }) => state === 'running')) return undefined;
    const { stoppedBy } = editor.change.status;
    const worked = steps.every(
      ({ state, findings }) => state === 'succeeded' || state === 'waiting' || findings.spared,
    );
    if (worked && !stoppedBy && (await beginNextStage(editor))) return undefined;
    await editor.dropSteps(editor.change.steps, { causes: stoppedBy ? [`Not sent. ${stoppedBy} stopped it.`] : [] });
    return editor.change;
  });
  if (ended) await finishChange(pipeline, ended);
}

const describeWait = ({ title }: PlanStage, at: number): RichText =>
  richText`Next, at ${timeInReadersZone(at)}: ${title}.`;

/** Makes the change ready for its next stage, and says whether it has one. */
export async function beginNextStage(editor: ChangeEditor): Promise<boolean> {
  const { change, now } = editor;
  const { plan, requester } = change.request;
  const number = nextStageNumber(change);
  const stage = number === undefined ? undefined : plan.stages[number];
  if (!stage) return false;

  // A delay belongs to the first batch, and must hold even if every item of that batch has been taken back.
  const delay = plan.stages.slice(currentStageNumber(change) + 1, (number ?? 0) + 1).find((each) => each.delay)?.delay;
  const stageAt = delay && now + delay.ms;
  const reminded = !delay || delay.ms <= REMIND_BEFORE;
  const status = {
    stage: number,
    stageAt,
    reminded,
    note: undefined,
    doubtSince: undefined,
    queuedSince: undefined,
    slowNoticeAt: undefined,
  };
  const detail = { stage: stage.title, stageAt };
  if (change.state === 'ready') {
    await editor.amend(status, now);
    await editor.record('ready', { detail });
  } else await editor.move('ready', { status, dueAt: now, detail });
  const { restored } = change.status;
  if (restored || delay) await editor.releaseClaims();
  if (restored) await editor.reply({ title: richText`${mention(requester.id)} ${HELD_AFTER_RESTORE_NOTE}`, parts: [] });
  if (restored || !delay || stageAt === undefined) return true;

  await editor.reply({
    title: richText`${mention(requester.id)} ${hasSentAnything(change) ? 'Done so far. ' : ''}${describeWait(stage, stageAt)}`,
    parts: [paragraph(delay.advice)],
    undoLabel: plan.undo?.label,
  });
  return true;
}

/** Keeps a delayed stage waiting until its time, with a reminder the day before. Says whether it is still waiting. */
export async function holdDelayedStage(editor: ChangeEditor): Promise<boolean> {
  const { change, now } = editor;
  const { plan, requester } = change.request;
  const stage = currentLaterStage(change);
  let { stageAt, reminded } = change.status;
  if (!stage || stageAt === undefined) return false;

  if (!reminded && now >= stageAt - REMIND_BEFORE) {
    // After an outage or a step of the clock, the requester still gets the day's notice that they were promised.
    if (now > stageAt - REMIND_BEFORE + HOUR) stageAt = now + REMIND_BEFORE;
    reminded = true;
    const advice = plan.stages.findLast(({ delay }, number) => delay && number <= currentStageNumber(change))?.delay
      ?.advice;
    await editor.reply({
      title: richText`${mention(requester.id)} Reminder. ${describeWait(stage, stageAt)}`,
      parts: advice ? [paragraph(advice)] : [],
      undoLabel: plan.undo?.label,
    });
  }
  if (now >= stageAt) return false;
  await editor.amend(
    { stageAt, reminded, note: describeWait(stage, stageAt) },
    reminded ? stageAt : stageAt - REMIND_BEFORE,
  );
  return true;
}
