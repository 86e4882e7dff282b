import { errorMessage } from '../runtime/error-message.ts';
import { SLACK_TIMEOUT_MS } from './clients.ts';
import type { SlackFailure } from './failures.ts';

/** Posts to a response URL, and says why if that fails. Bolt's own respond() has no timeout, and hides Slack's reason. */
export async function postToResponseUrl(url: string | undefined, body: object): Promise<SlackFailure | undefined> {
  if (!url) return { kind: 'unknown', code: 'no response URL' };
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(body),
      redirect: 'manual',
      signal: AbortSignal.timeout(SLACK_TIMEOUT_MS),
    });
    const reply = await response.text();
    if (response.ok && !/"ok":\s*false/.test(reply)) return undefined;
    // It names its error in JSON or as bare text, and answers some blocks that it does not like with a bare 500.
    const [, code = `http_${response.status}`] = /(?:^|"error":\s*")(\w{1,80})(?:"|$)/.exec(reply.trim()) ?? [];
    return { kind: 'refused', code };
  } catch (error) {
    return { kind: 'unknown', code: errorMessage(error) };
  }
}
