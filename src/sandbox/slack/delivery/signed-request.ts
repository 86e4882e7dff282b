import { createHmac } from 'node:crypto';
import { type IncomingMessage, request } from 'node:http';
import { readRequestBody } from '../../http.ts';
import { parseJsonOrKeepText, SlackRuleViolation } from '../refusal.ts';
import type { PayloadEnvelope } from './sockets.ts';

/** Posts a payload to the app's request URL, and resolves with the body of its ack. */
export async function postSignedPayload(
  url: string,
  secret: string,
  envelope: PayloadEnvelope,
  signal: AbortSignal,
): Promise<unknown> {
  const { type, body } = encode(envelope);
  // Real time, because Bolt compares this with the system clock whatever clock the app was given.
  const timestamp = Math.floor(Date.now() / 1000);
  const headers = {
    'content-type': type,
    'x-slack-request-timestamp': timestamp,
    'x-slack-signature': `v0=${createHmac('sha256', secret).update(`v0:${timestamp}:${body}`).digest('hex')}`,
    ...(envelope.type === 'events_api' &&
      envelope.retry_attempt > 0 && {
        'x-slack-retry-num': envelope.retry_attempt,
        'x-slack-retry-reason': 'http_timeout',
      }),
  };
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    // No pooled connection, which would go stale when the app restarts.
    request(url, { method: 'POST', headers, signal, agent: false }, resolve).on('error', reject).end(body);
  });
  const text = await readRequestBody(response);
  if (response.statusCode !== 200)
    throw new SlackRuleViolation('dispatch_failed', [`the app answered HTTP ${response.statusCode}`]);
  if (text === '') return undefined;
  return response.headers['content-type']?.includes('json') ? parseJsonOrKeepText(text) : { text };
}

function encode(envelope: PayloadEnvelope): { type: string; body: string } {
  const json = JSON.stringify(envelope.payload);
  if (envelope.type === 'events_api') return { type: 'application/json', body: json };
  const fields = envelope.type === 'slash_commands' ? envelope.payload : { payload: json };
  return { type: 'application/x-www-form-urlencoded', body: new URLSearchParams(fields).toString() };
}
