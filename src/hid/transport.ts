import { once } from 'node:events';
import http, { type Agent, type IncomingHttpHeaders, type IncomingMessage } from 'node:http';
import https from 'node:https';
import { pipeline } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { constants, createGunzip } from 'node:zlib';
import { formatSize } from '../text/sizes.ts';
import { formatDuration } from '../text/times.ts';
import { httpAgentFor } from './connections.ts';
import { HidNeverSent, HidOutcomeUnknown, isHidFailure } from './errors.ts';
import { ExtendableTimeout } from './extendable-timeout.ts';
import { decodeUtf8Chunks, type JsonRowSplitter } from './json-row-splitter.ts';
import { requireNestingWithinLimit } from './nesting-limit.ts';
import { createVerifyingConnector, type TlsTrustSettings } from './tls-trust.ts';

/** A long list is parsed as it comes, so a busy bot slows it, and HID must not be blamed. The size limit bounds the total. */
const EXTRA_MS_PER_MIB = 2000;

export interface HttpCall {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: unknown;
  /** Takes the rows of a good reply as they arrive. Its `text` is then the rest. */
  splitter?: JsonRowSplitter | undefined;
}

export interface HttpReply {
  status: number;
  headers: IncomingHttpHeaders;
  text: string;
}

export interface TransportSettings extends TlsTrustSettings {
  url: string;
  timeoutMs: number;
  maxReplyBytes: number;
}

type Chunks = Iterable<Uint8Array> | AsyncIterable<Uint8Array>;

const STANDARD_HEADERS = {
  accept: 'application/json',
  'accept-encoding': 'gzip',
  'content-type': 'application/json',
  'user-agent': 'hidbot',
};

/** One HTTP exchange with HID, bounded in time, size and nesting. It repeats nothing, and follows no redirect. */
export class HidTransport {
  readonly #settings: TransportSettings;
  readonly #reads: Agent;
  readonly #writes: Agent;
  /** Ends each exchange that is under way. */
  readonly #underWay = new Set<() => void>();
  #closed = false;

  constructor(settings: TransportSettings) {
    const url = new URL(settings.url);
    const connect = createVerifyingConnector(settings, settings.timeoutMs / 3);
    this.#settings = settings;
    this.#reads = httpAgentFor(url, connect, { keepAlive: true });
    // A write gets a new connection. On an idle one that HID has just closed, its outcome would be needlessly unknown.
    this.#writes = httpAgentFor(url, connect, { keepAlive: false });
  }

  async send(
    call: HttpCall,
    headers: Record<string, string>,
    timeoutMs = this.#settings.timeoutMs,
  ): Promise<HttpReply> {
    if (this.#closed) throw new HidNeverSent('hidbot is stopping.', true);
    let abandon = (): void => {};
    const deadline = new ExtendableTimeout(timeoutMs, () => abandon());
    try {
      const response = await new Promise<IncomingMessage>((resolve, reject) => {
        const request = this.#request(call, headers).on('response', resolve).on('error', reject);
        // A request that is still connecting would report its end only once it had a socket.
        abandon = () => {
          request.destroy();
          reject(new Error('The call was abandoned.'));
        };
        this.#underWay.add(abandon);
      });
      const { statusCode: status = 0 } = response;
      const body = await chunksOf(response);
      const text = await this.#textOf(body, status === 200 ? call.splitter : undefined, deadline);
      return { status, headers: response.headers, text };
    } catch (error) {
      abandon();
      if (deadline.hasExpired)
        throw new HidOutcomeUnknown(`HID did not answer within ${formatDuration(timeoutMs)}.`, true);
      throw isHidFailure(error) ? error : new HidOutcomeUnknown('The connection to HID broke before it had answered.');
    } finally {
      this.#underWay.delete(abandon);
      deadline.cancel();
    }
  }

  async close(): Promise<void> {
    this.#closed = true;
    for (const abandon of this.#underWay) abandon();
    this.#reads.destroy();
  }

  #request({ method, path, body }: HttpCall, headers: Record<string, string>): http.ClientRequest {
    const url = new URL(this.#settings.url + path);
    const agent = method === 'GET' ? this.#reads : this.#writes;
    const text = body === undefined ? undefined : JSON.stringify(body);
    // Node states a body's length by itself, except for a DELETE.
    const length = text && { 'content-length': Buffer.byteLength(text) };
    return (url.protocol === 'https:' ? https : http)
      .request(url, { method, headers: { ...STANDARD_HEADERS, ...length, ...headers }, agent })
      .end(text);
  }

  async #textOf(body: Chunks, splitter: JsonRowSplitter | undefined, deadline: ExtendableTimeout): Promise<string> {
    const { maxReplyBytes } = this.#settings;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body) {
      size += chunk.length;
      if (size > maxReplyBytes) {
        throw new HidOutcomeUnknown(`HID's reply is over the limit of ${formatSize(maxReplyBytes)}.`, true);
      }
      if (!splitter) {
        chunks.push(chunk);
        continue;
      }
      deadline.extend((chunk.length / 2 ** 20) * EXTRA_MS_PER_MIB);
      splitter.push(chunk);
      // On a fast network the next chunk is always ready, and Slack's payloads would wait for megabytes of them.
      if (size > chunk.length) await setImmediate();
    }
    // The splitter counts levels as it goes.
    if (splitter) return splitter.rest();
    const text = decodeUtf8Chunks(chunks);
    requireNestingWithinLimit(text);
    return text;
  }
}

/** The body as HID wrote it. A broken connection or a broken archive is an error while the chunks are being read. */
async function chunksOf(response: IncomingMessage): Promise<Chunks> {
  // Some servers call an empty body compressed too, and its status still counts.
  if (/gzip/i.test(response.headers['content-encoding'] ?? ''))
    return pipeline(response, createGunzip({ finishFlush: constants.Z_SYNC_FLUSH }), () => {});
  if (!response.complete) return response;
  // Most replies arrive whole, and iterating over a stream costs more than parsing them does.
  const whole: Buffer | null = response.read();
  // Only then is the connection free for the next call.
  await once(response, 'end');
  return whole ? [whole] : [];
}
