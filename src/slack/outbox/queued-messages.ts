import type { Selectable } from 'kysely';
import { type Clock, MAX_CLOCK_SKEW_MS } from '../../runtime/clock.ts';
import { randomId } from '../../runtime/ids.ts';
import { soundRows } from '../../store/readable-rows.ts';
import type { ReadOnlyDb, Store } from '../../store/store.ts';
import type { Tables } from '../../store/tables.ts';

/** A card or a thread reply that Slack does not yet show as it should. */
export type QueuedMessage = Selectable<Tables['outbox']> & { thread_ts: string | null };

export const nextDeliveryStep = ({ ts, doubted_at }: QueuedMessage): 'edit' | 'search' | 'post' =>
  ts !== null ? 'edit' : doubted_at !== null ? 'search' : 'post';

/** Whether it goes to a DM on behalf of another channel. A copy is never copied again. */
export const isDmCopy = ({ channel, audience }: QueuedMessage): boolean => channel !== audience;

/** Whether it is no reply in a thread, and is not yet known to be in Slack. A notice counts as a card. */
export const isUnpostedCard = ({ card_seq, ts }: QueuedMessage): boolean => card_seq === null && ts === null;

/** After so many failures a message goes in the plain layout, and after so many more by DM, leaving a placeholder. */
export const FAILURES_BEFORE_FALLBACK = { plain: 2, copy: 3 };

/** Whether Slack has refused it in every layout. */
export const needsPlaceholder = ({ failures }: QueuedMessage): boolean => failures >= FAILURES_BEFORE_FALLBACK.copy;

export const sequenceNumberOfCard = ({ card_seq, seq }: QueuedMessage): number => card_seq ?? seq;

export function parseCardSubject({ subject }: Pick<QueuedMessage, 'subject'>): { kind: string; id: string } {
  const [kind = '', id = ''] = subject.split(':');
  return { kind, id };
}

/** Whether it is the card of a request, on which approvers need to find their buttons. */
export async function isAwaitingApproval(db: ReadOnlyDb, queued: QueuedMessage): Promise<boolean> {
  const { kind, id } = parseCardSubject(queued);
  if (kind !== 'change' || queued.card_seq !== null) return false;
  const change = await db.selectFrom('changes').select('state').where('id', '=', id).executeTakeFirst();
  return change?.state === 'awaiting approval';
}

/** One person's DM can have the copies of many changes waiting, and nothing of a change shows until its card does. */
const isUnpostedCopyOfCard = (queued: QueuedMessage): boolean => isDmCopy(queued) && isUnpostedCard(queued);

/** Everything that is waiting, most urgent first. A reply waits for its card, and for the replies before it. */
export async function loadWaitingMessages(db: ReadOnlyDb): Promise<QueuedMessage[]> {
  const due = await db
    .selectFrom('outbox')
    .leftJoin('outbox as card', 'card.seq', 'outbox.card_seq')
    .selectAll('outbox')
    .select('card.ts as thread_ts')
    .where('outbox.due_at', 'is not', null)
    .orderBy('outbox.seq')
    .execute();
  const queuedMessages = soundRows(due);
  const threads = new Set<number>();
  const first = (card: number): boolean => !threads.has(card) && Boolean(threads.add(card));
  return queuedMessages
    .filter(({ card_seq, thread_ts }) => card_seq === null || (thread_ts !== null && first(card_seq)))
    .map((queued) => (queued.unthreaded ? { ...queued, thread_ts: null } : queued))
    .sort((a, b) => a.priority - b.priority || Number(isUnpostedCopyOfCard(b)) - Number(isUnpostedCopyOfCard(a)));
}

export async function updateQueuedMessage(
  store: Store,
  queued: QueuedMessage,
  changes: Partial<Omit<QueuedMessage, 'seq' | 'thread_ts'>>,
): Promise<boolean> {
  const result = await store.quietly((tx) =>
    tx.updateTable('outbox').set(changes).where('seq', '=', queued.seq).executeTakeFirstOrThrow(),
  );
  return result.numUpdatedRows > 0;
}

/** Records that Slack shows the message. If its subject moved while it was on its way, it stays due. */
export async function markDelivered(
  { store, clock }: { store: Store; clock: Clock },
  queued: QueuedMessage,
  ts: string,
  againAt: number | null = null,
): Promise<void> {
  await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set((row) => ({
        ts,
        posted_at: queued.posted_at ?? (needsPlaceholder(queued) ? null : clock.now()),
        doubted_at: againAt === null ? null : queued.doubted_at,
        attempts: 0,
        failures: 0,
        held: 0,
        reported: 0,
        due_at: row.case().when('revision', '=', queued.revision).then(againAt).else(row.lit(0)).end(),
      }))
      .where('seq', '=', queued.seq)
      .execute(),
  );
}

export async function markCardDue(store: Store, { card_seq }: QueuedMessage): Promise<void> {
  await store.quietly((tx) => tx.updateTable('outbox').set({ due_at: 0 }).where('seq', '=', card_seq).execute());
}

/** Has the message's card posted anew, followed by the last reply that its old thread had. */
export async function queueCardRepost(store: Store, queued: QueuedMessage): Promise<void> {
  const card = sequenceNumberOfCard(queued);
  const again = () => ({ ts: null, tag: randomId(), due_at: 0, doubted_at: null, held: 0 });
  await store.quietly(async (tx) => {
    const replies = tx.selectFrom('outbox').select('seq').where('card_seq', '=', card).where('unthreaded', '=', 0);
    const last = await replies.orderBy('seq', 'desc').executeTakeFirst();
    for (const seq of last ? [card, last.seq] : [card])
      await tx.updateTable('outbox').set(again()).where('seq', '=', seq).execute();
  });
}

/** Gives up on the message, and on any replies that wait for it. A card gets another try when its subject next moves. */
export async function abandonMessage(store: Store, queued: QueuedMessage): Promise<void> {
  await store.quietly(async (tx) => {
    await tx
      .updateTable('outbox')
      .set((row) => ({
        due_at: row.case().when('revision', '=', queued.revision).then(null).else(row.lit(0)).end(),
        attempts: 0,
        failures: 0,
      }))
      .where('seq', '=', queued.seq)
      .execute();
    if (queued.ts === null)
      await tx.updateTable('outbox').set({ due_at: null }).where('card_seq', '=', queued.seq).execute();
  });
}

/** Removes a message that was never posted, with its replies. */
export async function deleteUnpostedMessage(store: Store, { seq }: QueuedMessage): Promise<void> {
  await store.quietly((tx) =>
    tx
      .deleteFrom('outbox')
      .where((row) => row.or([row('seq', '=', seq), row('card_seq', '=', seq)]))
      .execute(),
  );
}

/** For a process that was replaced while its post was on its way. False if the message has been posted by another. */
export function recordPostAfterLeaseLoss(store: Store, queued: QueuedMessage, ts: string): Promise<boolean> {
  return store.fenced(undefined).transact(async (tx) => {
    const row = await tx
      .selectFrom('outbox')
      .select(['ts', 'doubted_at'])
      .where('seq', '=', queued.seq)
      .where('tag', '=', queued.tag)
      .executeTakeFirst();
    if (row?.ts !== null || row.doubted_at !== queued.doubted_at) return row?.ts === ts;
    // The new holder of the lease may have just looked for this post in vain, and be about to repeat it.
    await tx.updateTable('outbox').set({ ts, doubted_at: null, due_at: 0 }).where('seq', '=', queued.seq).execute();
    return true;
  });
}

/** Has a card drawn again, as a replaced process's late edit may have covered a newer one. */
export async function queueRedrawAfterLateEdit(store: Store, { seq }: QueuedMessage): Promise<void> {
  await store.fenced(undefined).transact((tx) =>
    tx
      .updateTable('outbox')
      .set((row) => ({ due_at: 0, revision: row('revision', '+', 1) }))
      .where('seq', '=', seq)
      .execute(),
  );
}

export async function loadFallbackRecipientOf(db: ReadOnlyDb, queued: QueuedMessage): Promise<string | undefined> {
  const card = await db
    .selectFrom('outbox')
    .select('fallback_person')
    .where('seq', '=', sequenceNumberOfCard(queued))
    .executeTakeFirst();
  return card?.fallback_person ?? undefined;
}

export async function recordWhenMessagesWereQueued(store: Store, now: number): Promise<void> {
  await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ queued_at: now })
      .where('due_at', 'is not', null)
      .where((row) => row.or([row('queued_at', 'is', null), row('queued_at', '>', now + MAX_CLOCK_SKEW_MS)]))
      .execute(),
  );
}
