import type { WebClient } from '@slack/web-api';
import { z } from 'zod';
import { MINUTE, SECOND } from '../../runtime/clock.ts';
import { toSlackFailure } from '../clients.ts';
import type { QueuedMessage } from './queued-messages.ts';

const CLOCK_SKEW = 5 * MINUTE;

/** Everyone in the workspace can read metadata, so it holds a random tag and nothing else. */
export const postTagMetadata = ({ tag }: QueuedMessage) => ({ event_type: 'hidbot_message', event_payload: { tag } });

const tagged = z.object({ ts: z.string(), metadata: z.object({ event_payload: z.object({ tag: z.string() }) }) });

/** The ts of a post whose reply was lost, or undefined if it never arrived. */
export async function findLostPost(
  client: WebClient,
  queued: QueuedMessage,
  since: number,
): Promise<string | undefined> {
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
