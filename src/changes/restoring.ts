import { mention, say } from '../basics/text.ts';
import type { Db } from '../store/store.ts';
import { BOT, record } from './audit.ts';
import type { Change } from './change.ts';
import { type Actor, actedBy, requireApprover, requireState, TooLate } from './decisions.ts';
import { TOO_LATE_AFTER } from './departure.ts';
import { Entry } from './entry.ts';
import { changesFrom, loadChange } from './ledger.ts';
import { edit, type Pipeline } from './pipeline.ts';

// A backup knows nothing of what came after it, so a change that is pending in one may since have been stopped, or run.

const MAY_BE_OVER =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

/** Marks a database as a copy, so that the bot holds back its pending changes when it first starts on it. */
export async function markAsRestored(db: Db): Promise<void> {
  await db.updateTable('gate').set({ restored: 1 }).execute();
  // The lease in a copy is that of a process which is working on the original.
  await db.updateTable('lease').set({ term: '', until: 0 }).execute();
}

/** Must run before any background work does. */
export async function holdRestoredChanges({
  store,
  clock,
  policy,
}: Pick<Pipeline, 'store' | 'clock' | 'policy'>): Promise<void> {
  const isMarked = async (db: Db) =>
    (await db.selectFrom('gate').select('restored').executeTakeFirstOrThrow()).restored === 1;
  if (!(await isMarked(store.db))) return;
  await store.transact(async (tx) => {
    if (!(await isMarked(tx))) return;
    const now = clock.now();
    await record(tx, now, { event: 'restored', actor: BOT, summary: 'The database was restored from a backup' });
    const pending = tx.selectFrom('changes').select('id').where('state', 'in', ['awaiting approval', 'ready']);
    for (const change of await changesFrom(tx, pending)) {
      const entry = new Entry(tx, change, now);
      const { plan, runAt, requester } = change.request;
      // An approval that is yet to come is itself a person's word, and a freeze or a lock sends nothing.
      if (change.state === 'awaiting approval' || plan.isStop) {
        await entry.amend({ note: MAY_BE_OVER }, change.dueAt);
        continue;
      }
      const expiresAt = runAt === undefined ? now + policy.ttl : runAt + TOO_LATE_AFTER;
      const note = `${MAY_BE_OVER} Nothing will be sent unless someone presses Confirm again.`;
      await entry.amend({ restored: true, note, expiresAt }, expiresAt);
      await entry.record('held after a restore');
      if (expiresAt > now) await entry.reply({ title: say`${mention(requester.id)} ${note}`, parts: [] });
    }
    await tx.updateTable('gate').set({ restored: 0 }).execute();
  });
}

/** Releases a held change. One that needed approval needs it again: an approver may be who stopped it. */
export async function confirmAgain(pipeline: Pipeline, id: string, actor: Actor): Promise<Change> {
  const change = await loadChange(pipeline.store.db, id);
  const { approvals, roles, runAt } = change.request;
  if (approvals > 0) await requireApprover(pipeline, change, actor, 'approve');
  else await pipeline.access.require(actor.standing, { roles }, 'confirm this change');
  return edit(pipeline, id, async (entry) => {
    requireState(entry, 'ready');
    if (!entry.change.status.restored) throw new TooLate('It has already been confirmed again.');
    await entry.amend({ restored: undefined, note: undefined }, runAt ?? entry.now);
    await entry.record('confirmed again', actedBy(actor));
    await entry.reply({ title: `${actor.standing.person.name} confirmed it again.`, parts: [] });
    return entry.change;
  });
}
