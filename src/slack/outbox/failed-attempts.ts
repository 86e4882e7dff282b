import { SECOND } from '../../runtime/clock.ts';
import { OUTBOX_PRIORITY } from '../../store/outbox-queue.ts';
import { isLayoutError, type SlackFailure } from '../failures.ts';
import { forwardMissedMessagesToSubscriber } from './closed-channel-notice.ts';
import { holdUntilChannelOpens } from './closed-channels.ts';
import { ensureDmCopy, loadDmCopyState, reportFailedDmCopy } from './dm-copies.ts';
import { isChannelClosedError, isMessageGoneError, isThreadClosedError } from './errors.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  abandonMessage,
  deleteUnpostedMessage,
  FAILURES_BEFORE_FALLBACK,
  isAwaitingApproval,
  isDmCopy,
  isUnpostedCard,
  markCardDue,
  nextDeliveryStep,
  parseCardSubject,
  type QueuedMessage,
  queueCardRepost,
  updateQueuedMessage,
} from './queued-messages.ts';
import { reportUndelivered } from './recipients.ts';
import { scheduleRetry } from './retry-policy.ts';

/** Decides what becomes of a message whose attempt has failed. */
export async function handleFailedAttempt(
  services: OutboxServices,
  queued: QueuedMessage,
  failure: SlackFailure,
): Promise<void> {
  const { store } = services;
  const { kind, code } = failure;
  if (kind === 'limited') return;
  if (isThreadClosedError(code) && queued.thread_ts !== null) {
    // The card shows progress too, and the channel would fill with it.
    if (queued.priority === OUTBOX_PRIORITY.progress) return deleteUnpostedMessage(store, queued);
    return void (await updateQueuedMessage(store, queued, { unthreaded: 1 }));
  }
  if (isMessageGoneError(code)) {
    if (nextDeliveryStep(queued) === 'edit' || queued.attempts < 3) {
      await updateQueuedMessage(store, queued, { attempts: queued.attempts + 1 });
      return queueCardRepost(store, queued);
    }
    // A reply that no thread will take must not make cards without end. An edit tells whether the card is really gone.
    await markCardDue(store, queued);
  }
  if (isChannelClosedError(code))
    return isDmCopy(queued) ? giveUp(services, queued, code) : forwardByDmAndHold(services, queued, code);
  if (nextDeliveryStep(queued) === 'search') return recoverSearch(services, queued, failure);
  if (queued.held && code === queued.last_error) return holdUntilChannelOpens(services, queued, code);
  await countFailure(services, queued, failure);
}

export async function forwardByDmAndHold(services: OutboxServices, queued: QueuedMessage, code: string): Promise<void> {
  if (parseCardSubject(queued).kind === 'change')
    await ensureDmCopy(services, { ...queued, last_error: code }, 'closed');
  await forwardMissedMessagesToSubscriber(services, queued.channel, code);
  await holdUntilChannelOpens(services, queued, code);
}

async function giveUp(services: OutboxServices, queued: QueuedMessage, code: string): Promise<void> {
  await reportUndelivered(services, queued, code);
  await abandonMessage(services.store, queued);
}

async function recoverSearch(services: OutboxServices, queued: QueuedMessage, { kind }: SlackFailure): Promise<void> {
  // If the bot may not look, a message that might be doubled is better than one that might be missing.
  if (kind === 'refused') await updateQueuedMessage(services.store, queued, { doubted_at: null });
  else if (queued.attempts >= FAILURES_BEFORE_FALLBACK.copy && !isDmCopy(queued))
    await ensureDmCopy(services, queued, 'failing');
  await scheduleRetry(services, queued);
}

async function countFailure(
  services: OutboxServices,
  queued: QueuedMessage,
  { kind, code }: SlackFailure,
): Promise<void> {
  const { store, clock } = services;
  if (queued.copy_reason === 'failing' && queued.ts === null) {
    if (kind === 'refused') await updateQueuedMessage(store, queued, { copy_reason: 'refused' });
    else await reportFailedDmCopy(services, queued, code, false);
  }
  const failures = queued.failures + 1;
  if (failures > FAILURES_BEFORE_FALLBACK.copy) return afterPlaceholder(services, queued, { kind, code });
  await updateQueuedMessage(store, queued, { failures, held: 0, last_error: code });
  if (failures < FAILURES_BEFORE_FALLBACK.copy) return scheduleRetry(services, queued);
  await updateQueuedMessage(store, queued, { attempts: queued.attempts + 1, due_at: clock.now() + SECOND });
}

/** Slack has not even taken the placeholder, so the message was not what it minded. */
async function afterPlaceholder(
  services: OutboxServices,
  queued: QueuedMessage,
  { kind, code }: Pick<SlackFailure, 'kind' | 'code'>,
): Promise<void> {
  const { store } = services;
  const copied = !isDmCopy(queued) && (await loadDmCopyState(store.db, queued)) === 'shown';
  if (kind === 'unknown' && !copied) {
    // Slack may be down, so nothing is given up.
    await updateQueuedMessage(store, queued, { failures: 0, last_error: code });
    return scheduleRetry(services, queued);
  }
  if (isDmCopy(queued)) return giveUp(services, queued, code);
  const isNewChangeCard = parseCardSubject(queued).kind === 'change' && isUnpostedCard(queued);
  if (await isAwaitingApproval(store.db, queued)) return holdUntilChannelOpens(services, queued, code);
  if (isNewChangeCard && copied) return deleteUnpostedMessage(store, queued);
  return isLayoutError(code) ? abandonMessage(store, queued) : holdUntilChannelOpens(services, queued, code);
}
