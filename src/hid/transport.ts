import { setImmediate } from 'node:timers/promises';
import { Agent, type Dispatcher } from 'undici';
import { SECOND } from '../runtime/clock.ts';
import { ConnectionFault } from '../runtime/connection-fault.ts';
import { formatSize } from '../text/sizes.ts';
import { formatDuration } from '../text/times.ts';
import { type HidFailure, HidNeverSent, HidOutcomeUnknown, HidRefused, isHidFailure } from './errors.ts';
import { ExtendableTimeout } from './extendable-timeout.ts';
import { decodeUtf8Chunks, type JsonRowSplitter } from './json-row-splitter.ts';
import { requireNestingWithinLimit } from './nesting-limit.ts';
import { createVerifyingConnector, type TlsTrustSettings } from './tls-trust.ts';

/** A long list is parsed as it comes, so a busy bot slows it, and HID must not be blamed. The size limit bounds the total. */
const EXTRA_MS_PER_MIB = 2000;
/** Less than the five seconds after which many servers close an idle connection. */
const KEEP_IDLE_FOR = 4 * SECOND;

export interface HttpCall {
  method: 'GET' | 'POST' | 'DELETE';
  path: string;
  body?: unknown;
  /** Takes the rows of a good reply as they arrive. Its `text` is then the rest. */
  splitter?: JsonRowSplitter | undefined;
}

export interface HttpReply {
  status: number;
  headers: Headers;
  text: string;
}

export interface TransportSettings extends TlsTrustSettings {
  url: string;
  timeoutMs: number;
  maxReplyBytes: number;
}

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

  constructor(settings: TransportSettings) {
    const connect = createVerifyingConnector(settings, settings.timeoutMs / 3);
    this.#settings = settings;
    this.#reads = new Agent({ connect, keepAliveMaxTimeout: KEEP_IDLE_FOR });
    // A write gets a new connection. On an idle one that HID has just closed, its outcome would be needlessly unknown.
    this.#writes = new Agent({ connect, pipelining: 0 });
  }

  async send(
    call: HttpCall,
    headers: Record<string, string>,
    timeoutMs = this.#settings.timeoutMs,
  ): Promise<HttpReply> {
    const agent = call.method === 'GET' ? this.#reads : this.#writes;
    if (agent.destroyed) throw new HidNeverSent('hidbot is stopping.', true);
    const url = new URL(this.#settings.url + call.path);
    const deadline = new ExtendableTimeout(timeoutMs);
    try {
      // fetch refuses the ports that browsers block, such as 10080, so only the dispatcher is told the port.
      const response = await fetch(`${url.protocol}//${url.hostname}${url.pathname}${url.search}`, {
        method: call.method,
        headers: { ...STANDARD_HEADERS, ...headers },
        body: call.body === undefined ? undefined : JSON.stringify(call.body),
        // Following a redirect would repeat a write, and carry the token to another host.
        redirect: 'manual',
        signal: deadline.signal,
        // @ts-expect-error Node's types ask for a whole Dispatcher from its own copy of undici. fetch only dispatches.
        dispatcher: dispatchingOnce(agent, url.origin),
      });
      const text = await this.#textOf(response, response.status === 200 ? call.splitter : undefined, deadline);
      return { status: response.status, headers: response.headers, text };
    } catch (error) {
      if (!deadline.signal.aborted) throw failureOf(error);
      throw new HidOutcomeUnknown(`HID did not answer within ${formatDuration(timeoutMs)}.`, true);
    } finally {
      deadline.cancel();
    }
  }

  async close(): Promise<void> {
    await Promise.all([this.#reads.destroy(), this.#writes.destroy()]);
  }

  async #textOf(
    { body }: Response,
    splitter: JsonRowSplitter | undefined,
    deadline: ExtendableTimeout,
  ): Promise<string> {
    const { maxReplyBytes } = this.#settings;
    const chunks: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of body ?? []) {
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

/** fetch sends a request again by itself, even a write, when it is answered with 421. */
function dispatchingOnce(agent: Agent, origin: string): Pick<Dispatcher, 'dispatch'> {
  let isSent = false;
  return {
    dispatch(request, handler) {
      if (isSent) throw new HidRefused(421, 'HID refused: it does not serve the host name in HID_URL (HTTP 421).');
      isSent = true;
      return agent.dispatch({ ...request, origin }, handler);
    },
  };
}

/** Only the connector can tell that nothing was sent. fetch passes its error on as a cause. */
function failureOf(error: unknown): HidFailure {
  const cause = (error instanceof TypeError && error.cause) || error;
  if (cause instanceof ConnectionFault) return new HidNeverSent(cause.message, cause.lasting);
  return isHidFailure(cause) ? cause : new HidOutcomeUnknown('The connection to HID broke before it had answered.');
}
