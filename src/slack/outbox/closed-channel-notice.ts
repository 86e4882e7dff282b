import { loadSubscriptions } from '../../alerts/subscriptions.ts';
import { closedChannelNoticeSubject, newOutboxRowDefaults } from '../../store/outbox-queue.ts';
import type { Tx } from '../../store/store.ts';
import { type Document, paragraph } from '../../text/document.ts';
import { channelLink, commandToType, inlineCode, type RichText, richText } from '../../text/rich-text.ts';
import { isAlertStillFiringIn } from './closed-channels.ts';
import { loadQueuedMessageContent } from './content.ts';
import type { OutboxServices } from './outbox-services.ts';
import { parseCardSubject, type QueuedMessage } from './queued-messages.ts';
import { openFallbackDm, reportUndelivered } from './recipients.ts';

function closureNotice(botName: string, id: string, error: string, first: RichText, subscribed: boolean): Document {
  const [cause, remedy] = /^is_(archived|inactive)$/.test(error)
    ? ['it is archived', 'Unarchive it']
    : /^(channel_not_found|not_in_channel)$/.test(error)
      ? ['hidbot is not in it', richText`Type ${inlineCode(`/invite @${botName}`)} there`]
      : [`Slack refuses its messages (${error})`, 'Ask a Slack administrator to let hidbot post there'];
  return {
    title: richText`hidbot cannot post in ${channelLink(id)}, because ${cause}`,
    parts: [
      paragraph(richText`It has missed this: ${first}`),
      paragraph(richText`${remedy}, and it catches up within a minute. Until then, what it misses is in this thread.`),
      paragraph(
        subscribed
          ? richText`To end its alerts instead, type ${commandToType(`alert unsubscribe ${id}`)} anywhere.`
          : '',
      ),
    ],
  };
}

/**
 * Tells whoever subscribed a closed channel, once. The alerts, loud news and reports that the channel misses follow in
 * that message's thread, so that each reaches a person.
 */
export async function forwardMissedMessagesToSubscriber(
  services: OutboxServices,
  closed: string,
  error: string,
): Promise<void> {
  const { store } = services;
  const rows = await store.db
    .selectFrom('outbox')
    .selectAll()
    .where('due_at', 'is not', null)
    .where('channel', '=', closed)
    .where('subject', 'not like', 'change:%')
    .where('forwarded', '=', 0)
    .where('reported', '=', 0)
    .orderBy('seq')
    .execute();
  for (const row of rows) {
    const queued = { ...row, thread_ts: null };
    const { kind, id } = parseCardSubject(queued);
    if (queued.card_seq !== null && !queued.broadcast) continue;
    const isNews = queued.ts === null;
    if (isNews && kind === 'alert' && !(await isAlertStillFiringIn(store.db, id, closed))) continue;
    const dm = await openFallbackDm(services, queued);
    if (!dm) {
      await reportUndelivered(services, queued, error);
      continue;
    }
    const { title, parts } = await loadQueuedMessageContent(store.db, queued);
    const subscribed = (await loadSubscriptions(store.db)).some((each) => each.channel === closed);
    await store.quietly(async (tx) => {
      const common = { subject: closedChannelNoticeSubject(closed), audience: closed, channel: dm };
      const card_seq = await noticeIn(
        tx,
        common,
        closureNotice(services.workspace.botName, closed, error, title, subscribed),
      );
      const document = JSON.stringify({ title, parts });
      if (isNews)
        await tx
          .insertInto('outbox')
          .values({ ...common, ...newOutboxRowDefaults('alert'), card_seq, document })
          .execute();
      await tx.updateTable('outbox').set({ forwarded: 1 }).where('seq', '=', queued.seq).execute();
    });
  }
}

async function noticeIn(
  tx: Tx,
  place: Pick<QueuedMessage, 'subject' | 'audience' | 'channel'>,
  notice: Document,
): Promise<number> {
  const told = await tx
    .selectFrom('outbox')
    .select('seq')
    .where('subject', '=', place.subject)
    .where('channel', '=', place.channel)
    .where('card_seq', 'is', null)
    .where((row) => row.or([row('ts', 'is not', null), row('due_at', 'is not', null)]))
    .executeTakeFirst();
  if (told) return told.seq;
  const { seq } = await tx
    .insertInto('outbox')
    .values({ ...place, ...newOutboxRowDefaults('alert'), document: JSON.stringify(notice) })
    .returning('seq')
    .executeTakeFirstOrThrow();
  return seq;
}
