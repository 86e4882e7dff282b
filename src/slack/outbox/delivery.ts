import { SECOND } from '../../basics/clock.ts';
import { Superseded } from '../../basics/loop.ts';
import { Doubt, messageOf } from '../../basics/refusal.ts';
import type { Budget } from '../budget.ts';
import { failureOf } from '../clients.ts';
import { edit, post, settleDoubt } from './calls.ts';
import { cardWithoutDetail, contentOf, placeholderFor } from './content.ts';
import { ensureCopy, FAILURES_BEFORE, mustBeWithdrawn, stateOfCopy, withdrawCopy } from './copies.ts';
import type { Courier } from './courier.ts';
import { isChannelClosed, isOutcomeUnknown, isRateLimit, NOT_DRAWN, SHARED } from './errors.ts';
import { dropIfOutdated, hold, release } from './holding.ts';
import type { Draft } from './layouts.ts';
import { amend, discard, isCopy, type Letter, subjectParts } from './letters.ts';
import { reportUndelivered } from './recipients.ts';
import { holdForClosedChannel, recover, tryLater } from './recovery.ts';
import { placeOf } from './sharing.ts';

/** Makes one attempt at a letter, and records what is left to do. */
export async function deliver(courier: Courier, letter: Letter, budget: Budget): Promise<void> {
  try {
    await attempt(courier, letter, budget);
  } catch (error) {
    if (error instanceof Superseded) return;
    const failure = failureOf(error);
    courier.log.warn(
      { subject: letter.subject, channel: letter.channel, error: failure.code },
      'Slack did not take a message',
    );
    if (error instanceof Doubt && letter.held) return hold(courier, letter, letter.last_error ?? error.message);
    if (error instanceof Doubt && isRateLimit(error.message)) return tryLater(courier, letter);
    if (failure.kind === 'limited') await budget.pause(failure.waitMs);
    if (failure.kind !== 'unknown') await amend(courier.store, letter, { doubted_at: letter.doubted_at });
    await recover(courier, letter, failure).catch(() => tryLater(courier, letter));
  }
}

async function attempt(courier: Courier, letter: Letter, budget: Budget): Promise<void> {
  if (letter.held && (await dropIfOutdated(courier, letter))) return;
  if (letter.ts === null && letter.doubted_at !== null) return settleDoubt(courier, letter, letter.doubted_at);
  if (mustBeWithdrawn(letter)) return withdrawCopy(courier, letter);

  const draft = await (letter.failures < FAILURES_BEFORE.copy ? usualDraft : lastDraft)(courier, letter);
  if (!draft) return;
  if (letter.ts === null) await post(courier, letter, draft, budget);
  else await edit(courier, letter, letter.ts, draft, budget);
  // A channel that forbids new posts may still take edits, so an ordinary edit is no sign that it has opened.
  if (letter.ts === null || letter.held) await release(courier, letter.channel);
}

/** What the channel may be shown, or undefined if the letter has been dealt with some other way. */
async function usualDraft(courier: Courier, letter: Letter): Promise<Draft | undefined> {
  const { store } = courier;
  const place = await placeOf(courier, letter);
  if (letter.held && place?.closed && isChannelClosed(letter.last_error ?? '')) {
    await holdForClosedChannel(courier, letter, letter.last_error ?? '');
    return undefined;
  }
  if (place?.sharedOutside) {
    await ensureCopy(courier, letter, 'shared');
    if (letter.ts === null) {
      const isCard = letter.card_seq === null && subjectParts(letter).kind !== 'notice';
      await (isCard ? hold(courier, letter, SHARED) : discard(store, letter));
      return undefined;
    }
  }
  const content = await (place?.sharedOutside ? cardWithoutDetail : contentOf)(store.db, letter).catch(
    (error: unknown) => {
      throw new Error(`${NOT_DRAWN}: ${messageOf(error)}`);
    },
  );
  return { content, plain: letter.failures >= FAILURES_BEFORE.plain };
}

/** Every layout has failed. The content goes by DM, and only then does a placeholder take its place. */
async function lastDraft(courier: Courier, letter: Letter): Promise<Draft | undefined> {
  const { store, clock } = courier;
  const mayBeOutage = isOutcomeUnknown(letter.last_error ?? '');
  if (isCopy(letter)) {
    if (!mayBeOutage) await reportUndelivered(courier, letter, letter.last_error ?? '');
  } else {
    const copied = await ensureCopy(courier, letter, mayBeOutage ? 'failing' : 'refused').catch((error: unknown) => {
      if (error instanceof Superseded) throw error;
      return undefined;
    });
    if (copied === undefined || (!copied && mayBeOutage)) {
      await amend(store, letter, { failures: 0 });
      await tryLater(courier, letter);
      return undefined;
    }
    if ((await stateOfCopy(store.db, letter)) === 'on its way') {
      await amend(store, letter, { due_at: clock.now() + 10 * SECOND });
      return undefined;
    }
  }
  return { content: placeholderFor(letter), plain: true };
}
