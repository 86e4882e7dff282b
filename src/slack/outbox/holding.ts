import { incidentsOn } from '../../alerts/incidents.ts';
import { allSubscriptions } from '../../alerts/subscriptions.ts';
import { DAY, SECOND } from '../../basics/clock.ts';
import { loadChange } from '../../changes/ledger.ts';
import { closureSubject, forgetClosure } from '../../store/cards.ts';
import type { Db } from '../../store/store.ts';
import { stateOfCopy } from './copies.ts';
import { type Courier, LONGEST_PAUSE } from './courier.ts';
import { abandon, discard, type Letter, subjectParts } from './letters.ts';

/** Archived channels would otherwise be tried for ever, and slow the tries of those that will open. */
const KEEP_MISSED_NEWS = 30 * DAY;

/** Keeps the letter until its channel opens. One try in each pause stands for all that the channel has waiting. */
export async function hold({ store, clock }: Courier, letter: Letter, error: string): Promise<void> {
  const due_at = clock.now() + LONGEST_PAUSE;
  await store.quietly(async (tx) => {
    if (letter.held) {
      // A little sooner than this letter, so that one which Slack refuses for its own sake does not keep the turn.
      await tx
        .updateTable('outbox')
        .set({ due_at: due_at - SECOND, attempts: 1 })
        .where('due_at', 'is not', null)
        .where('channel', '=', letter.channel)
        .where('held', '=', 1)
        .execute();
    }
    await tx
      .updateTable('outbox')
      .set({ held: 1, due_at, attempts: 1, failures: 0, last_error: error })
      .where('seq', '=', letter.seq)
      .execute();
  });
}

/** Drops a held letter that its channel no longer needs, and says whether it did. */
export async function dropIfOutdated({ store, clock }: Courier, letter: Letter): Promise<boolean> {
  const { db } = store;
  const { kind, id } = subjectParts(letter);
  if (letter.ts !== null || letter.card_seq !== null) {
    if (clock.now() - (letter.queued_at ?? Infinity) < KEEP_MISSED_NEWS) return false;
    await abandon(store, letter);
  } else if (letter.doubted_at !== null || kind === 'notice') return false;
  else if (kind === 'alert') {
    if (await isStillFiringFor(db, id, letter.audience)) return false;
    await abandon(store, letter);
  } else {
    // The copy is the change's card now. Only approvers still need one in the channel.
    if ((await stateOfCopy(db, letter)) !== 'shown' || (await loadChange(db, id)).state === 'awaiting approval')
      return false;
    await discard(store, letter);
  }
  return true;
}

export async function isStillFiringFor(db: Db, cardId: string, channel: string): Promise<boolean> {
  const subscribed = (await allSubscriptions(db)).some((each) => each.channel === channel);
  return subscribed && (await incidentsOn(db, cardId)).some(({ resolvedAt }) => resolvedAt === undefined);
}

/** Makes all that was held for a channel due, now that it has taken a message. */
export async function release(courier: Courier, channel: string): Promise<void> {
  const { store } = courier;
  const rows = store.db.selectFrom('outbox').selectAll();
  const held = await rows
    .where('due_at', 'is not', null)
    .where('channel', '=', channel)
    .where('held', '=', 1)
    .execute();
  if (held.length === 0 && !(await rows.where('subject', '=', closureSubject(channel)).executeTakeFirst())) return;
  for (const row of held) await dropIfOutdated(courier, { ...row, thread_ts: null });
  await store.quietly(async (tx) => {
    await forgetClosure(tx, channel);
    await tx
      .updateTable('outbox')
      .set({ held: 0, due_at: 0, attempts: 0 })
      .where('due_at', 'is not', null)
      .where('channel', '=', channel)
      .where('held', '=', 1)
      .execute();
  });
}
