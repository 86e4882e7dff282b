import { loadIncidentsOnCard } from '../../alerts/incidents.ts';
import { loadSubscriptions } from '../../alerts/subscriptions.ts';
import { SECOND } from '../../runtime/clock.ts';
import { closedChannelNoticeSubject, forgetClosedChannelNotice } from '../../store/outbox-queue.ts';
import { KEEP_HELD_REPLIES_AND_EDITS_MS } from '../../store/retention.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { loadDmCopyState } from './dm-copies.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  abandonMessage,
  deleteUnpostedMessage,
  isAwaitingApproval,
  isUnpostedCard,
  parseCardSubject,
  type QueuedMessage,
} from './queued-messages.ts';
import { MAX_RETRY_PAUSE_MS } from './retry-policy.ts';

/** Keeps the message until its channel opens. One try in each pause stands for all that the channel has waiting. */
export async function holdUntilChannelOpens(
  { store, clock }: OutboxServices,
  queued: QueuedMessage,
  error: string,
): Promise<void> {
  const due_at = clock.now() + MAX_RETRY_PAUSE_MS;
  await store.quietly(async (tx) => {
    if (queued.held) {
      // A little sooner than this message, so that one which Slack refuses for its own sake does not keep the turn.
      await tx
        .updateTable('outbox')
        .set({ due_at: due_at - SECOND, attempts: 1 })
        .where('due_at', 'is not', null)
        .where('channel', '=', queued.channel)
        .where('held', '=', 1)
        .execute();
    }
    await tx
      .updateTable('outbox')
      .set({ held: 1, due_at, attempts: 1, failures: 0, last_error: error })
      .where('seq', '=', queued.seq)
      .execute();
  });
}

/** Drops a held message that its channel no longer needs, and says whether it did. */
export async function dropHeldMessageIfOutdated(
  { store, clock }: OutboxServices,
  queued: QueuedMessage,
): Promise<boolean> {
  const { db } = store;
  const { kind, id } = parseCardSubject(queued);
  if (!isUnpostedCard(queued)) {
    if (clock.now() - (queued.queued_at ?? Infinity) < KEEP_HELD_REPLIES_AND_EDITS_MS) return false;
    await abandonMessage(store, queued);
  } else if (queued.doubted_at !== null || kind === 'notice') return false;
  else if (kind === 'alert') {
    if (await isAlertStillFiringIn(db, id, queued.audience)) return false;
    await abandonMessage(store, queued);
  } else {
    // The copy is the change's card now. Only approvers still need one in the channel.
    if ((await loadDmCopyState(db, queued)) !== 'shown' || (await isAwaitingApproval(db, queued))) return false;
    await deleteUnpostedMessage(store, queued);
  }
  return true;
}

export async function isAlertStillFiringIn(db: ReadOnlyDb, cardId: string, channel: string): Promise<boolean> {
  const subscribed = (await loadSubscriptions(db)).some((each) => each.channel === channel);
  return subscribed && (await loadIncidentsOnCard(db, cardId)).some(({ resolvedAt }) => resolvedAt === undefined);
}

/** Makes all that was held for a channel due, now that it has taken a message. */
export async function releaseHeldMessages(services: OutboxServices, channel: string): Promise<void> {
  const { store } = services;
  const held = await store.db
    .selectFrom('outbox')
    .selectAll()
    .where('due_at', 'is not', null)
    .where('channel', '=', channel)
    .where('held', '=', 1)
    .execute();
  const notice = store.db.selectFrom('outbox').select('seq').where('subject', '=', closedChannelNoticeSubject(channel));
  if (held.length === 0 && !(await notice.executeTakeFirst())) return;
  for (const row of held) await dropHeldMessageIfOutdated(services, { ...row, thread_ts: null });
  await store.quietly(async (tx) => {
    await forgetClosedChannelNotice(tx, channel);
    await tx
      .updateTable('outbox')
      .set({ held: 0, due_at: 0, attempts: 0 })
      .where('due_at', 'is not', null)
      .where('channel', '=', channel)
      .where('held', '=', 1)
      .execute();
  });
}
