import { SECOND } from '../../basics/clock.ts';
import { PRIORITY } from '../../store/cards.ts';
import { isLayoutError, type SlackFailure } from '../clients.ts';
import { forwardMissed } from './closure-notice.ts';
import { ensureCopy, FAILURES_BEFORE, reportFailedCopy, stateOfCopy } from './copies.ts';
import { type Courier, LONGEST_PAUSE } from './courier.ts';
import { isChannelClosed, isMessageGone, isThreadClosed } from './errors.ts';
import { hold } from './holding.ts';
import {
  abandon,
  amend,
  discard,
  errandFor,
  isCopy,
  type Letter,
  repost,
  retouchCard,
  subjectParts,
} from './letters.ts';
import { reportUndelivered } from './recipients.ts';

/** Decides what becomes of a letter whose attempt has failed. */
export async function recover(courier: Courier, letter: Letter, failure: SlackFailure): Promise<void> {
  const { store } = courier;
  const { kind, code } = failure;
  if (kind === 'limited') return;
  if (isThreadClosed(code) && letter.thread_ts !== null) {
    // The card shows progress too, and the channel would fill with it.
    if (letter.priority === PRIORITY.progress) return discard(store, letter);
    return void (await amend(store, letter, { unthreaded: 1 }));
  }
  if (isMessageGone(code)) {
    if (errandFor(letter) === 'edit' || letter.attempts < 3) {
      await amend(store, letter, { attempts: letter.attempts + 1 });
      return repost(store, letter);
    }
    // A reply that no thread will take must not make cards without end. An edit tells whether the card is really gone.
    await retouchCard(store, letter);
  }
  if (isChannelClosed(code))
    return isCopy(letter) ? giveUp(courier, letter, code) : holdForClosedChannel(courier, letter, code);
  if (errandFor(letter) === 'search') return recoverSearch(courier, letter, failure);
  if (letter.held && code === letter.last_error) return hold(courier, letter, code);
  await countFailure(courier, letter, failure);
}

export async function holdForClosedChannel(courier: Courier, letter: Letter, code: string): Promise<void> {
  if (subjectParts(letter).kind === 'change') await ensureCopy(courier, { ...letter, last_error: code }, 'closed');
  await forwardMissed(courier, letter.channel, code);
  await hold(courier, letter, code);
}

async function giveUp(courier: Courier, letter: Letter, code: string): Promise<void> {
  await reportUndelivered(courier, letter, code);
  await abandon(courier.store, letter);
}

async function recoverSearch(courier: Courier, letter: Letter, { kind }: SlackFailure): Promise<void> {
  // If the bot may not look, a message that might be doubled is better than one that might be missing.
  if (kind === 'refused') await amend(courier.store, letter, { doubted_at: null });
  else if (letter.attempts >= FAILURES_BEFORE.copy && !isCopy(letter)) await ensureCopy(courier, letter, 'failing');
  await tryLater(courier, letter);
}

async function countFailure(courier: Courier, letter: Letter, { kind, code }: SlackFailure): Promise<void> {
  const { store, clock } = courier;
  if (letter.copy_reason === 'failing' && letter.ts === null) {
    if (kind === 'refused') await amend(store, letter, { copy_reason: 'refused' });
    else await reportFailedCopy(courier, letter, code, false);
  }
  const failures = letter.failures + 1;
  if (failures > FAILURES_BEFORE.copy) return afterPlaceholder(courier, letter, { kind, code });
  await amend(store, letter, { failures, held: 0, last_error: code });
  if (failures < FAILURES_BEFORE.copy) return tryLater(courier, letter);
  await amend(store, letter, { attempts: letter.attempts + 1, due_at: clock.now() + SECOND });
}

/** Slack has not even taken the placeholder, so the message was not what it minded. */
async function afterPlaceholder(
  courier: Courier,
  letter: Letter,
  { kind, code }: Pick<SlackFailure, 'kind' | 'code'>,
): Promise<void> {
  const { store } = courier;
  const copied = !isCopy(letter) && (await stateOfCopy(store.db, letter)) === 'shown';
  if (kind === 'unknown' && !copied) {
    // Slack may be down, so nothing is given up.
    await amend(store, letter, { failures: 0, last_error: code });
    return tryLater(courier, letter);
  }
  if (isCopy(letter)) return giveUp(courier, letter, code);
  const isNewChangeCard = subjectParts(letter).kind === 'change' && letter.ts === null && letter.card_seq === null;
  if (isNewChangeCard && copied) return discard(store, letter);
  return isLayoutError(code) ? abandon(store, letter) : hold(courier, letter, code);
}

export async function tryLater({ store, clock }: Courier, letter: Letter): Promise<void> {
  const pause = Math.min(2 * SECOND * 4 ** letter.attempts, LONGEST_PAUSE);
  await amend(store, letter, { attempts: letter.attempts + 1, due_at: clock.now() + pause });
}
