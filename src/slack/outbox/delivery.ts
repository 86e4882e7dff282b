import type { WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import { type Clock, MINUTE, SECOND } from '../../basics/clock.ts';
import { Superseded } from '../../basics/loop.ts';
import type { Lease } from '../../store/lease.ts';
import type { Store } from '../../store/store.ts';
import { type Content, type Message, messageFor, plainMessageFor } from '../blocks/document.ts';
import type { Budget } from '../budget.ts';
import { failureOf, isLayoutError, SLACK_TIMEOUT, type SlackFailure } from '../clients.ts';
import {
  abandon,
  amend,
  contentOf,
  fallbackPersonOf,
  handOver,
  type Letter,
  markShown,
  redrawLate,
  repost,
  retouchCard,
} from './letters.ts';
import { findLostPost, metadataFor } from './lost-post.ts';

const MESSAGE_GONE =
  /^(message_not_found|cant_update_message|edit_window_closed|thread_not_found|cannot_reply_to_message)$/;
const CHANNEL_CLOSED =
  /^(channel_not_found|not_in_channel|is_archived|is_inactive|restricted_action.*|ekm_access_denied)$/;
const LONGEST_PAUSE = 5 * MINUTE;
/** A call that got no answer, or whose process died, can still take effect for this long after it was begun. */
const IN_FLIGHT_FOR = SLACK_TIMEOUT + 5 * SECOND;

export interface Courier {
  client: WebClient;
  lease: Lease;
  /** The lease's store. */
  store: Store;
  clock: Clock;
  log: Logger;
}

export const errandFor = ({ ts, doubted_at }: Letter): 'edit' | 'search' | 'post' =>
  ts !== null ? 'edit' : doubted_at !== null ? 'search' : 'post';

/** Makes one attempt at a letter, and records what is left to do. */
export async function deliver(courier: Courier, letter: Letter, budget: Budget): Promise<void> {
  try {
    if (letter.ts !== null) await edit(courier, letter, letter.ts);
    else if (letter.doubted_at !== null) await settleDoubt(courier, letter, letter.doubted_at);
    else await post(courier, letter);
  } catch (error) {
    if (error instanceof Superseded) return;
    const failure = failureOf(error);
    courier.log.warn(
      { subject: letter.subject, channel: letter.channel, error: failure.code },
      'Slack did not take a message',
    );
    if (failure.kind === 'limited') await budget.pause(failure.waitMs);
    if (failure.kind !== 'unknown') await amend(courier.store, letter, { doubted_at: letter.doubted_at });
    await recover(courier, letter, failure).catch(() => tryLater(courier, letter));
  }
}

async function inPlainIfNeeded<T>(content: Content, send: (message: Message) => Promise<T>): Promise<T> {
  try {
    return await send(messageFor(content));
  } catch (error) {
    if (!isLayoutError(failureOf(error).code)) throw error;
    return send(plainMessageFor(content));
  }
}

function threadOf({ thread_ts, broadcast }: Letter) {
  if (thread_ts === null) return {};
  return broadcast ? ({ thread_ts, reply_broadcast: true } as const) : { thread_ts };
}

async function post({ client, store, lease, clock }: Courier, letter: Letter): Promise<void> {
  const content = await contentOf(store.db, letter);
  // Recorded first, so that after a crash too the post is looked for before it is repeated.
  const begun = { ...letter, doubted_at: clock.now() };
  if (!(await amend(store, letter, { doubted_at: begun.doubted_at }))) return;
  await lease.keep();
  const { ts } = await inPlainIfNeeded(content, (message) =>
    client.chat.postMessage({
      ...message,
      channel: letter.channel,
      ...threadOf(letter),
      metadata: metadataFor(letter),
      mrkdwn: false,
      unfurl_links: false,
      unfurl_media: false,
    }),
  );
  if (!ts) throw new Error('Slack named no message.');
  await markShown(store, letter, ts).catch(async (error: unknown) => {
    if (!(error instanceof Superseded)) throw error;
    if (!(await handOver(store, begun, ts))) await client.chat.delete({ channel: letter.channel, ts });
  });
}

async function edit({ client, store, lease, clock }: Courier, letter: Letter, ts: string): Promise<void> {
  const content = await contentOf(store.db, letter);
  const begunAt = clock.now();
  await amend(store, letter, { doubted_at: begunAt });
  await lease.keep();
  await inPlainIfNeeded(content, (message) =>
    client.chat.update({ ...message, channel: letter.channel, ts, parse: 'none' }),
  ).catch(async (error: unknown) => {
    // A process that froze here finds its call timed out, though it may have only just left.
    await lease.keep().catch((lost: unknown) => (lost instanceof Superseded ? redrawLate(store, letter) : undefined));
    throw error;
  });
  // An earlier edit that is still in flight would put an old card over this one, so this one is made again after it.
  const clearAt = letter.doubted_at === null ? 0 : letter.doubted_at + IN_FLIGHT_FOR;
  await markShown(store, letter, ts, begunAt < clearAt ? clearAt : null).catch((error: unknown) => {
    if (!(error instanceof Superseded)) throw error;
    return redrawLate(store, letter);
  });
}

async function settleDoubt({ client, store, clock }: Courier, letter: Letter, since: number): Promise<void> {
  const clearAt = since + IN_FLIGHT_FOR;
  const tooSoonToTell = clock.now() < clearAt;
  const ts = await findLostPost(client, letter, since);
  // A card that has moved since its first revision may have been found in an older one, so it stays due for an edit.
  if (ts && letter.revision === 0) await markShown(store, letter, ts);
  else if (!ts && tooSoonToTell) await amend(store, letter, { due_at: clearAt });
  else await amend(store, letter, { ...(ts && { ts }), doubted_at: null });
}

async function recover(courier: Courier, letter: Letter, { kind, code }: SlackFailure): Promise<void> {
  const { client, store, log } = courier;
  if (kind === 'limited') return;
  if (MESSAGE_GONE.test(code)) {
    if (errandFor(letter) === 'edit' || letter.attempts < 3) {
      await amend(store, letter, { attempts: letter.attempts + 1 });
      return repost(store, letter, letter.channel);
    }
    // A reply that no thread will take must not make cards without end. An edit tells whether the card is really gone.
    await retouchCard(store, letter);
  }
  if (CHANNEL_CLOSED.test(code)) {
    const person = await fallbackPersonOf(store.db, letter);
    const dm = person && (await client.conversations.open({ users: person })).channel?.id;
    if (dm && dm !== letter.channel) return repost(store, letter, dm);
    log.error({ subject: letter.subject, channel: letter.channel, error: code }, 'A message has nowhere to go');
    return abandon(store, letter);
  }
  // If the bot may not look, a message that might be doubled is better than one that might be missing.
  if (kind === 'refused' && errandFor(letter) === 'search') await amend(store, letter, { doubted_at: null });
  await tryLater(courier, letter);
}

async function tryLater({ store, clock }: Courier, letter: Letter): Promise<void> {
  const pause = Math.min(2 * SECOND * 2 ** letter.attempts, LONGEST_PAUSE);
  await amend(store, letter, { attempts: letter.attempts + 1, due_at: clock.now() + pause });
}
