import { isDmChannel } from '../../access/workspace.ts';
import type { OutcomeReporter } from '../../runtime/background-health.ts';
import { SECOND } from '../../runtime/clock.ts';
import { errorMessage } from '../../runtime/error-message.ts';
import { LeaseLost } from '../../runtime/loop.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import { toSlackFailure } from '../failures.ts';
import type { RateLimitBudget } from '../rate-budget.ts';
import { dropHeldMessageIfOutdated, holdUntilChannelOpens, releaseHeldMessages } from './closed-channels.ts';
import { loadQueuedMessageContent, placeholderMessage } from './content.ts';
import {
  dropDmCopyAndRetryOriginals,
  ensureDmCopy,
  handCopyToAdministrator,
  loadDmCopyState,
  shouldDropFailedDmCopy,
} from './dm-copies.ts';
import {
  CHANNEL_SHARED_ERROR,
  isAppRefusedError,
  isChannelClosedError,
  isOutcomeUnknown,
  mentionsRateLimit,
  RENDER_FAILED_ERROR,
} from './errors.ts';
import { forwardByDmAndHold, handleFailedAttempt } from './failed-attempts.ts';
import { resolveUnconfirmedPost } from './lost-post.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  abandonMessage,
  deleteUnpostedMessage,
  FAILURES_BEFORE_FALLBACK,
  isAwaitingApproval,
  isDmCopy,
  needsPlaceholder,
  parseCardSubject,
  type QueuedMessage,
  updateQueuedMessage,
} from './queued-messages.ts';
import { checkRecipientOfDm, isAddressedToPerson, readdressToDm, reportUndelivered } from './recipients.ts';
import type { OutgoingMessage } from './retry-in-plain-layout.ts';
import { MAX_RETRY_PAUSE_MS, scheduleRetry } from './retry-policy.ts';
import { loadCardWithoutDetail, lookUpChannelForDelivery } from './shared-channels.ts';
import { editMessage, postMessage } from './slack-calls.ts';

const reportOnPosting = ({ health }: OutboxServices): OutcomeReporter =>
  health.reporterFor('posting to Slack', 'as this app');

/** Makes one attempt at a message, and records what is left to do. */
export async function attemptDelivery(
  services: OutboxServices,
  queued: QueuedMessage,
  budget: RateLimitBudget,
): Promise<void> {
  try {
    await attempt(services, queued, budget);
  } catch (error) {
    if (error instanceof LeaseLost) return;
    const failure = toSlackFailure(error);
    if (isAppRefusedError(failure.code)) reportOnPosting(services).failed();
    services.log.warn(
      { subject: queued.subject, channel: queued.channel, error: failure.code },
      'Slack did not take a message',
    );
    if (error instanceof CouldNotCheck && queued.held)
      return holdUntilChannelOpens(services, queued, queued.last_error ?? error.message);
    if (error instanceof CouldNotCheck && mentionsRateLimit(error.message)) return scheduleRetry(services, queued);
    if (failure.kind === 'limited') await budget.pause(failure.waitMs);
    if (failure.kind !== 'unknown')
      await updateQueuedMessage(services.store, queued, { doubted_at: queued.doubted_at });
    await handleFailedAttempt(services, queued, failure).catch(() => scheduleRetry(services, queued));
  }
}

async function attempt(services: OutboxServices, queued: QueuedMessage, budget: RateLimitBudget): Promise<void> {
  if (isAddressedToPerson(queued)) return readdressToDm(services, queued);
  if (queued.held && (await dropHeldMessageIfOutdated(services, queued))) return;
  if (queued.ts === null && queued.doubted_at !== null)
    return resolveUnconfirmedPost(services, queued, queued.doubted_at);
  if (shouldDropFailedDmCopy(queued)) return dropDmCopyAndRetryOriginals(services, queued);

  if (!(await isRecipientAllowed(services, queued))) return;

  const draft = await (needsPlaceholder(queued) ? lastDraft : usualDraft)(services, queued);
  if (!draft) return;
  if (queued.ts === null) await postMessage(services, queued, draft, budget);
  else await editMessage(services, queued, queued.ts, draft, budget);
  if (queued.ts === null) reportOnPosting(services).worked();
  // A placeholder has no buttons, so the card is tried in its place for as long as it has approvers to reach.
  if (needsPlaceholder(queued) && (await isAwaitingApproval(services.store.db, queued)))
    await updateQueuedMessage(services.store, queued, { due_at: services.clock.now() + MAX_RETRY_PAUSE_MS });
  // A channel that forbids new posts may still take edits, so an ordinary edit is no sign that it has opened.
  if (queued.ts === null || queued.held) await releaseHeldMessages(services, queued.channel);
}

/** False if it is for the DM of someone who has no access, or may have none. It has then been dropped, or put off. */
async function isRecipientAllowed(services: OutboxServices, queued: QueuedMessage): Promise<boolean> {
  const recipient = isDmChannel(queued.channel) ? await checkRecipientOfDm(services, queued) : 'allowed';
  if (recipient === 'unknown') await scheduleRetry(services, queued);
  else if (recipient === 'not in reach')
    await handleFailedAttempt(services, queued, { kind: 'refused', code: 'channel_not_found' });
  else if (recipient === 'has no access') {
    services.log.warn(
      { subject: queued.subject, channel: queued.channel },
      'A DM was withheld from someone with no access',
    );
    // Somebody must hear how a change ends.
    if (parseCardSubject(queued).kind === 'change') await handCopyToAdministrator(services, queued);
    await abandonMessage(services.store, queued);
  }
  return recipient === 'allowed';
}

/** What the channel may be shown, or undefined if the message has been dealt with some other way. */
async function usualDraft(services: OutboxServices, queued: QueuedMessage): Promise<OutgoingMessage | undefined> {
  const { store } = services;
  const place = await lookUpChannelForDelivery(services, queued);
  if (queued.held && place?.closed && isChannelClosedError(queued.last_error ?? '')) {
    await forwardByDmAndHold(services, queued, queued.last_error ?? '');
    return undefined;
  }
  if (place?.sharedOutside) {
    await ensureDmCopy(services, queued, 'shared');
    if (queued.ts === null) {
      const isCard = queued.card_seq === null && parseCardSubject(queued).kind !== 'notice';
      await (isCard
        ? holdUntilChannelOpens(services, queued, CHANNEL_SHARED_ERROR)
        : deleteUnpostedMessage(store, queued));
      return undefined;
    }
  }
  const content = await (place?.sharedOutside ? loadCardWithoutDetail : loadQueuedMessageContent)(
    store.db,
    queued,
  ).catch((error: unknown) => {
    throw new Error(`${RENDER_FAILED_ERROR}: ${errorMessage(error)}`);
  });
  return { content, plain: queued.failures >= FAILURES_BEFORE_FALLBACK.plain, slashCommand: services.slashCommand };
}

/** Every layout has failed. The content goes by DM, and only then does a placeholder take its place. */
async function lastDraft(services: OutboxServices, queued: QueuedMessage): Promise<OutgoingMessage | undefined> {
  const { store, clock } = services;
  const mayBeOutage = isOutcomeUnknown(queued.last_error ?? '');
  if (isDmCopy(queued)) {
    if (!mayBeOutage) await reportUndelivered(services, queued, queued.last_error ?? '');
  } else {
    const copied = await ensureDmCopy(services, queued, mayBeOutage ? 'failing' : 'refused').catch((error: unknown) => {
      if (error instanceof LeaseLost) throw error;
      return undefined;
    });
    if (copied === undefined || (!copied && mayBeOutage)) {
      await updateQueuedMessage(store, queued, { failures: 0 });
      await scheduleRetry(services, queued);
      return undefined;
    }
    if ((await loadDmCopyState(store.db, queued)) === 'on its way') {
      await updateQueuedMessage(store, queued, { due_at: clock.now() + 10 * SECOND });
      return undefined;
    }
  }
  return { content: placeholderMessage(queued), plain: true, slashCommand: services.slashCommand };
}
