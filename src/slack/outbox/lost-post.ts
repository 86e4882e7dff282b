import type { WebClient } from '@slack/web-api';
import { z } from 'zod';
import { MINUTE, SECOND } from '../../runtime/clock.ts';
import { SLACK_TIMEOUT_MS } from '../clients.ts';
import { toSlackFailure } from '../failures.ts';
import type { OutboxServices } from './outbox-services.ts';
import { markDelivered, type QueuedMessage, updateQueuedMessage } from './queued-messages.ts';

/** A call that got no answer, or whose process died, can still take effect for this long after it was begun. */
export const LOST_CALL_MAY_LAND_WITHIN_MS = SLACK_TIMEOUT_MS + 5 * SECOND;
const CLOCK_SKEW = 5 * MINUTE;

/** Everyone in the workspace can read metadata, so it holds a random tag and nothing else. */
export const postTagMetadata = ({ tag }: QueuedMessage) => ({ event_type: 'hidbot_message', event_payload: { tag } });

const tagged = z.object({ ts: z.string(), metadata: z.object({ event_payload: z.object({ tag: z.string() }) }) });

/** The ts of a post whose reply was lost, or undefined if it never arrived. */
async function findLostPost(client: WebClient, queued: QueuedMessage, since: number): Promise<string | undefined> {
  try {
    return await search(client, queued, since);
  } catch (error) {
    if (toSlackFailure(error).code !== 'not_in_channel') throw error;
    // The bot can post in any public channel, but can read only those that it is in.
    await client.conversations.join({ channel: queued.channel });
    return search(client, queued, since);
  }
}

async function search(
  client: WebClient,
  { channel, thread_ts, tag }: QueuedMessage,
  since: number,
): Promise<string | undefined> {
  const query = { channel, limit: 200, include_all_metadata: true };
  let cursor: string | undefined;
  do {
    const page = thread_ts
      ? await client.conversations.replies({ ...query, ts: thread_ts, cursor })
      : await client.conversations.history({ ...query, cursor });
    const messages = (page.messages ?? []).map((message) => tagged.safeParse(message).data);
    const found = messages.find((message) => message?.metadata.event_payload.tag === tag);
    if (found) return found.ts;
    // The bot's clock may be far from Slack's, so `since` only ends the paging: the newest page is always read.
    const oldest = Number(page.messages?.at(-1)?.ts) * SECOND;
    if (!thread_ts && oldest < since - CLOCK_SKEW) return undefined;
    cursor = page.response_metadata?.next_cursor;
  } while (cursor);
  return undefined;
}

export async function resolveUnconfirmedPost(
  services: OutboxServices,
  queued: QueuedMessage,
  since: number,
): Promise<void> {
  const { client, store, clock, callAges } = services;
  const [age, now] = [callAges.of(queued), clock.now()];
  const ts = await findLostPost(client, queued, Math.min(since, now - age));
  // A card that has moved since its first revision may have been found in an older one, so it stays due for an edit.
  if (ts && queued.revision === 0) await markDelivered(services, queued, ts);
  else if (ts) await updateQueuedMessage(store, queued, { ts, doubted_at: null, failures: 0 });
  else if (age < LOST_CALL_MAY_LAND_WITHIN_MS)
    await updateQueuedMessage(store, queued, { due_at: Math.ceil(now + LOST_CALL_MAY_LAND_WITHIN_MS - age) });
  else await updateQueuedMessage(store, queued, { doubted_at: null });
}
