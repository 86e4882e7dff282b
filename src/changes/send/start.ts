import { RequestProgress } from '../../inventory/request-progress.ts';
import { HOUR, MINUTE, SECOND } from '../../runtime/clock.ts';
import { reportWhileWaiting } from '../../runtime/tasks.ts';
import { type DocumentPart, paragraph } from '../../text/document.ts';
import { joinText, say, type Text, time } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/finish.ts';
import { describeFreeze, freezesHolding } from '../guards/freezes.ts';
import { describeLock, lockForbidding } from '../guards/locks.ts';
import { type ChangePipeline, editChangeIfUnmoved, type LeasedPipeline } from '../pipeline.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { type LastCheckResult, runLastChecks } from './last-checks.ts';
import { sendCalls } from './send-calls.ts';

const LOOK_AGAIN_AFTER = 2 * SECOND;
const SHOW_PROGRESS_AFTER = 1.5 * SECOND;
const SHOW_PROGRESS_EVERY = 3 * SECOND;
const RETRY_CHECKS_AFTER = 10 * SECOND;
const GIVE_UP_CHECKS_AFTER = 2 * MINUTE;
/** Nobody is watching for a change that is this far past its time. */
export const MAX_START_DELAY = HOUR;

/** Takes a ready change through its last checks and, if it passes them, on to HID. */
export async function startChange(pipeline: LeasedPipeline, change: Change): Promise<void> {
  const { plan, runAt = 0 } = change.request;
  if (plan.isStop && runAt <= pipeline.clock.now())
    return editChangeIfUnmoved(pipeline, change, (editor) => applyChangeToBotRecords(pipeline, editor));
  if (!(await editChangeIfUnmoved(pipeline, change, mayStartNow))) return;

  const check = await checkWithProgressOnCard(pipeline, change);
  const submitting = await editChangeIfUnmoved(pipeline, change, async (editor) => {
    if (check.found === 'differences') {
      const parts = [paragraph(joinText(check.reasons, '\n'))];
      await endWithoutSending(editor, 'stale', 'Things have changed since the plan was made', parts);
    } else if (check.found === 'doubt') {
      await retryChecksLater(editor, check.reason);
    } else if (await mayStartNow(editor)) {
      const [first] = editor.change.steps;
      if (!first) return void (await applyChangeToBotRecords(pipeline, editor));
      await editor.move('submitting', { dueAt: editor.now });
      // In a transaction of its own, it would wait for its turn, and an interruption meanwhile would fail the change.
      await editor.moveStep(first, { state: 'sending', sentAt: editor.now });
      return editor.change;
    }
    return undefined;
  });
  if (submitting) await sendCalls(pipeline, submitting);
}

function checkWithProgressOnCard(pipeline: ChangePipeline, change: Change): Promise<LastCheckResult> {
  const progress = new RequestProgress();
  return reportWhileWaiting(
    pipeline.clock,
    runLastChecks(pipeline, change, progress),
    (reportsMade) => (reportsMade === 0 ? SHOW_PROGRESS_AFTER : SHOW_PROGRESS_EVERY),
    () =>
      editChangeIfUnmoved(pipeline, change, async (editor) => {
        // A change that is held or being retried has a note that matters more.
        if (editor.change.status.restored || editor.change.status.doubtSince !== undefined) return;
        await editor.amend(
          { note: `Nothing has been sent yet: the last checks are under way. ${progress.describe()}` },
          editor.change.dueAt,
        );
      }),
  );
}

/** Carries out a ready change that alters only the bot's own records. */
export async function applyChangeToBotRecords(
  { planner }: Pick<ChangePipeline, 'planner'>,
  editor: ChangeEditor,
): Promise<void> {
  await editor.move('submitting');
  await planner.apply(editor.tx, editor.change.request);
  await editor.move('succeeded');
}

/** Whether the change may go now. If not, it is left waiting with the reason on its card, or ended. */
async function mayStartNow(editor: ChangeEditor): Promise<boolean> {
  const { tx, now, change } = editor;
  const { runAt, plan } = change.request;
  const wait = (note: Text | undefined, until: number, queuedSince?: number) =>
    editor.amend({ note, doubtSince: undefined, queuedSince }, until).then(() => false);
  const end = (...how: [state: 'stale' | 'expired', why: Text, parts?: DocumentPart[]]) =>
    endWithoutSending(editor, ...how).then(() => false);

  const { restored, expiresAt = 0, note, queuedSince = now } = change.status;
  if (restored)
    return now < expiresAt ? wait(note, expiresAt) : end('expired', 'It was not confirmed again after the restore');
  if (runAt !== undefined && runAt > now) return wait(undefined, runAt);

  const wantedAt = runAt ?? change.dueAt ?? now;
  if (now - wantedAt >= MAX_START_DELAY)
    return end('expired', say`It could not start within an hour of ${time(wantedAt)}`);
  const lock = await lockForbidding(tx, plan);
  if (lock) return end('stale', `${lock.name} has been locked`, [paragraph(say`Locked ${describeLock(lock)}`)]);

  const [freeze] = await freezesHolding(tx, change.request, now);
  if (freeze) {
    await releaseResources(editor);
    return wait(
      say`Waiting. ${describeFreeze(freeze, now)}`,
      Math.min(freeze.until, (runAt ?? Infinity) + MAX_START_DELAY),
    );
  }
  const blocker = await claimResources(editor);
  if (!blocker) return true;
  if (now - queuedSince >= MAX_START_DELAY) return end('expired', `It waited an hour for ${blocker}`);
  return wait(`Waiting for ${blocker}.`, now + LOOK_AGAIN_AFTER, Math.min(queuedSince, now));
}

async function releaseResources({ tx, change }: ChangeEditor): Promise<void> {
  await tx.deleteFrom('resource_claims').where('change_id', '=', change.id).execute();
}

/** Claims all of the change's resources, or none, so that two changes cannot each hold what the other needs. */
async function claimResources(editor: ChangeEditor): Promise<string | undefined> {
  const { tx, change } = editor;
  const { resources } = change.request.plan;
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
  await releaseResources(editor);
  return `change ${blocker.change_id}, which is acting on ${blocker.resource}`;
}

async function retryChecksLater(editor: ChangeEditor, reason: Text): Promise<void> {
  const doubtSince = Math.min(editor.change.status.doubtSince ?? editor.now, editor.now);
  if (editor.now - doubtSince >= GIVE_UP_CHECKS_AFTER) {
    return endWithoutSending(editor, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = say`Nothing has been sent: the last checks could not be made, and will be tried again. ${reason}`;
  await editor.amend({ note, doubtSince }, editor.now + RETRY_CHECKS_AFTER);
}
