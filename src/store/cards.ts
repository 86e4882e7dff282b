import type { Document } from '../basics/document.ts';
import { newId } from '../basics/ids.ts';
import type { Tx } from './store.ts';

/** What a card shows: a row's kind and id. */
export type Subject = `${'change' | 'alert'}:${string}`;

/** When Slack's budget is short, lower numbers go first. */
export const PRIORITY = { decision: 0, alert: 1, progress: 2 };
type Priority = keyof typeof PRIORITY;

const unsent = (priority: Priority) => ({
  tag: newId(),
  revision: 0,
  due_at: 0,
  priority: PRIORITY[priority],
  attempts: 0,
  broadcast: 0,
});

export async function addCard(
  tx: Tx,
  subject: Subject,
  channel: string,
  priority: Priority,
  fallbackPerson?: string,
): Promise<void> {
  await tx
    .insertInto('outbox')
    .values({ subject, audience: channel, channel, fallback_person: fallbackPerson, ...unsent(priority) })
    .execute();
}

/** Posts a message that will never change. */
export async function addNotice(
  tx: Tx,
  channel: string,
  { title, parts }: Document,
  priority: Priority,
): Promise<void> {
  const document = JSON.stringify({ title, parts });
  await tx
    .insertInto('outbox')
    .values({ subject: `notice:${newId()}`, audience: channel, channel, document, ...unsent(priority) })
    .execute();
}

/** Marks the subject's cards as out of date. However often that happens before they are sent, it makes one edit. */
export async function redrawCards(tx: Tx, subject: Subject, priority: Priority): Promise<void> {
  const wanted = PRIORITY[priority];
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
        .else(row.lit(wanted))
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
export async function addReply(
  tx: Tx,
  subject: Subject,
  { broadcast, ...document }: Document & { broadcast?: boolean },
  priority: Priority,
  only?: string,
): Promise<void> {
  await tx
    .deleteFrom('outbox')
    .where('subject', '=', subject)
    .where('card_seq', 'is not', null)
    .where('priority', '=', PRIORITY.progress)
    .where('ts', 'is', null)
    .where('doubted_at', 'is', null)
    .execute();
  const cards = await tx
    .selectFrom('outbox')
    .select(['seq', 'audience', 'channel'])
    .where('subject', '=', subject)
    .where('card_seq', 'is', null)
    .execute();
  for (const { seq, audience, channel } of cards.filter((card) => only === undefined || card.audience === only)) {
    await tx
      .insertInto('outbox')
      .values({
        subject,
        audience,
        channel,
        card_seq: seq,
        document: JSON.stringify(document),
        ...unsent(priority),
        broadcast: broadcast ? 1 : 0,
      })
      .execute();
  }
}
