import { promisify } from 'node:util';
import { gunzip } from 'node:zlib';
import type { FetchFunction } from '@slack/web-api';
import { type Dispatcher, request } from 'undici';
import { errorMessage } from '../runtime/error-message.ts';

/**
 * What Slack's client needs of `fetch`, at a third of its cost for each call. It follows no redirect, and takes the
 * proxy from the global dispatcher. A body with a file in it is left to `fetch`.
 */
export const slackFetch: FetchFunction = async (url, { method = 'GET', headers = {}, body, signal } = {}) => {
  if (typeof body === 'object')
    return fetch(url, { method, headers, body, signal: signal ?? null, redirect: 'manual' });
  const options = { method, headers: { 'accept-encoding': 'gzip', ...headers }, body: body ?? null, signal };
  const reply = await unlessAborted(request(url, options), signal).catch((error: unknown) => {
    // The client passes on the message alone.
    throw error instanceof AggregateError ? new Error(errorMessage(error), { cause: error }) : error;
  });
  const text = textOf(reply);
  // The client reads no body after a 429, and its Retry-After counts even if the body breaks off.
  text.catch(() => {});
  const fields = new Map(Object.entries(reply.headers).map(([name, value]) => [name, String(value)]));
  return {
    ok: reply.statusCode >= 200 && reply.statusCode < 300,
    status: reply.statusCode,
    statusText: reply.statusText,
    url: String(url),
    headers: { get: (name) => fields.get(name.toLowerCase()) ?? null, entries: () => fields.entries() },
    text: () => text,
    json: async () => JSON.parse(await text),
    arrayBuffer: async () => new Response(await text).arrayBuffer(),
  };
};

/** undici heeds the signal only once it has connected or failed to, which behind a proxy can take far longer. */
function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal?.reason);
    signal?.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal?.removeEventListener('abort', abort));
  });
}

async function textOf({ headers, body }: Dispatcher.ResponseData): Promise<string> {
  if (headers['content-encoding'] !== 'gzip') return body.text();
  const packed = await body.bytes();
  return packed.length === 0 ? '' : String(await promisify(gunzip)(packed));
}
