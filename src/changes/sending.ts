import { MINUTE, SECOND } from '../basics/clock.ts';
import { Refusal } from '../basics/refusal.ts';
import { code, joinText, plain, say } from '../basics/text.ts';
import { count } from '../basics/words.ts';
import type { WriteResult } from '../hid/client.ts';
import type { Change } from './change.ts';
import { conclude, isOpen } from './conclusion.ts';
import type { Entry } from './entry.ts';
import { freezesOver } from './freeze.ts';
import { loadChange } from './ledger.ts';
import { lockAgainst } from './locks.ts';
import { edit, editIf, type Pipeline, type Shift } from './pipeline.ts';
import { type Check, checkRoles } from './preflight.ts';

// Asking Slack about everyone before each of fifty calls would run into its rate limit.
const ROLES_HOLD_FOR = 10 * SECOND;
// A plan that is partly carried out cannot be made again to compare, so its one check has to last.
const TARGET_HOLDS_FOR = 2 * MINUTE;
const WAIT_FOR_DATABASE = 20 * SECOND;

/**
 * Sends each of the change's calls once. A step is committed as `sending` before its call leaves (the first, by the
 * caller), and nothing moves a step back, so no crash or race can repeat one.
 */
export async function send(pipeline: Shift, change: Change): Promise<void> {
  const checksHaveAged = ageingChecks(pipeline, change);
  for (const step of change.steps) {
    const reason = step.position > 0 && ((await checksHaveAged()) ?? (await stopAgainst(pipeline, change)));
    if (reason) return finishSending(pipeline, change, `Not sent. ${reason}`);

    const mine =
      step.position === 0 ||
      (await editIf(pipeline, change, (entry) => entry.moveStep(step, { state: 'sending', sentAt: entry.now })));
    if (!mine) break;

    // A call can wait for a connection or a sign-in, so this runs when nothing else is left to wait for.
    const result = await pipeline.hid.write(step.call.write, async () => {
      const stop = await stopAgainst(pipeline, change);
      if (stop) throw new Refusal(stop);
      await pipeline.lease.keep();
    });
    pipeline.log.info({ change: change.id, step: step.position, result: result.kind }, 'Sent to HID');
    await handIn(pipeline, change.id, step.position, result);
    // Whatever went wrong with this call was not in the plan, and may hold for the rest too.
    if (result instanceof Error) break;
  }
  await finishSending(pipeline, change, 'Not sent, because an earlier call did not get through.');
}

function whyNot(check: Check): string | undefined {
  if (check.found === 'as planned') return undefined;
  return plain(check.found === 'doubt' ? check.reason : joinText(check.reasons, ' '));
}

/** The unlink, freeze, lock or withdrawal that forbids the change's next call, if there is one. */
async function stopAgainst(pipeline: Pipeline, change: Change): Promise<string | undefined> {
  const { store, clock } = pipeline;
  // Links are always read from the database, and the rest of a role is recent enough from the last checks.
  const lostRole = whyNot(await checkRoles(pipeline, change, 'recent'));
  if (lostRole) return lostRole;
  const { stoppedBy } = (await loadChange(store.db, change.id)).status;
  if (stoppedBy) return `${stoppedBy} stopped it.`;
  if ((await freezesOver(store.db, change.request, clock.now())).length > 0) return 'Storage changes have been frozen.';
  const lock = await lockAgainst(store.db, change.request.plan);
  return lock && `${lock.name} has been locked.`;
}

/** A slow HID can keep a change of many calls going for minutes. This says when its last checks no longer hold. */
function ageingChecks(pipeline: Pipeline, change: Change): () => Promise<string | undefined> {
  const { clock } = pipeline;
  const begunAt = clock.monotonic();
  let rolesCheckedAt = begunAt;
  return async () => {
    if (clock.monotonic() - rolesCheckedAt >= ROLES_HOLD_FOR) {
      const lostRole = whyNot(await checkRoles(pipeline, change, 'current'));
      if (lostRole) return lostRole;
      rolesCheckedAt = clock.monotonic();
    }
    return clock.monotonic() - begunAt >= TARGET_HOLDS_FOR
      ? 'HID was so slow that the last checks are too old.'
      : undefined;
  };
}

/** No other process knows what HID answered, so it is recorded even without the lease, or after a database restart. */
async function handIn(pipeline: Pipeline, id: string, position: number, result: WriteResult): Promise<void> {
  const { clock } = pipeline;
  const store = pipeline.store.fenced(undefined);
  let notedAt: number | undefined;
  for (let waited = 0; ; waited += SECOND) {
    try {
      return await edit({ ...pipeline, store }, id, async (entry) => {
        // A commit whose reply was lost may have taken effect.
        if (notedAt !== undefined && (await wasNoted(entry, notedAt))) return;
        await noteResult(entry, position, result);
        notedAt = entry.now;
      });
    } catch (error) {
      if (waited >= WAIT_FOR_DATABASE) throw error;
      await clock.sleep(SECOND);
    }
  }
}

async function wasNoted({ tx, change }: Entry, at: number): Promise<boolean> {
  const noted = await tx
    .selectFrom('audit')
    .select('seq')
    .where((row) => row.and({ change_id: change.id, event: 'sent', at }))
    .executeTakeFirst();
  return noted !== undefined;
}

async function noteResult(entry: Entry, position: number, result: WriteResult): Promise<void> {
  const step = entry.change.steps[position];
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
    await entry.moveStep(step, { state: states[result.kind], jobId, findings: { causes, lostAt: entry.now } });
    if (entry.change.state === 'outcome unknown') await entry.move('running');
  }
  await entry.record('sent', { detail: { call: step.call.title, result: result.kind, jobId, causes } });
}

/** Picks up a change that was being sent when the process died. Whatever had not left by then never will. */
export function recover(pipeline: Pipeline, change: Change): Promise<void> {
  return finishSending(pipeline, change, 'Not sent, because hidbot was interrupted first.');
}

async function finishSending(pipeline: Pipeline, change: Change, whyUnsent: string): Promise<void> {
  const finished = await editIf(pipeline, change, async (entry) => {
    for (const step of entry.change.steps) {
      if (step.state === 'waiting')
        await entry.moveStep(step, { state: 'not sent', findings: { causes: [whyUnsent] } });
      if (step.state === 'sending') {
        const causes = ['hidbot was interrupted before HID had answered.'];
        await entry.moveStep(step, { state: 'lost', findings: { causes, lostAt: entry.now } });
      }
    }
    if (!entry.change.steps.some(isOpen)) return entry.change;

    await entry.move('running');
    const [jobId, ...more] = entry.change.steps.flatMap((step) => step.jobId ?? []);
    const started = jobId && more.length === 0 ? say`job ${code(jobId)}` : count(more.length + 1, 'job');
    if (jobId) await entry.reply({ title: say`HID has started ${started}.`, parts: [] });
    return undefined;
  });
  if (finished) await conclude(pipeline, finished);
}
