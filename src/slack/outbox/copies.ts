import { unsent } from '../../store/cards.ts';
import type { Db, Tx } from '../../store/store.ts';
import type { Courier } from './courier.ts';
import { mayBeCausedByMessage } from './errors.ts';
import { cardSeqOf, discard, type Letter, subjectParts } from './letters.ts';
import { dmFor, reportUndelivered } from './recipients.ts';

type Reason = NonNullable<Letter['copy_reason']>;

/** After so many failures a letter goes in the plain layout, and after so many more by DM, leaving a placeholder. */
export const FAILURES_BEFORE = { plain: 2, copy: 3 };

/** A change has one copy, however many cards. An alert has one for each channel, as their subscribers differ. */
function copyOf(db: Db, letter: Letter) {
  return db
    .selectFrom('outbox')
    .select(['seq', 'ts', 'due_at', 'copy_reason'])
    .where('subject', '=', letter.subject)
    .where('card_seq', 'is', null)
    .whereRef('channel', '<>', 'audience')
    .$if(subjectParts(letter).kind !== 'change', (query) => query.where('audience', '=', letter.audience))
    .executeTakeFirst();
}

export async function stateOfCopy(db: Db, letter: Letter): Promise<'none' | 'on its way' | 'shown' | 'given up'> {
  const copy = await copyOf(db, letter);
  if (!copy) return 'none';
  return copy.ts !== null ? 'shown' : copy.due_at !== null ? 'on its way' : 'given up';
}

/**
 * Gives the letter's card a copy in a DM, which from then on gets every edit and reply. False if there is nobody to
 * send it to.
 */
export async function ensureCopy(courier: Courier, letter: Letter, reason: Reason): Promise<boolean> {
  const { store, client, metrics } = courier;
  const existing = await copyOf(store.db, letter);
  if (existing && (existing.copy_reason !== 'failing' || reason === 'failing')) return true;
  // While all of Slack is down this throws, and the original just waits.
  if (reason === 'failing') await client.auth.test();
  const dm = await dmFor(courier, letter);
  if (!dm) {
    await reportUndelivered(courier, letter, letter.last_error ?? reason);
    return false;
  }
  await store.quietly(async (tx) => {
    const copy = await copyOf(tx, letter);
    if (!copy) await insertCopy(tx, letter, dm, reason);
    else if (reason !== 'failing')
      await tx.updateTable('outbox').set({ copy_reason: reason }).where('seq', '=', copy.seq).execute();
  });
  if (!existing) metrics.copies.inc({ reason });
  return true;
}

async function insertCopy(tx: Tx, letter: Letter, dm: string, reason: Reason): Promise<void> {
  const cardSeq = cardSeqOf(letter);
  const card = await tx.selectFrom('outbox').select('document').where('seq', '=', cardSeq).executeTakeFirstOrThrow();
  const common = { subject: letter.subject, audience: letter.audience, channel: dm };
  // After a server error a copy gets one try, so it takes the layout that is most likely to be new to Slack.
  const failures = reason !== 'failing' ? 0 : letter.reported ? FAILURES_BEFORE.copy : FAILURES_BEFORE.plain;
  const { seq } = await tx
    .insertInto('outbox')
    .values({ ...common, ...unsent('decision'), document: card.document, copy_reason: reason, failures })
    .returning('seq')
    .executeTakeFirstOrThrow();
  const replies = await tx.selectFrom('outbox').selectAll().where('card_seq', '=', cardSeq).orderBy('seq').execute();
  for (const { document, priority, broadcast } of replies.filter((each) => each.ts === null || each === replies.at(-1)))
    await tx
      .insertInto('outbox')
      .values({ ...common, ...unsent('decision'), card_seq: seq, document, priority, broadcast })
      .execute();
}

/** When the DM fails as the channel did, Slack itself may be down. The copy would then be a repeat once it is back. */
export const mustBeWithdrawn = ({ copy_reason, ts, attempts }: Letter): boolean =>
  copy_reason === 'failing' && ts === null && attempts > 0;

const failedOriginals = (db: Db, { subject }: Letter) =>
  db
    .selectFrom('outbox')
    .selectAll()
    .where('subject', '=', subject)
    .whereRef('channel', '=', 'audience')
    .where('failures', '>=', FAILURES_BEFORE.copy)
    .execute();

/**
 * Reports the originals of a copy that has failed, if Slack is up: that is known once it has answered a search, for the
 * copy or for the original.
 */
export async function reportFailedCopy(
  courier: Courier,
  copy: Letter,
  error: string,
  searched: boolean,
): Promise<void> {
  if (!mayBeCausedByMessage(error)) return;
  for (const original of await failedOriginals(courier.store.db, copy)) {
    if (searched || (original.ts === null && original.doubted_at === null))
      await reportUndelivered(courier, { ...original, thread_ts: null }, error);
  }
}

/** Removes the copy, and starts its originals again from the usual layout. */
export async function withdrawCopy(courier: Courier, copy: Letter): Promise<void> {
  // More than one attempt means that the search failed too, and has only now been answered.
  if (copy.attempts === 1) await reportFailedCopy(courier, copy, copy.last_error ?? '', true);
  await courier.store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ failures: 0 })
      .where('subject', '=', copy.subject)
      .whereRef('channel', '=', 'audience')
      .execute(),
  );
  await discard(courier.store, copy);
}
