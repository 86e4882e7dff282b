import { Denial } from '../access/access.ts';
import { roleTitles, type Standing } from '../access/standing.ts';
import type { Person } from '../access/workspace.ts';
import { paragraph } from '../basics/document.ts';
import { Refusal } from '../basics/refusal.ts';
import { mention, say, time } from '../basics/text.ts';
import { count, quoted, sameWord } from '../basics/words.ts';
import { addCard } from '../store/cards.ts';
import { approversOf, type Change, type Decision } from './change.ts';
import { applyToRecords } from './departure.ts';
import type { Entry } from './entry.ts';
import { requireNoFreeze } from './freeze.ts';
import { loadChange } from './ledger.ts';
import { edit, type Pipeline } from './pipeline.ts';
import { hiddenFromRequester } from './proposal.ts';
import type { State } from './states.ts';

/** Someone acting on a change, with their roles as just checked. */
export interface Actor {
  standing: Standing;
  channel: string;
}

const personOf = ({ standing: { person } }: Actor): Person => ({ id: person.id, name: person.name });
export const actedBy = (actor: Actor) => ({ by: personOf(actor), channel: actor.channel });

/** A click that came after the change had moved on. Often it is the second of a double click. */
export class TooLate extends Refusal {}

export function requireState({ change, now }: Entry, ...states: State[]): void {
  const { state, status, request } = change;
  // The runner may not have noticed the expiry yet.
  const lapsed = (state === 'planned' || state === 'awaiting approval') && now >= (status.expiresAt ?? Infinity);
  if (lapsed || !states.includes(state)) {
    throw new TooLate(
      `Nothing was done: ${quoted(request.plan.title)} is already ${STANDS[lapsed ? 'expired' : state]}.`,
    );
  }
}

const STANDS: Record<State, string> = {
  planned: 'planned, and not yet confirmed',
  'awaiting approval': 'awaiting approval',
  ready: 'agreed',
  submitting: 'running',
  running: 'running',
  succeeded: 'done',
  'partly succeeded': 'over, and partly succeeded',
  failed: 'over, and failed',
  'outcome unknown': 'sent, with its outcome unknown',
  cancelled: 'cancelled',
  rejected: 'rejected',
  expired: 'expired',
  stale: 'over, as its plan went stale',
};

export function requireRequester(change: Change, actor: Actor, deed: string): void {
  const { requester } = change.request;
  if (actor.standing.person.id !== requester.id)
    throw new Denial(`Only ${requester.name}, who asked for it, can ${deed}.`);
}

const MOST_PENDING = 100;

async function requireRoomFor({ tx, change }: Entry): Promise<void> {
  const pending = await tx
    .selectFrom('changes')
    .select('id')
    .where('state', 'in', ['awaiting approval', 'ready'])
    .where('requester_id', '=', change.request.requester.id)
    .execute();
  if (pending.length < MOST_PENDING) return;
  throw new Refusal(
    `You have reached the limit of ${MOST_PENDING} pending requests. Withdraw some, or wait for them to be decided.`,
  );
}

export async function confirm(pipeline: Pipeline, id: string, actor: Actor, typedName = ''): Promise<Change> {
  const planned = await loadChange(pipeline.store.db, id);
  const { roles, selfService, approvals, confirmByName, plan, runAt, askedIn, requester } = planned.request;
  requireRequester(planned, actor, 'confirm it');
  await pipeline.access.require(actor.standing, { roles, selfService }, 'make this change');
  if (confirmByName && !sameWord(typedName.trim(), plan.target)) {
    throw new Refusal(`Type ${quoted(plan.target)} to confirm.`, 'name');
  }
  const needsCopy = await hiddenFromRequester(pipeline, planned.request);

  return edit(pipeline, id, async (entry) => {
    requireState(entry, 'planned');
    const { now } = entry;
    if (runAt !== undefined && runAt <= now)
      throw new Refusal(say`Its time, ${time(runAt)}, has passed. Plan it again.`);
    await requireNoFreeze(entry.tx, entry.change.request, now);
    if (approvals > 0 || runAt !== undefined) await requireRoomFor(entry);
    await entry.confirm(actedBy(actor));
    if (needsCopy) await addCard(entry.tx, `change:${id}`, askedIn, 'decision', requester.id);
    if (approvals === 0) {
      await entry.move('ready', { dueAt: runAt ?? now });
      if (plan.isStop && runAt === undefined) await applyToRecords(pipeline, entry);
    } else {
      // An approval that came after the chosen time would run the change outside its window.
      const expiresAt = Math.min(now + pipeline.policy.ttl, runAt ?? Infinity);
      const halfWay = Math.round((now + expiresAt) / 2);
      await entry.move('awaiting approval', { status: { expiresAt }, dueAt: halfWay });
    }
    return entry.change;
  });
}

/**
 * Cancels a plan, or stops whatever of a change has not been sent. The requester needs no role for that, since it can
 * only prevent a change. Once it is confirmed, anyone who could approve it can stop it too.
 */
export async function cancel(
  pipeline: Pipeline,
  id: string,
  actor: Actor,
  from: State[] = ['planned', 'awaiting approval', 'ready', 'submitting'],
): Promise<Change> {
  const change = await loadChange(pipeline.store.db, id);
  const { requester, roles } = change.request;
  const { name } = personOf(actor);
  const own = actor.standing.person.id === requester.id;
  if (change.confirmedAt === undefined) requireRequester(change, actor, 'withdraw it');
  if (!own) await pipeline.access.require(actor.standing, { roles }, `stop what ${requester.name} asked for`);

  return edit(pipeline, id, async (entry) => {
    const { state, steps } = entry.change;
    const allSent = state === 'submitting' && !steps.some((step) => step.state === 'waiting');
    requireState(entry, ...from.filter((each) => each !== 'submitting' || !allSent));
    if (state === 'submitting') {
      await entry.amend(
        { stoppedBy: name, note: `${name} has stopped it. No further call will be sent.` },
        entry.change.dueAt,
      );
      await entry.record('stopped', actedBy(actor));
      return entry.change;
    }
    const verb = state === 'planned' ? 'Cancelled' : own ? 'Withdrawn' : 'Stopped';
    const ending = [paragraph(say`${verb} by ${name}, ${time(entry.now)}. Nothing was sent to HID.`)];
    await entry.move('cancelled', { ...actedBy(actor), status: { ending } });
    if (!own) await entry.reply({ title: say`${mention(requester.id)} ${name} stopped this change.`, parts: [] });
    return entry.change;
  });
}

/** Throws unless the person may approve or reject the change. */
export async function requireApprover(pipeline: Pipeline, change: Change, actor: Actor, verb: string): Promise<void> {
  const { roles, requester } = change.request;
  await pipeline.access.require(actor.standing, { roles }, `${verb} this change`);
  if (actor.standing.person.id !== requester.id) return;
  const instead = verb === 'approve' ? `It needs another ${roleTitles(roles)}.` : 'Withdraw it instead.';
  throw new Denial(`You cannot ${verb} your own request. ${instead}`);
}

async function decide(entry: Entry, actor: Actor, verdict: Decision['verdict']): Promise<void> {
  const person = personOf(actor);
  await entry.tx
    .insertInto('change_decisions')
    .values({
      change_id: entry.change.id,
      person_id: person.id,
      person_name: person.name,
      verdict,
      decided_at: entry.now,
    })
    .onConflict((conflict) =>
      conflict.columns(['change_id', 'person_id']).doUpdateSet({ verdict, decided_at: entry.now }),
    )
    .execute();
  const others = entry.change.decisions.filter((decision) => decision.person.id !== person.id);
  entry.change.decisions = [...others, { person, verdict, at: entry.now }];
}

export async function approve(pipeline: Pipeline, id: string, actor: Actor): Promise<Change> {
  await requireApprover(pipeline, await loadChange(pipeline.store.db, id), actor, 'approve');
  return edit(pipeline, id, async (entry) => {
    const { change } = entry;
    requireState(entry, 'awaiting approval');
    const missing = change.request.approvals - approversOf(change).length;
    if (approversOf(change).some((person) => person.id === actor.standing.person.id)) {
      throw new TooLate(`You have already approved this. It needs ${count(missing, 'more approval')}.`);
    }
    await decide(entry, actor, 'approved');
    await entry.record('approved', actedBy(actor));
    if (missing > 1) await entry.redraw('decision');
    else await entry.move('ready', { dueAt: change.request.runAt ?? entry.now });
    return change;
  });
}

export async function reject(pipeline: Pipeline, id: string, actor: Actor, reason: string): Promise<Change> {
  await requireApprover(pipeline, await loadChange(pipeline.store.db, id), actor, 'reject');
  if (reason.trim() === '') throw new Refusal('Give a reason, so that the requester knows what to do next.', 'reason');
  return edit(pipeline, id, async (entry) => {
    requireState(entry, 'awaiting approval');
    await decide(entry, actor, 'rejected');
    const ending = [paragraph(`Reason for rejecting: ${reason}`)];
    await entry.move('rejected', { ...actedBy(actor), status: { ending }, detail: { reason } });
    const title = say`${mention(entry.change.request.requester.id)} ${personOf(actor).name} rejected this request.`;
    await entry.reply({ title, parts: ending });
    return entry.change;
  });
}

/** For a change that ended under the first release, which did not note its place in the audit log. */
async function firstEnding({ tx, change }: Entry): Promise<number | undefined> {
  const entries = tx
    .selectFrom('audit')
    .select('seq')
    .where((row) => row.and({ change_id: change.id, event: 'outcome unknown' }));
  return (await entries.orderBy('seq').limit(1).executeTakeFirst())?.seq;
}

/** Looks again for what became of a change whose outcome is unknown. It sends HID nothing but reads. */
export async function checkAgain(pipeline: Pipeline, id: string, actor: Actor): Promise<Change> {
  const { roles, selfService } = (await loadChange(pipeline.store.db, id)).request;
  await pipeline.access.require(actor.standing, { roles, selfService }, 'check on this change');
  return edit(pipeline, id, async (entry) => {
    requireState(entry, 'outcome unknown');
    for (const step of entry.change.steps.filter(({ state }) => state === 'outcome unknown')) {
      await entry.moveStep(step, { state: step.jobId ? 'running' : 'lost', findings: { lostAt: entry.now } });
    }
    const endedSeq = entry.change.status.endedSeq ?? (await firstEnding(entry));
    await entry.move('running', {
      ...actedBy(actor),
      status: { note: 'Checking again.', endedSeq, slowNoticeAt: undefined },
      detail: { checkAgain: true },
    });
    return entry.change;
  });
}
