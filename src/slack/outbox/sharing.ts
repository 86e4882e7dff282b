import type { Place } from '../../access/workspace.ts';
import { Doubt } from '../../basics/refusal.ts';
import { plain } from '../../basics/text.ts';
import { loadChange } from '../../changes/ledger.ts';
import type { Db } from '../../store/store.ts';
import type { Courier } from './courier.ts';
import { SHARED } from './errors.ts';
import { isCopy, type Letter, subjectParts } from './letters.ts';

/** Whether the requester confirmed a plan which said that another organisation would see the card. */
async function wasWarned(db: Db, letter: Letter): Promise<boolean> {
  const { kind, id } = subjectParts(letter);
  if (kind !== 'change') return false;
  return (await loadChange(db, id)).request.notices.some((notice) => plain(notice).includes(SHARED));
}

async function wasSeenShared(db: Db, { channel }: Letter): Promise<boolean> {
  const copies = db.selectFrom('outbox').select('seq').where('audience', '=', channel);
  return (await copies.where('copy_reason', '=', 'shared').executeTakeFirst()) !== undefined;
}

/**
 * What the letter's channel is like now, where that bears on the letter. If Slack does not say, it throws a Doubt,
 * except for a new card: that cannot wait, so the check made when it was planned or subscribed to stands.
 */
export async function placeOf({ workspace, store: { db } }: Courier, letter: Letter): Promise<Place | undefined> {
  if (isCopy(letter) || letter.channel.startsWith('D')) return undefined;
  try {
    const place = await workspace.place(letter.channel);
    return { ...place, sharedOutside: place.sharedOutside && !(await wasWarned(db, letter)) };
  } catch (error) {
    if (!(error instanceof Doubt)) throw error;
    const isNewCard = letter.ts === null && letter.card_seq === null && !letter.held;
    if ((isNewCard && !(await wasSeenShared(db, letter))) || (await wasWarned(db, letter))) return undefined;
    throw error;
  }
}
