import type { Selectable } from 'kysely';
import { incidentsOn } from '../../alerts/incidents.ts';
import { allSubscriptions } from '../../alerts/subscriptions.ts';
import { documentSchema, paragraph } from '../../basics/document.ts';
import { newId } from '../../basics/ids.ts';
import { channel, say } from '../../basics/text.ts';
import { loadChange } from '../../changes/ledger.ts';
import type { Db, Store } from '../../store/store.ts';
import type { Tables } from '../../store/tables.ts';
import { alertCard } from '../blocks/alert.ts';
import { changeCard } from '../blocks/change.ts';
import type { Content } from '../blocks/document.ts';

/** A card or a thread reply that Slack does not yet show as it should. */
export type Letter = Selectable<Tables['outbox']> & { thread_ts: string | null };

/** Everything that is waiting, most urgent first. A reply waits for its card, and for the replies before it. */
export async function waitingLetters(db: Db): Promise<Letter[]> {
  const letters = await db
    .selectFrom('outbox')
    .leftJoin('outbox as card', 'card.seq', 'outbox.card_seq')
    .selectAll('outbox')
    .select('card.ts as thread_ts')
    .where('outbox.due_at', 'is not', null)
    .orderBy('outbox.seq')
    .execute();
  const threads = new Set<number>();
  const first = (card: number): boolean => !threads.has(card) && Boolean(threads.add(card));
  return letters
    .filter(({ card_seq, thread_ts }) => card_seq === null || (thread_ts !== null && first(card_seq)))
    .sort((a, b) => a.priority - b.priority);
}

/** A card is drawn from its subject's row at the moment of sending, so it is never older than the row. */
export async function contentOf(db: Db, letter: Letter): Promise<Content> {
  if (letter.document !== null) return documentSchema.parse(JSON.parse(letter.document));
  const [kind, id = ''] = letter.subject.split(':');
  const card = kind === 'change' ? changeCard(await loadChange(db, id)) : await alertCardIn(db, id, letter.audience);
  if (letter.channel === letter.audience) return card;

  const origin = letter.audience.startsWith('D') ? 'the conversation where this was asked' : channel(letter.audience);
  return { ...card, parts: [...card.parts, paragraph(say`This is here because hidbot cannot post in ${origin}.`)] };
}

async function alertCardIn(db: Db, id: string, audience: string): Promise<Content> {
  const subscription = (await allSubscriptions(db)).find(({ channel }) => channel === audience);
  return alertCard(id, await incidentsOn(db, id), subscription?.mention?.id);
}

export async function amend(
  store: Store,
  letter: Letter,
  changes: Partial<Tables['outbox']> & { seq?: never },
): Promise<boolean> {
  const result = await store.quietly((tx) =>
    tx.updateTable('outbox').set(changes).where('seq', '=', letter.seq).executeTakeFirstOrThrow(),
  );
  return result.numUpdatedRows > 0;
}

/** Records that Slack shows the letter. If its subject moved while it was on its way, it stays due. */
export async function markShown(
  store: Store,
  letter: Letter,
  ts: string,
  againAt: number | null = null,
): Promise<void> {
  await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set((row) => ({
        ts,
        doubted_at: againAt === null ? null : letter.doubted_at,
        attempts: 0,
        due_at: row.case().when('revision', '=', letter.revision).then(againAt).else(row.lit(0)).end(),
      }))
      .where('seq', '=', letter.seq)
      .execute(),
  );
}

export async function retouchCard(store: Store, { card_seq }: Letter): Promise<void> {
  await store.quietly((tx) => tx.updateTable('outbox').set({ due_at: 0 }).where('seq', '=', card_seq).execute());
}

/** Has the letter's card posted anew, in `channel`, followed by the last reply that its old thread had. */
export async function repost(store: Store, letter: Letter, channel: string): Promise<void> {
  const card = letter.card_seq ?? letter.seq;
  const again = () => ({ ts: null, tag: newId(), due_at: 0, doubted_at: null });
  await store.quietly(async (tx) => {
    const replies = tx.selectFrom('outbox').select('seq').where('card_seq', '=', card);
    const last = await replies.orderBy('seq', 'desc').executeTakeFirst();
    for (const seq of last ? [card, last.seq] : [card])
      await tx.updateTable('outbox').set(again()).where('seq', '=', seq).execute();
    await tx
      .updateTable('outbox')
      .set({ channel })
      .where((row) => row.or([row('seq', '=', card), row('card_seq', '=', card)]))
      .execute();
  });
}

/** Gives up on the letter's card and thread, so that they hold nothing else up. */
export async function abandon(store: Store, letter: Letter): Promise<void> {
  const card = letter.card_seq ?? letter.seq;
  await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ due_at: null, doubted_at: null })
      .where((row) => row.or([row('seq', '=', card), row('card_seq', '=', card)]))
      .execute(),
  );
}

/** For a process that was replaced while its post was on its way. False if the letter has been posted by another. */
export function handOver(store: Store, letter: Letter, ts: string): Promise<boolean> {
  return store.fenced(undefined).transact(async (tx) => {
    const row = await tx
      .selectFrom('outbox')
      .select(['ts', 'doubted_at'])
      .where('seq', '=', letter.seq)
      .where('tag', '=', letter.tag)
      .executeTakeFirst();
    if (row?.ts !== null || row.doubted_at !== letter.doubted_at) return row?.ts === ts;
    // The new carrier may have just looked for this post in vain, and be about to repeat it.
    await tx.updateTable('outbox').set({ ts, doubted_at: null, due_at: 0 }).where('seq', '=', letter.seq).execute();
    return true;
  });
}

/** Has a card drawn again, as a replaced process's late edit may have covered a newer one. */
export async function redrawLate(store: Store, { seq }: Letter): Promise<void> {
  await store.fenced(undefined).transact((tx) =>
    tx
      .updateTable('outbox')
      .set((row) => ({ due_at: 0, revision: row('revision', '+', 1) }))
      .where('seq', '=', seq)
      .execute(),
  );
}

export async function fallbackPersonOf(db: Db, letter: Letter): Promise<string | undefined> {
  const card = await db
    .selectFrom('outbox')
    .select('fallback_person')
    .where('seq', '=', letter.card_seq ?? letter.seq)
    .executeTakeFirst();
  return card?.fallback_person ?? undefined;
}

export async function markQueued(store: Store, now: number): Promise<void> {
  await store.quietly((tx) =>
    tx
      .updateTable('outbox')
      .set({ queued_at: now })
      .where('due_at', 'is not', null)
      .where('queued_at', 'is', null)
      .execute(),
  );
}
