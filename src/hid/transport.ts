import { setImmediate } from 'node:timers/promises';
import { Agent } from 'undici';
import { formatDuration } from '../text/durations.ts';
import { formatSize } from '../text/sizes.ts';
import { type HidFailure, HidOutcomeUnknown, isHidFailure } from './errors.ts';
import { ExtendableTimeout } from './extendable-timeout.ts';
import { requireNestingWithinLimit } from './nesting-limit.ts';
import { decodeChunks, type RowSplitter } from './row-splitter.ts';
import { type TlsTrust, trustedConnector } from './tls-trust.ts';

/** A long list is parsed as it comes, so a busy bot slows it, and HID must not be blamed. The size limit bounds the total. */
const EXTRA_MS_PER_MIB = 2000;

export interface HttpCall {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: unknown;
  /** Takes the rows of a good reply as they arrive. Its `text` is then the rest. */
  splitter?: RowSplitter | undefined;
}

export interface HttpReply {
  status: number;
  headers: Headers;
  text: string;
}

export interface TransportSettings extends TlsTrust {
  url: string;
  timeoutMs: number;
  maxReplyBytes: number;
}

/** One HTTP exchange with HID, bounded in time, size and nesting. It repeats nothing. */
export class HidTransport {
  readonly #settings: TransportSettings;
  readonly #reads: Agent;
  readonly #writes: Agent;

  constructor(settings: TransportSettings) {
    const connect = trustedConnector(settings, settings.timeoutMs / 3);
    this.#settings = settings;
    this.#reads = new Agent({ connect });
    // A write gets a new connection. On an idle one that HID has just closed, its outcome would be needlessly unknown.
    this.#writes = new Agent({ connect, pipelining: 0 });
  }

  async send(
    call: HttpCall,
    headers: Record<string, string>,
    timeoutMs = this.#settings.timeoutMs,
  ): Promise<HttpReply> {
    const deadline = new ExtendableTimeout(timeoutMs);
    const { signal } = deadline;
    try {
      const response = await fetch(this.#settings.url + call.path, {
        method: call.method,
        headers: { accept: 'application/json', 'content-type': 'application/json', ...headers },
        body: call.body === undefined ? undefined : JSON.stringify(call.body),
        // Following a redirect would repeat a write, and carry the token to another host.
        redirect: 'manual',
        signal,
        // @ts-expect-error Node's types describe its own, older copy of undici. The dispatcher protocol is the same.
        dispatcher: call.method === 'GET' ? this.#reads : this.#writes,
      });
      return {
        status: response.status,
        headers: response.headers,
        text: await this.#textOf(response, response.status === 200 ? call.splitter : undefined, deadline),
      };
    } catch (error) {
      throw signal.aborted
        ? new HidOutcomeUnknown(`HID did not answer within ${formatDuration(timeoutMs)}.`, true)
        : failureOf(error);
    } finally {
      deadline.cancel();
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#reads.destroy(), this.#writes.destroy()]);
  }

  async #textOf(response: Response, splitter: RowSplitter | undefined, deadline: ExtendableTimeout): Promise<string> {
    const { maxReplyBytes } = this.#settings;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of response.body ?? []) {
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
    const text = decodeChunks(chunks);
    requireNestingWithinLimit(text);
    return text;
  }
}

function failureOf(error: unknown): HidFailure {
  if (isHidFailure(error)) return error;
  if (error instanceof Error && isHidFailure(error.cause)) return error.cause;
  return new HidOutcomeUnknown('The connection to HID broke before it had answered.');
}
