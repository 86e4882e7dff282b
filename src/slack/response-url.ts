import type { Logger } from 'pino';
import { ConnectionFault } from '../runtime/connection-fault.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { type MessageContent, renderMessage, renderPlainMessage } from './blocks/document.ts';
import { SLACK_TIMEOUT_MS } from './clients.ts';
import type { SlackFailure } from './failures.ts';

const USES = 5;
const NOT_CONNECTED = /^(ECONNREFUSED|ENOTFOUND|EAI_AGAIN|E(HOST|NET)UNREACH|UND_ERR_CONNECT_TIMEOUT)$/;

export type ResponseFailure = SlackFailure | { kind: 'never sent'; code: string };

interface ResponseServices {
  log: Logger;
  slashCommand: string;
}

/** One interaction's response URL. It works five times, and a post that Slack refuses may count as one. */
export class ResponseUrl {
  readonly #url: string | undefined;
  readonly #services: ResponseServices;
  #usesLeft = USES;
  #hasRefusedLayout = false;

  constructor(url: string | undefined, services: ResponseServices) {
    this.#url = url;
    this.#services = services;
  }

  /** Whether the answer would still have its turn after a notice, with one more if a layout may yet be refused. */
  get hasRoomForNotice(): boolean {
    return this.#usesLeft > (this.#hasRefusedLayout ? 1 : 2);
  }

  /** Slack's list of errors is open-ended, so any refusal leads to the plainer layout, for later posts too. */
  async post(content: MessageContent, how: object): Promise<ResponseFailure | undefined> {
    if (!this.#url) return { kind: 'never sent', code: 'no response URL' };
    if (this.#usesLeft === 0) return { kind: 'never sent', code: 'response URL used up' };
    this.#usesLeft -= 1;
    const isPlain = this.#hasRefusedLayout;
    const { log, slashCommand } = this.#services;
    const message = (isPlain ? renderPlainMessage : renderMessage)(content, slashCommand);
    const failure = await postOnce(this.#url, { ...message, ...how });
    if (failure?.kind !== 'refused' || isPlain) return failure;
    log.warn({ code: failure.code }, 'Slack refused an answer');
    this.#hasRefusedLayout = true;
    return this.post(content, how);
  }
}

/** Bolt's own respond() has no timeout, and hides Slack's reason. */
async function postOnce(url: string, body: object): Promise<ResponseFailure | undefined> {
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
    // A gateway can give up on a post that Slack then shows.
    return { kind: response.status > 500 ? 'unknown' : 'refused', code };
  } catch (error) {
    const cause = error instanceof Error ? error.cause : undefined;
    const isUnsent = cause instanceof ConnectionFault || NOT_CONNECTED.test(Object(cause).code);
    return { kind: isUnsent ? 'never sent' : 'unknown', code: errorMessage(error) };
  }
}
