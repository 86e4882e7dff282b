import { loadLastAuditSeq } from '../../audit/record.ts';
import { paragraph } from '../../text/document.ts';
import { joinRichText } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { beginNextStage } from '../follow/next-stage.ts';
import {
  editChangeIfStateUnchanged,
  type LeasedPipelineServices,
  type PipelineServices,
} from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { dropDeletes, keepRetiredVolumesActedOn, reportKeptVolumes } from '../recycle-bin/keep-volumes.ts';
import { putOffDeletes, reasonToPutOffDeletes } from '../recycle-bin/notice.ts';
import { currentStageNumber, hasReachedDeletes, isWaitingStep, stepsOfCurrentStage } from '../stages.ts';
import { type LastCheckResult, retryLastChecksOrFail, runLastChecksShowingProgress } from './last-checks.ts';
import { sendCalls } from './send-calls.ts';
import { clearToStartOrWaitOrEnd } from './start-time.ts';

/** Takes a ready change through its last checks and, if it passes them, on to HID. */
export async function startChange(pipeline: LeasedPipelineServices, change: Change): Promise<void> {
  const { plan, runAt = 0 } = change.request;
  if (plan.isStop && runAt <= pipeline.clock.now())
    return editChangeIfStateUnchanged(pipeline, change, (editor) => applyChangeToBotRecords(pipeline, editor));
  if (!(await editChangeIfStateUnchanged(pipeline, change, clearToStartOrWaitOrEnd))) return;

  const checksBegunAt = pipeline.clock.now();
  const check = await runLastChecksShowingProgress(pipeline, change);
  const submitting = await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    if (check.found === 'differences') {
      const parts = [paragraph(joinRichText(check.reasons, '\n'))];
      await endWithoutSending(editor, 'stale', 'Things have changed since the plan was made', parts);
    } else if (check.found === 'doubt') {
      await retryLastChecksOrFail(editor, check.reason);
    } else if (await clearToStartOrWaitOrEnd(editor)) {
      const kept = await dropDeletes(editor, check.spared ?? new Map());
      const why =
        hasDeletesToSend(editor.change) && (await reasonToPutOffDeletes(editor, checksBegunAt, pipeline.stops));
      if (why) return void (await reportKeptVolumes(editor, kept).then(() => putOffDeletes(editor, why)));
      if (editor.change.steps.length > 0) return beginSending(editor, check);
      await applyChangeToBotRecords(pipeline, editor);
    }
    return undefined;
  });
  if (submitting) await sendCalls(pipeline, submitting);
}

const hasDeletesToSend = (change: Change): boolean =>
  hasReachedDeletes(change) && stepsOfCurrentStage(change).some(isWaitingStep);

/** Acts on what the last checks found. It gives the change if the stage has anything left to send. */
async function beginSending(
  editor: ChangeEditor,
  { filledWrites }: LastCheckResult & { found: 'as planned' },
): Promise<Change | undefined> {
  const { change } = editor;
  for (const step of stepsOfCurrentStage(change).filter(isWaitingStep)) {
    const filledWrite = filledWrites?.get(step.position);
    if (filledWrite) await editor.moveStep(step, { findings: { filledWrite } });
  }
  const first = stepsOfCurrentStage(change).find(isWaitingStep);
  if (!first && (await beginNextStage(editor))) return undefined;
  const stageSeqs =
    change.request.plan.stages.length > 0
      ? { ...change.status.stageSeqs, [currentStageNumber(change)]: (await loadLastAuditSeq(editor.tx)) + 1 }
      : undefined;
  await editor.move('submitting', { dueAt: editor.now, status: { stageSeqs, outOfTouchSince: undefined } });
  // In a transaction of its own, it would wait for its turn, and an interruption meanwhile would fail the change.
  if (first) await editor.moveStep(first, { state: 'sending', sentAt: editor.now });
  return change;
}

/** Carries out a ready change that alters only the bot's own records. */
export async function applyChangeToBotRecords(
  { planner }: Pick<PipelineServices, 'planner'>,
  editor: ChangeEditor,
): Promise<void> {
  await editor.move('submitting');
  await planner.apply(editor.tx, editor.change.request);
  await editor.move('succeeded');
  await keepRetiredVolumesActedOn(editor);
}
