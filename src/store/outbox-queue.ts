import { randomId } from '../runtime/ids.ts';
import type { Document } from '../text/document.ts';
import { readRow } from './readable-rows.ts';
import type { ReadOnlyDb, Tx } from './store.ts';

/** What a card shows: a row's kind and id. */
export type CardSubject = `${'change' | 'alert'}:${string}`;

export interface ThreadReply extends Document {
  /** The label of a button that plans the opposite of the card's change. */
  undoLabel?: string | undefined;
  /** The time of which it gives notice. */
  announces?: number | undefined;
}

/** When Slack's budget is short, lower numbers go first. */
export const OUTBOX_PRIORITY = { decision: 0, alert: 1, progress: 2 };
type Priority = keyof typeof OUTBOX_PRIORITY;

export const newOutboxRowDefaults = (priority: Priority) => ({
  tag: randomId(),
  revision: 0,
  due_at: 0,
  priority: OUTBOX_PRIORITY[priority],
  attempts: 0,
  broadcast: 0,
});

export async function queueNewCard(
  tx: Tx,
  subject: CardSubject,
  channel: string,
  priority: Priority,
  fallbackPerson?: string,
): Promise<void> {
  await tx
    .insertInto('outbox')
    .values({ subject, audience: channel, channel, fallback_person: fallbackPerson, ...newOutboxRowDefaults(priority) })
    .execute();
}

/** Posts a message that will never change, in a channel or, given a person's id, in their DM. If the channel will not take it, it goes to `fallbackPerson`. */
export async function queueNotice(
  tx: Tx,
  channel: string,
  { title, parts, next }: Document & { next?: { label: string; line: string }[] },
  priority: Priority,
  fallbackPerson?: string,
): Promise<void> {
  const document = JSON.stringify({ title, parts, next });
  await tx
    .insertInto('outbox')
    .values({
      subject: `notice:${randomId()}`,
      audience: channel,
      channel,
      document,
      fallback_person: fallbackPerson,
      ...newOutboxRowDefaults(priority),
    })
    .execute();
}

/** Marks the subject's cards as out of date. However often that happens before they are sent, it makes one edit. */
export async function queueCardRedraws(tx: Tx, subject: CardSubject, priority: Priority): Promise<void> {
  const wanted = OUTBOX_PRIORITY[priority];
  await tx
    .updateTable('outbox')
    .set((row) => ({
      revision: row('revision', '+', 1),
      queued_at: row.case().when('due_at', 'is', null).then(null).else(row.ref('queued_at')).end(),
      // News goes at once, unless Slack is failing and the card is waiting to try again.
      due_at: row
        .case()
        .when('attempts', '=', 0)
        .then(row.lit(0))
        .else(row.fn.coalesce('due_at', row.lit(0)))
        .end(),
      priority: row
        .case()
        .when(row.and([row('due_at', 'is not', null), row('priority', '<', wanted)]))
        .then(row.ref('priority'))
        .else(wanted)
        .end(),
    }))
    .where('subject', '=', subject)
    .where('card_seq', 'is', null)
    .execute();
}

/**
 * Replies in the thread of each of the subject's cards, or of the one meant for `only`.
 * Progress that has not gone out yet is old news, and is dropped.
 */
export async function queueThreadReply(
  tx: Tx,
  subject: CardSubject,
  { broadcast, ...document }: ThreadReply & { broadcast?: boolean },
  priority: Priority,
  only?: string,
): Promise<void> {
  await tx
    .deleteFrom('outbox')
    .where('subject', '=', subject)
    .where('card_seq', 'is not', null)
    .where('priority', '=', OUTBOX_PRIORITY.progress)
    .where('ts', 'is', null)
    .where('doubted_at', 'is', null)
    .execute();
  const cards = await tx
    .selectFrom('outbox')
    .select(['seq', 'audience', 'channel', 'ts', 'due_at'])
    .where('subject', '=', subject)
    .where('card_seq', 'is', null)
    .execute();
  for (const { seq, audience, channel, ts, due_at } of cards) {
    if (only !== undefined && audience !== only) continue;
    // A reply waits for its card, so one that was given up on gets another try.
    if (ts === null && due_at === null)
      await tx.updateTable('outbox').set({ due_at: 0 }).where('seq', '=', seq).execute();
    await tx
      .insertInto('outbox')
      .values({
        subject,
        audience,
        channel,
        card_seq: seq,
        document: JSON.stringify(document),
        ...newOutboxRowDefaults(priority),
        broadcast: broadcast ? 1 : 0,
      })
      .execute();
  }
}

/** Whether the subject's card is in that very channel, and not only in a DM in its stead. */
export async function isCardPostedIn(db: ReadOnlyDb, subject: CardSubject, channel: string): Promise<boolean> {
  const cards = db.selectFrom('outbox').select('seq').where('subject', '=', subject).where('card_seq', 'is', null);
  return (
    (await cards.where('channel', '=', channel).where('posted_at', 'is not', null).executeTakeFirst()) !== undefined
  );
}

/** What became of the reply that gives notice of a time. It counts as posted once any of the subject's threads has it. */
export async function loadAnnouncement(
  db: ReadOnlyDb,
  subject: CardSubject,
  time: number,
): Promise<{ postedAt: number } | 'on its way' | 'given up' | 'none'> {
  const replies = await db
    .selectFrom('outbox')
    .select(['document', 'posted_at', 'due_at'])
    .where('subject', '=', subject)
    .where('card_seq', 'is not', null)
    .execute();
  const copies = replies.filter(
    (row) => readRow(row, ({ document }) => JSON.parse(document ?? '{}').announces) === time,
  );
  const postedAt = Math.min(...copies.flatMap(({ posted_at }) => posted_at ?? []));
  if (postedAt !== Infinity) return { postedAt };
  if (copies.length === 0) return 'none';
  return copies.some(({ due_at }) => due_at !== null) ? 'on its way' : 'given up';
}

/** The subject of the DM which says that a channel is closed. There is one for each person until the channel opens. */
export const closedChannelNoticeSubject = (channel: string): string => `notice:closed:${channel}`;

/** Has the channel's next refusal told by a new DM. */
export async function forgetClosedChannelNotice(tx: Tx, channel: string): Promise<void> {
  await tx
    .updateTable('outbox')
    .set({ subject: `notice:${randomId()}` })
    .where('subject', '=', closedChannelNoticeSubject(channel))
    .execute();
}

/** The channels for which messages are held, each with the error that it last gave. */
export async function loadChannelsWithHeldMessages(db: ReadOnlyDb): Promise<Map<string, string>> {
  const rows = await db
    .selectFrom('outbox')
    .select(['channel', 'last_error'])
    .distinct()
    .where('due_at', 'is not', null)
    .where('held', '=', 1)
    .execute();
  return new Map(rows.map(({ channel, last_error }) => [channel, last_error ?? 'no reason given']));
}
