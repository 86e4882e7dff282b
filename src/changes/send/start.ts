import { lastAuditSeq } from '../../audit/record.ts';
import { RequestProgress } from '../../inventory/request-progress.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../runtime/clock.ts';
import { reportWhileWaiting } from '../../runtime/tasks.ts';
import { type DocumentPart, paragraph } from '../../text/document.ts';
import { joinRichText, type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/finish.ts';
import { beginNextStage, holdDelayedStage } from '../follow/next-stage.ts';
import { HELD_AFTER_RESTORE_NOTE } from '../guards/database-restore-notes.ts';
import { describeFreeze, freezesBlockingRequest } from '../guards/freezes.ts';
import { describeLock, lockForbiddingPlan } from '../guards/locks.ts';
import {
  editChangeIfStateUnchanged,
  type LeasedPipelineServices,
  type PipelineServices,
} from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import {
  currentLaterStage,
  currentStageNumber,
  dependenciesOfNextCalls,
  isWaitingStep,
  stepsOfCurrentStage,
} from '../stages.ts';
import { type LastCheckResult, runLastChecks } from './last-checks.ts';
import { sendCalls } from './send-calls.ts';

const LOOK_AGAIN_AFTER = 2 * SECOND;
const SHOW_PROGRESS_AFTER = 1.5 * SECOND;
const SHOW_PROGRESS_EVERY = 3 * SECOND;
const CHECKS = { retryAfter: 10 * SECOND, giveUpAfter: 2 * MINUTE };
/** Nobody is waiting for a delayed stage, and it has no window to keep to, so it outlasts an outage. */
const DELAYED_CHECKS = { retryAfter: 5 * MINUTE, giveUpAfter: DAY };
/** Nobody is watching for a change that is this far past its time. */
export const MAX_START_DELAY_MS = HOUR;

/** Takes a ready change through its last checks and, if it passes them, on to HID. */
export async function startChange(pipeline: LeasedPipelineServices, change: Change): Promise<void> {
  const { plan, runAt = 0 } = change.request;
  if (plan.isStop && runAt <= pipeline.clock.now())
    return editChangeIfStateUnchanged(pipeline, change, (editor) => applyChangeToBotRecords(pipeline, editor));
  if (!(await editChangeIfStateUnchanged(pipeline, change, mayStartNow))) return;

  const check = await checkWithProgressOnCard(pipeline, change);
  const submitting = await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    if (check.found === 'differences') {
      const parts = [paragraph(joinRichText(check.reasons, '\n'))];
      await endWithoutSending(editor, 'stale', 'Things have changed since the plan was made', parts);
    } else if (check.found === 'doubt') {
      await retryChecksLater(editor, check.reason);
    } else if (await mayStartNow(editor)) {
      if (editor.change.steps.length > 0) return beginSending(editor, check);
      await applyChangeToBotRecords(pipeline, editor);
    }
    return undefined;
  });
  if (submitting) await sendCalls(pipeline, submitting);
}

/** Acts on what the last checks found. It gives the change if the stage has anything left to send. */
async function beginSending(
  editor: ChangeEditor,
  { spared, filledWrites }: LastCheckResult & { found: 'as planned' },
): Promise<Change | undefined> {
  const { change } = editor;
  for (const step of stepsOfCurrentStage(change).filter(isWaitingStep)) {
    const reason = spared?.get(step.call.resource ?? '');
    const filledWrite = filledWrites?.get(step.position);
    if (reason) await editor.dropSteps([step], { spared: 'no longer as it was', causes: [`Not sent. ${reason}`] });
    else if (filledWrite) await editor.moveStep(step, { findings: { filledWrite } });
  }
  const first = stepsOfCurrentStage(change).find(isWaitingStep);
  if (!first && (await beginNextStage(editor))) return undefined;
  const stageSeqs =
    change.request.plan.stages.length > 0
      ? { ...change.status.stageSeqs, [currentStageNumber(change)]: (await lastAuditSeq(editor.tx)) + 1 }
      : undefined;
  await editor.move('submitting', { dueAt: editor.now, status: { stageSeqs } });
  // In a transaction of its own, it would wait for its turn, and an interruption meanwhile would fail the change.
  if (first) await editor.moveStep(first, { state: 'sending', sentAt: editor.now });
  return change;
}

const nothingSent = (change: Change): string =>
  `Nothing ${currentLaterStage(change) ? 'of this stage ' : ''}has been sent`;

function checkWithProgressOnCard(pipeline: PipelineServices, change: Change): Promise<LastCheckResult> {
  const progress = new RequestProgress();
  return reportWhileWaiting(
    pipeline.clock,
    runLastChecks(pipeline, change, progress),
    (reportsMade) => (reportsMade === 0 ? SHOW_PROGRESS_AFTER : SHOW_PROGRESS_EVERY),
    () =>
      editChangeIfStateUnchanged(pipeline, change, async (editor) => {
        // A change that is held or being retried has a note that matters more.
        if (editor.change.status.restored || editor.change.status.doubtSince !== undefined) return;
        await editor.amend(
          { note: `${nothingSent(change)} yet: the last checks are under way. ${progress.describe()}` },
          editor.change.dueAt,
        );
      }),
  );
}

/** Carries out a ready change that alters only the bot's own records. */
export async function applyChangeToBotRecords(
  { planner }: Pick<PipelineServices, 'planner'>,
  editor: ChangeEditor,
): Promise<void> {
  await editor.move('submitting');
  await planner.apply(editor.tx, editor.change.request);
  await editor.move('succeeded');
}

/** Whether the change may go now. If not, it is left waiting with the reason on its card, or ended. */
async function mayStartNow(editor: ChangeEditor): Promise<boolean> {
  const { tx, now, change } = editor;
  const stage = currentLaterStage(change);
  // A change that was given a time keeps to it: each later stage has an hour from when it became ready.
  const chosenTime = stage?.sparesItems ? undefined : change.request.runAt;
  const runAt = stage && chosenTime !== undefined ? Math.min(change.movedAt, now) : chosenTime;
  const wait = (note: RichText | undefined, until: number, queuedSince?: number) =>
    editor.amend({ note, doubtSince: undefined, queuedSince }, until).then(() => false);
  const end = (...how: [state: 'stale' | 'expired', why: RichText, parts?: DocumentPart[]]) =>
    endWithoutSending(editor, ...how).then(() => false);

  const { restored, expiresAt = 0, note, queuedSince = now } = change.status;
  if (restored)
    return now < expiresAt
      ? wait(note ?? HELD_AFTER_RESTORE_NOTE, expiresAt)
      : end('expired', 'It was not confirmed again after the restore');
  if (runAt !== undefined && runAt > now) return wait(undefined, runAt);
  if (await holdDelayedStage(editor)) return false;

  const wantedAt = runAt ?? change.dueAt ?? now;
  if (now - wantedAt >= MAX_START_DELAY_MS && !stage?.sparesItems)
    return end('expired', richText`It could not start within an hour of ${timeInReadersZone(wantedAt)}`);
  // A stage that spares items leaves out a locked one, and goes on.
  const lock = !stage?.sparesItems && (await lockForbiddingPlan(tx, dependenciesOfNextCalls(change)));
  if (lock) return end('stale', `${lock.name} has been locked`, [paragraph(richText`Locked ${describeLock(lock)}`)]);

  const [freeze] = await freezesBlockingRequest(tx, change.request, now);
  if (freeze) {
    await editor.releaseClaims();
    return wait(
      richText`Waiting. ${describeFreeze(freeze, now)}`,
      Math.min(freeze.until, (runAt ?? Infinity) + MAX_START_DELAY_MS),
    );
  }
  const blocker = await claimResources(editor);
  if (!blocker) return true;
  if (now - queuedSince >= MAX_START_DELAY_MS) return end('expired', `It waited an hour for ${blocker}`);
  return wait(`Waiting for ${blocker}.`, now + LOOK_AGAIN_AFTER, Math.min(queuedSince, now));
}

/** Claims all of the change's resources, or none, so that two changes cannot each hold what the other needs. */
async function claimResources(editor: ChangeEditor): Promise<string | undefined> {
  const { tx, change } = editor;
  const { resources } = dependenciesOfNextCalls(change);
  if (resources.length === 0) return undefined;
  await tx
    .insertInto('resource_claims')
    .values(resources.map((resource) => ({ resource, change_id: change.id })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
  // A running change has no claim on a volume that it has just made, or on anything once it is checked again.
  const inUse = tx
    .selectFrom('change_resources')
    .innerJoin('changes', 'changes.id', 'change_resources.change_id')
    .select(['resource', 'change_id'])
    .where('state', '=', 'running');
  const blocker = await tx
    .selectFrom(tx.selectFrom('resource_claims').select(['resource', 'change_id']).unionAll(inUse).as('held'))
    .selectAll()
    .where('resource', 'in', resources)
    .where('change_id', '!=', change.id)
    .executeTakeFirst();
  if (!blocker) return undefined;
  await editor.releaseClaims();
  return `change ${blocker.change_id}, which is acting on ${blocker.resource}`;
}

async function retryChecksLater(editor: ChangeEditor, reason: RichText): Promise<void> {
  const doubtSince = Math.min(editor.change.status.doubtSince ?? editor.now, editor.now);
  const { retryAfter, giveUpAfter } = currentLaterStage(editor.change)?.sparesItems ? DELAYED_CHECKS : CHECKS;
  if (editor.now - doubtSince >= giveUpAfter) {
    return endWithoutSending(editor, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = richText`${nothingSent(editor.change)}: the last checks could not be made, and will be tried again. ${reason}`;
  // It may go on for long, and a recovery of one of its volumes must not wait for it.
  if (currentLaterStage(editor.change)) await editor.releaseClaims();
  await editor.amend({ note, doubtSince }, editor.now + retryAfter);
}
