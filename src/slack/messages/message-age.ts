import type { WebClient } from '@slack/web-api';
import { type Clock, SECOND } from '../../runtime/clock.ts';

const PATIENCE = 3 * SECOND;

/** No method of Slack's gives the time, but every reply has a Date header, to the second. */
async function readSlackTime({ slackApiUrl, token }: WebClient): Promise<number | undefined> {
  const reply = await fetch(`${slackApiUrl}auth.test`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}` },
    redirect: 'manual',
    signal: AbortSignal.timeout(PATIENCE),
  }).catch(() => undefined);
  await reply?.body?.cancel().catch(() => {});
  return Date.parse(reply?.headers.get('date') ?? '') || undefined;
}

/**
 * How long ago a message was sent, by Slack's clock, which stamped it. If Slack does not answer, the bot's own clock
 * has to do. One that is behind cannot show that a message is fresh, so a difference either way counts as age.
 */
export async function readMessageAge(client: WebClient, clock: Pick<Clock, 'now'>, sentAt: number): Promise<number> {
  return Math.abs(((await readSlackTime(client)) ?? clock.now()) - sentAt);
}
