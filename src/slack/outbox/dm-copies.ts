import { isDmChannel } from '../../access/workspace.ts';
import { newOutboxRowDefaults } from '../../store/outbox-queue.ts';
import type { ReadOnlyDb, Tx } from '../../store/store.ts';
import { channelLink, type RichText, richText } from '../../text/rich-text.ts';
import { mayBeCausedByMessage } from './errors.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  deleteUnpostedMessage,
  FAILURES_BEFORE_FALLBACK,
  isDmCopy,
  parseCardSubject,
  type QueuedMessage,
  sequenceNumberOfCard,
} from './queued-messages.ts';
import { openFallbackDm, reportUndelivered } from './recipients.ts';

type Reason = NonNullable<QueuedMessage['copy_reason']>;

/** A change has one copy, however many cards. An alert has one for each channel, as their subscribers differ. */
function copyOf(db: ReadOnlyDb, queued: QueuedMessage) {
  return db
    .selectFrom('outbox')
    .select(['seq', 'ts', 'due_at', 'copy_reason'])
    .where('subject', '=', queued.subject)
    .where('card_seq', 'is', null)
    .whereRef('channel', '<>', 'audience')
    .$if(parseCardSubject(queued).kind !== 'change', (query) => query.where('audience', '=', queued.audience))
    .executeTakeFirst();
}

export async function loadDmCopyState(
  db: ReadOnlyDb,
  queued: QueuedMessage,
): Promise<'none' | 'on its way' | 'shown' | 'given up'> {
  const copy = await copyOf(db, queued);
  if (!copy) return 'none';
  return copy.ts !== null ? 'shown' : copy.due_at !== null ? 'on its way' : 'given up';
}

/**
 * Gives the message's card a copy in a DM, which from then on gets every edit and reply. False if there is nobody to
 * send it to.
 */
export async function ensureDmCopy(services: OutboxServices, queued: QueuedMessage, reason: Reason): Promise<boolean> {
  const { store, client, metrics } = services;
  const existing = await copyOf(store.db, queued);
  if (existing && (existing.copy_reason !== 'failing' || reason === 'failing')) return true;
  // While all of Slack is down this throws, and the original just waits.
  if (reason === 'failing') await client.auth.test();
  const dm = await openFallbackDm(services, queued);
  if (!dm) {
    await reportUndelivered(services, queued, queued.last_error ?? reason);
    return false;
  }
  await store.quietly(async (tx) => {
    const copy = await copyOf(tx, queued);
    if (!copy) await insertCopy(tx, queued, dm, reason);
    else if (reason !== 'failing')
      await tx.updateTable('outbox').set({ copy_reason: reason }).where('seq', '=', copy.seq).execute();
  });
  if (!existing) metrics.copies.inc({ reason });
  return true;
}

/** Has a change's card go on in another DM, when the person whose DM it is in has lost their access. */
export async function handCopyToAdministrator(services: OutboxServices, queued: QueuedMessage): Promise<void> {
  if (!isDmCopy(queued)) return void (await ensureDmCopy(services, queued, 'closed'));
  const dm = await openFallbackDm(services, queued);
  if (!dm) return reportUndelivered(services, queued, 'its recipient has no access');
  await services.store.quietly(async (tx) => {
    await insertCopy(tx, queued, dm, 'closed');
    const seq = sequenceNumberOfCard(queued);
    await tx
      .deleteFrom('outbox')
      .where((row) => row.or([row('seq', '=', seq), row('card_seq', '=', seq)]))
      .execute();
  });
}

async function insertCopy(tx: Tx, queued: QueuedMessage, dm: string, reason: Reason): Promise<void> {
  const cardSeq = sequenceNumberOfCard(queued);
  const card = await tx.selectFrom('outbox').select('document').where('seq', '=', cardSeq).executeTakeFirstOrThrow();
  const common = { subject: queued.subject, audience: queued.audience, channel: dm };
  // After a server error a copy gets one try, so it takes the layout that is most likely to be new to Slack.
  const failures =
    reason !== 'failing' ? 0 : queued.reported ? FAILURES_BEFORE_FALLBACK.copy : FAILURES_BEFORE_FALLBACK.plain;
  const { seq } = await tx
    .insertInto('outbox')
    .values({ ...common, ...newOutboxRowDefaults('decision'), document: card.document, copy_reason: reason, failures })
    .returning('seq')
    .executeTakeFirstOrThrow();
  const replies = await tx.selectFrom('outbox').selectAll().where('card_seq', '=', cardSeq).orderBy('seq').execute();
  for (const { document, priority, broadcast } of replies.filter((each) => each.ts === null || each === replies.at(-1)))
    await tx
      .insertInto('outbox')
      .values({ ...common, ...newOutboxRowDefaults('decision'), card_seq: seq, document, priority, broadcast })
      .execute();
}

/** When the DM fails as the channel did, Slack itself may be down. The copy would then be a repeat once it is back. */
export const shouldDropFailedDmCopy = ({ copy_reason, ts, attempts }: QueuedMessage): boolean =>
  copy_reason === 'failing' && ts === null && attempts > 0;

const failedOriginals = (db: ReadOnlyDb, { subject }: QueuedMessage) =>
  db
    .selectFrom('outbox')
    .selectAll()
    .where('subject', '=', subject)
    .whereRef('channel', '=', 'audience')
    .where('failures', '>=', FAILURES_BEFORE_FALLBACK.copy)
    .execute();

/**
 * Reports the originals of a copy that has failed, if Slack is up: that is known once it has answered a search, for the
 * copy or for the original.
 */
export async function reportFailedDmCopy(
  services: OutboxServices,
  copy: QueuedMessage,
  error: string,
  searched: boolean,
): Promise<void> {
  if (!mayBeCausedByMessage(error)) return;
  for (const original of await failedOriginals(services.store.db, copy)) {
    if (searched || (original.ts === null && original.doubted_at === null))
      await reportUndelivered(services, { ...original, thread_ts: null }, error);
  }
}

/** Removes the copy, and starts its originals again from the usual layout. */
export async function dropDmCopyAndRetryOriginals(services: OutboxServices, copy: QueuedMessage): Promise<void> {
  // More than one attempt means that the search failed too, and has only now been answered.
  if (copy.attempts === 1) await reportFailedDmCopy(services, copy, copy.last_error ?? '', true);
  await services.store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ failures: 0 })
      .where('subject', '=', copy.subject)
      .whereRef('channel', '=', 'audience')
      .execute(),
  );
  await deleteUnpostedMessage(services.store, copy);
}

export function describeWhyCopiedToDm({ audience, copy_reason }: QueuedMessage): RichText {
  const origin = isDmChannel(audience) ? 'the conversation where this was asked' : channelLink(audience);
  if (copy_reason === 'shared')
    return richText`This is here because ${origin} is now shared with another organisation.`;
  if (copy_reason === 'refused' || copy_reason === 'failing')
    return richText`This is here because Slack would not take it in ${origin}.`;
  return richText`This is here because hidbot cannot post in ${origin}.`;
}
