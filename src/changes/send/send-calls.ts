import type { WriteResult } from '../../hid/client.ts';
import { MINUTE, SECOND } from '../../runtime/clock.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, joinRichText, richText, toPlainText } from '../../text/rich-text.ts';
import { countWithNoun } from '../../text/words.ts';
import type { Change } from '../change.ts';
import { isUnfinishedStep } from '../follow/finish.ts';
import { finishStage } from '../follow/next-stage.ts';
import { loadFreezesBlockingRequest } from '../guards/freezes.ts';
import { lockForbiddingPlan } from '../guards/locks.ts';
import {
  editChange,
  editChangeIfStateUnchanged,
  type LeasedPipelineServices,
  type PipelineServices,
} from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { currentStageNumber, dependenciesOfNextCalls, stepsOfCurrentStage } from '../stages.ts';
import { type LastCheckResult, recheckRoles } from './last-checks.ts';

// Asking Slack about everyone before each of fifty calls would run into its rate limit.
const ROLES_HOLD_FOR = 10 * SECOND;
// A plan that is partly carried out cannot be made again to compare, so its one check has to last.
const TARGET_HOLDS_FOR = 2 * MINUTE;
const CHECKS_TOO_OLD = 'HID was so slow that the last checks are too old.';
const WAIT_FOR_DATABASE = 20 * SECOND;

/**
 * Sends each call of the change's present stage once. A step is committed as `sending` before its call leaves (the first, by the
 * caller), and nothing moves a step back, so no crash or race can repeat one.
 */
export async function sendCalls(pipeline: LeasedPipelineServices, change: Change): Promise<void> {
  const checksHaveAged = ageingChecks(pipeline, change);
  for (const step of stepsOfCurrentStage(change).filter(({ state }) => state === 'sending' || state === 'waiting')) {
    if (step.state !== 'sending') {
      const reason = (await checksHaveAged()) ?? (await stopAgainst(pipeline, change));
      // The rest of a stage can be checked again by itself.
      if (reason === CHECKS_TOO_OLD && change.request.plan.stages.length > 0)
        return finishSending(pipeline, change, undefined);
      if (reason) return finishSending(pipeline, change, `Not sent. ${reason}`);
      const mine = await editChangeIfStateUnchanged(pipeline, change, (editor) =>
        editor.moveStep(step, { state: 'sending', sentAt: editor.now }),
      );
      if (mine === undefined) break;
      // Someone has just taken it back.
      if (!mine) continue;
    }

    // A call can wait for a connection or a sign-in, so this runs when nothing else is left to wait for.
    const result = await pipeline.hid.write(step.call.write, async () => {
      const stop = await stopAgainst(pipeline, change);
      if (stop) throw new Refusal(stop);
      await pipeline.lease.keep();
    });
    pipeline.log.info({ change: change.id, step: step.position, result: result.kind }, 'Sent to HID');
    await recordWriteResult(pipeline, change.id, step.position, result);
    // Whatever went wrong with this call was not in the plan, and may hold for the rest too.
    if (result instanceof Error) break;
  }
  await finishSending(pipeline, change, 'Not sent, because an earlier call did not get through.');
}

function whyNot(check: LastCheckResult): string | undefined {
  if (check.found === 'as planned') return undefined;
  return toPlainText(check.found === 'doubt' ? check.reason : joinRichText(check.reasons, ' '));
}

/** The unlink, freeze, lock or withdrawal that forbids the change's next call, if there is one. */
async function stopAgainst(pipeline: PipelineServices, change: Change): Promise<string | undefined> {
  const { store, clock } = pipeline;
  // Links are always read from the database, and the rest of a role is recent enough from the last checks.
  const lostRole = whyNot(await recheckRoles(pipeline, change, 'recent'));
  if (lostRole) return lostRole;
  const current = await loadChangeOrRefuse(store.db, change.id);
  if (current.status.stoppedBy) return `${current.status.stoppedBy} stopped it.`;
  if ((await loadFreezesBlockingRequest(store.db, change.request, clock.now())).length > 0)
    return 'Storage changes have been frozen.';
  const lock = await lockForbiddingPlan(store.db, dependenciesOfNextCalls(current));
  return lock && `${lock.name} has been locked.`;
}

/** A slow HID can keep a change of many calls going for minutes. This says when its last checks no longer hold. */
function ageingChecks(pipeline: PipelineServices, change: Change): () => Promise<string | undefined> {
  const { clock } = pipeline;
  const begunAt = clock.monotonic();
  let rolesCheckedAt = begunAt;
  return async () => {
    if (clock.monotonic() - rolesCheckedAt >= ROLES_HOLD_FOR) {
      const lostRole = whyNot(await recheckRoles(pipeline, change, 'current'));
      if (lostRole) return lostRole;
      rolesCheckedAt = clock.monotonic();
    }
    return clock.monotonic() - begunAt >= TARGET_HOLDS_FOR ? CHECKS_TOO_OLD : undefined;
  };
}

/** No other process knows what HID answered, so it is recorded even without the lease, or after a database restart. */
async function recordWriteResult(
  pipeline: PipelineServices,
  id: string,
  position: number,
  result: WriteResult,
): Promise<void> {
  const { clock } = pipeline;
  const store = pipeline.store.fenced(undefined);
  let notedAt: number | undefined;
  for (let waited = 0; ; waited += SECOND) {
    try {
      return await editChange({ ...pipeline, store }, id, async (editor) => {
        // A commit whose reply was lost may have taken effect.
        if (notedAt !== undefined && (await wasRecorded(editor, notedAt))) return;
        await applyWriteResult(editor, position, result);
        notedAt = editor.now;
      });
    } catch (error) {
      if (waited >= WAIT_FOR_DATABASE) throw error;
      await clock.sleep(SECOND);
    }
  }
}

async function wasRecorded({ tx, change }: ChangeEditor, at: number): Promise<boolean> {
  const noted = await tx
    .selectFrom('audit')
    .select('seq')
    .where((row) => row.and({ change_id: change.id, event: 'sent', at }))
    .executeTakeFirst();
  return noted !== undefined;
}

async function applyWriteResult(editor: ChangeEditor, position: number, result: WriteResult): Promise<void> {
  const step = editor.change.steps[position];
  if (!step) return;
  const jobId = result.kind === 'job' ? result.job.id : undefined;
  const causes = result instanceof Error ? [result.message] : [];
  const states = {
    job: 'running',
    done: 'succeeded',
    refused: 'failed',
    'never sent': 'not sent',
    'outcome unknown': 'lost',
  } as const;
  const unanswered = !step.jobId && ['sending', 'lost', 'outcome unknown'].includes(step.state);
  // A process that wakes to find its call timed out knows no more than the one that took over.
  if (unanswered && (step.state === 'sending' || result.kind !== 'outcome unknown')) {
    await editor.moveStep(step, { state: states[result.kind], jobId, findings: { causes, lostAt: editor.now } });
    if (editor.change.state === 'outcome unknown') await editor.move('running');
  }
  await editor.record('sent', { detail: { call: step.call.title, result: result.kind, jobId, causes } });
}

/** Picks up a change that was being sent when the process died. Whatever had not left by then never will. */
export function recoverInterruptedSend(pipeline: PipelineServices, change: Change): Promise<void> {
  return finishSending(pipeline, change, 'Not sent, because hidbot was interrupted first.');
}

/** Without `whyUnsent`, the calls that have not left go on waiting. */
async function finishSending(pipeline: PipelineServices, change: Change, whyUnsent: string | undefined): Promise<void> {
  const finished = await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    if (whyUnsent) await editor.dropSteps(stepsOfCurrentStage(editor.change), { causes: [whyUnsent] });
    for (const step of editor.change.steps.filter(({ state }) => state === 'sending')) {
      const causes = ['hidbot was interrupted before HID had answered.'];
      await editor.moveStep(step, { state: 'lost', findings: { causes, lostAt: editor.now } });
    }
    if (!editor.change.steps.some(isUnfinishedStep)) return editor.change;

    await editor.move('running');
    const [jobId, ...more] = stepsOfCurrentStage(editor.change).flatMap((step) => step.jobId ?? []);
    const started =
      jobId && more.length === 0 ? richText`job ${inlineCode(jobId)}` : countWithNoun(more.length + 1, 'job');
    const priority = currentStageNumber(change) > 0 ? 'progress' : 'decision';
    if (jobId) await editor.reply({ title: richText`HID has started ${started}.`, parts: [] }, priority);
    return undefined;
  });
  if (finished) await finishStage(pipeline, finished);
}
