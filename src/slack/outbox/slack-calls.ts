import { LeaseLost } from '../../runtime/loop.ts';
import type { RateLimitBudget } from '../rate-budget.ts';
import { LOST_CALL_MAY_LAND_WITHIN_MS, postTagMetadata } from './lost-post.ts';
import type { OutboxServices } from './outbox-services.ts';
import {
  markDelivered,
  type QueuedMessage,
  queueRedrawAfterLateEdit,
  recordPostAfterLeaseLoss,
  updateQueuedMessage,
} from './queued-messages.ts';
import { type OutgoingMessage, sendWithPlainFallback } from './retry-in-plain-layout.ts';

function threadOf({ thread_ts, broadcast }: QueuedMessage) {
  if (thread_ts === null) return {};
  return broadcast ? ({ thread_ts, reply_broadcast: true } as const) : { thread_ts };
}

export async function postMessage(
  services: OutboxServices,
  queued: QueuedMessage,
  draft: OutgoingMessage,
  budget: RateLimitBudget,
): Promise<void> {
  const { client, store, lease, callAges } = services;
  // Recorded first, so that after a crash too the post is looked for before it is repeated.
  const begun = { ...queued, doubted_at: callAges.begin(queued) };
  if (!(await updateQueuedMessage(store, queued, { doubted_at: begun.doubted_at }))) return;
  await lease.keep();
  const { ts } = await sendWithPlainFallback(draft, budget, (message) =>
    client.chat.postMessage({
      ...message,
      channel: queued.channel,
      ...threadOf(queued),
      metadata: postTagMetadata(queued),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    }),
  );
  if (!ts) throw new Error('Slack named no message.');
  await markDelivered(services, queued, ts).catch(async (error: unknown) => {
    if (!(error instanceof LeaseLost)) throw error;
    if (!(await recordPostAfterLeaseLoss(store, begun, ts))) await client.chat.delete({ channel: queued.channel, ts });
  });
}

export async function editMessage(
  services: OutboxServices,
  queued: QueuedMessage,
  ts: string,
  draft: OutgoingMessage,
  budget: RateLimitBudget,
): Promise<void> {
  const { client, store, lease, clock, callAges } = services;
  const earlierInFlightFor = LOST_CALL_MAY_LAND_WITHIN_MS - callAges.of(queued);
  const begunAt = callAges.begin(queued);
  await updateQueuedMessage(store, queued, { doubted_at: begunAt });
  await lease.keep();
  await sendWithPlainFallback(draft, budget, (message) =>
    client.chat.update({ ...message, channel: queued.channel, ts, parse: 'none' }),
  ).catch(async (error: unknown) => {
    // A process that froze here finds its call timed out, though it may have only just left.
    await lease
      .keep()
      .catch((lost: unknown) => (lost instanceof LeaseLost ? queueRedrawAfterLateEdit(store, queued) : undefined));
    throw error;
  });
  // An earlier edit that is still in flight would put an old card over this one, so this one is made again after it.
  const againAt = earlierInFlightFor > 0 ? Math.ceil(Math.min(begunAt, clock.now()) + earlierInFlightFor) : null;
  await markDelivered(services, queued, ts, againAt).catch((error: unknown) => {
    if (!(error instanceof LeaseLost)) throw error;
    return queueRedrawAfterLateEdit(store, queued);
  });
}
