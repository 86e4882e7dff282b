import { HOUR, MINUTE, SECOND } from '../basics/clock.ts';
import { type Part, paragraph } from '../basics/document.ts';
import { joinText, say, type Text, time } from '../basics/text.ts';
import type { Change } from './change.ts';
import { endUnsent } from './conclusion.ts';
import type { Entry } from './entry.ts';
import { describeFreeze, freezesOver } from './freeze.ts';
import { describeLock, lockAgainst } from './locks.ts';
import { editIf, type Pipeline, type Shift } from './pipeline.ts';
import { preflight } from './preflight.ts';
import { send } from './sending.ts';

const LOOK_AGAIN_AFTER = 2 * SECOND;
const RETRY_CHECKS_AFTER = 10 * SECOND;
const GIVE_UP_CHECKS_AFTER = 2 * MINUTE;
/** Nobody is watching for a change that is this far past its time. */
export const TOO_LATE_AFTER = HOUR;

/** Takes a ready change through its last checks and, if it passes them, on to HID. */
export async function depart(pipeline: Shift, change: Change): Promise<void> {
  const { plan, runAt = 0 } = change.request;
  if (plan.isStop && runAt <= pipeline.clock.now())
    return editIf(pipeline, change, (entry) => applyToRecords(pipeline, entry));
  if (!(await editIf(pipeline, change, cleared))) return;

  const check = await preflight(pipeline, change);
  const submitting = await editIf(pipeline, change, async (entry) => {
    if (check.found === 'differences') {
      const parts = [paragraph(joinText(check.reasons, '\n'))];
      await endUnsent(entry, 'stale', 'Things have changed since the plan was made', parts);
    } else if (check.found === 'doubt') {
      await waitOutDoubt(entry, check.reason);
    } else if (await cleared(entry)) {
      const [first] = entry.change.steps;
      if (!first) return void (await applyToRecords(pipeline, entry));
      await entry.move('submitting', { dueAt: entry.now });
      // In a transaction of its own, it would wait for its turn, and an interruption meanwhile would fail the change.
      await entry.moveStep(first, { state: 'sending', sentAt: entry.now });
      return entry.change;
    }
    return undefined;
  });
  if (submitting) await send(pipeline, submitting);
}

/** Carries out a ready change that alters only the bot's own records. */
export async function applyToRecords({ planner }: Pick<Pipeline, 'planner'>, entry: Entry): Promise<void> {
  await entry.move('submitting');
  await planner.apply(entry.tx, entry.change.request);
  await entry.move('succeeded');
}

/** Whether the change may go now. If not, it is left waiting with the reason on its card, or ended. */
async function cleared(entry: Entry): Promise<boolean> {
  const { tx, now, change } = entry;
  const { runAt, plan } = change.request;
  const wait = (note: Text | undefined, until: number, queuedSince?: number) =>
    entry.amend({ note, doubtSince: undefined, queuedSince }, until).then(() => false);
  const end = (...how: [state: 'stale' | 'expired', why: Text, parts?: Part[]]) =>
    endUnsent(entry, ...how).then(() => false);

  const { restored, expiresAt = 0, note, queuedSince = now } = change.status;
  if (restored)
    return now < expiresAt ? wait(note, expiresAt) : end('expired', 'It was not confirmed again after the restore');
  if (runAt !== undefined && runAt > now) return wait(undefined, runAt);

  const wantedAt = runAt ?? change.dueAt ?? now;
  if (now - wantedAt >= TOO_LATE_AFTER)
    return end('expired', say`It could not start within an hour of ${time(wantedAt)}`);
  const lock = await lockAgainst(tx, plan);
  if (lock) return end('stale', `${lock.name} has been locked`, [paragraph(say`Locked ${describeLock(lock)}`)]);

  const [freeze] = await freezesOver(tx, change.request, now);
  if (freeze) {
    await releaseResources(entry);
    return wait(
      say`Waiting. ${describeFreeze(freeze, now)}`,
      Math.min(freeze.until, (runAt ?? Infinity) + TOO_LATE_AFTER),
    );
  }
  const rival = await claimResources(entry);
  if (!rival) return true;
  if (now - queuedSince >= TOO_LATE_AFTER) return end('expired', `It waited an hour for ${rival}`);
  return wait(`Waiting for ${rival}.`, now + LOOK_AGAIN_AFTER, Math.min(queuedSince, now));
}

async function releaseResources({ tx, change }: Entry): Promise<void> {
  await tx.deleteFrom('resource_claims').where('change_id', '=', change.id).execute();
}

/** Claims all of the change's resources, or none, so that two changes cannot each hold what the other needs. */
async function claimResources(entry: Entry): Promise<string | undefined> {
  const { tx, change } = entry;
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
  const rival = await tx
    .selectFrom(tx.selectFrom('resource_claims').select(['resource', 'change_id']).unionAll(inUse).as('held'))
    .selectAll()
    .where('resource', 'in', resources)
    .where('change_id', '!=', change.id)
    .executeTakeFirst();
  if (!rival) return undefined;
  await releaseResources(entry);
  return `change ${rival.change_id}, which is acting on ${rival.resource}`;
}

async function waitOutDoubt(entry: Entry, reason: Text): Promise<void> {
  const doubtSince = Math.min(entry.change.status.doubtSince ?? entry.now, entry.now);
  if (entry.now - doubtSince >= GIVE_UP_CHECKS_AFTER) {
    return endUnsent(entry, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = say`Nothing has been sent: the last checks could not be made, and will be tried again. ${reason}`;
  await entry.amend({ note, doubtSince }, entry.now + RETRY_CHECKS_AFTER);
}
