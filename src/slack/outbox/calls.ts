import { SECOND } from '../../basics/clock.ts';
import { Superseded } from '../../basics/loop.ts';
import type { Budget } from '../budget.ts';
import { SLACK_TIMEOUT } from '../clients.ts';
import type { Courier } from './courier.ts';
import { type Draft, inPlainIfNeeded } from './layouts.ts';
import { amend, handOver, type Letter, markShown, redrawLate } from './letters.ts';
import { findLostPost, metadataFor } from './lost-post.ts';

/** A call that got no answer, or whose process died, can still take effect for this long after it was begun. */
const IN_FLIGHT_FOR = SLACK_TIMEOUT + 5 * SECOND;

function threadOf({ thread_ts, broadcast }: Letter) {
  if (thread_ts === null) return {};
  return broadcast ? ({ thread_ts, reply_broadcast: true } as const) : { thread_ts };
}

export async function post(courier: Courier, letter: Letter, draft: Draft, budget: Budget): Promise<void> {
  const { client, store, lease, callAges } = courier;
  // Recorded first, so that after a crash too the post is looked for before it is repeated.
  const begun = { ...letter, doubted_at: callAges.begin(letter) };
  if (!(await amend(store, letter, { doubted_at: begun.doubted_at }))) return;
  await lease.keep();
  const { ts } = await inPlainIfNeeded(draft, budget, (message) =>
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

export async function edit(courier: Courier, letter: Letter, ts: string, draft: Draft, budget: Budget): Promise<void> {
  const { client, store, lease, clock, callAges } = courier;
  const earlierInFlightFor = IN_FLIGHT_FOR - callAges.of(letter);
  const begunAt = callAges.begin(letter);
  await amend(store, letter, { doubted_at: begunAt });
  await lease.keep();
  await inPlainIfNeeded(draft, budget, (message) =>
    client.chat.update({ ...message, channel: letter.channel, ts, parse: 'none' }),
  ).catch(async (error: unknown) => {
    // A process that froze here finds its call timed out, though it may have only just left.
    await lease.keep().catch((lost: unknown) => (lost instanceof Superseded ? redrawLate(store, letter) : undefined));
    throw error;
  });
  // An earlier edit that is still in flight would put an old card over this one, so this one is made again after it.
  const againAt = earlierInFlightFor > 0 ? Math.ceil(Math.min(begunAt, clock.now()) + earlierInFlightFor) : null;
  await markShown(store, letter, ts, againAt).catch((error: unknown) => {
    if (!(error instanceof Superseded)) throw error;
    return redrawLate(store, letter);
  });
}

export async function settleDoubt(courier: Courier, letter: Letter, since: number): Promise<void> {
  const { client, store, clock, callAges } = courier;
  const [age, now] = [callAges.of(letter), clock.now()];
  const ts = await findLostPost(client, letter, Math.min(since, now - age));
  // A card that has moved since its first revision may have been found in an older one, so it stays due for an edit.
  if (ts && letter.revision === 0) await markShown(store, letter, ts);
  else if (ts) await amend(store, letter, { ts, doubted_at: null, failures: 0 });
  else if (age < IN_FLIGHT_FOR) await amend(store, letter, { due_at: Math.ceil(now + IN_FLIGHT_FOR - age) });
  else await amend(store, letter, { doubted_at: null });
}
