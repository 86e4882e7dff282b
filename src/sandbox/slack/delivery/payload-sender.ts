import { isDeepStrictEqual } from 'node:util';
import { SlackRuleViolation } from '../refusal.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { postSignedPayload } from './signed-request.ts';
import type { PayloadEnvelope } from './sockets.ts';

const ACK_MS = 3000;

export interface DeliveryOptions {
  /** Sends the same payload this many times at once, as Slack has been known to. */
  deliveries?: number;
}

const eventEnvelope = (payload: { type: string }, retries: number): PayloadEnvelope => ({
  type: 'events_api',
  payload,
  retry_attempt: retries,
  retry_reason: retries > 0 ? 'timeout' : '',
});

/** Takes payloads to the app, and holds it to the rules for acks. */
export class PayloadSender {
  requestUrl?: string;
  readonly #workspace: Workspace;

  constructor(workspace: Workspace) {
    this.#workspace = workspace;
  }

  /** Hands `read` the body of each ack that has one. A violation by the app is recorded, and rejects. */
  async deliver<T>(
    envelope: PayloadEnvelope,
    { deliveries = 1 }: DeliveryOptions,
    read: (acks: unknown[]) => T,
  ): Promise<T> {
    try {
      const acks = await Promise.all(Array.from({ length: deliveries }, () => this.#deliverOnce(envelope)));
      return read(acks.filter((ack) => ack !== undefined && !isDeepStrictEqual(ack, {})));
    } catch (error) {
      const subject = envelope.type === 'slash_commands' ? 'a slash command' : envelope.payload.type;
      if (error instanceof SlackRuleViolation)
        this.#workspace.activity.recordViolation(`ack of ${subject}: ${error.message}`);
      throw error;
    }
  }

  /** For payloads whose ack Slack does not read. */
  notify(payload: { type: string }, repeat: DeliveryOptions = {}): Promise<void> {
    return this.deliver({ type: 'interactive', payload }, repeat, (acks) => {
      if (acks.length > 0) throw new SlackRuleViolation('invalid_ack', ['Slack ignores a body here']);
    });
  }

  /** Slack reads nothing in an event's ack. `retries` counts the deliveries before this one. */
  sendEvent(payload: { type: string }, repeat: DeliveryOptions = {}, retries = 0): Promise<void> {
    return this.deliver(eventEnvelope(payload, retries), repeat, () => {});
  }

  /** For an event that nobody waits for. The app may have stopped, or the clock jumped, so a missing ack is no fault. */
  sendEventUnwatched(payload: { type: string }): void {
    this.#deliverOnce(eventEnvelope(payload, 0)).catch(() => {});
  }

  async #deliverOnce(envelope: PayloadEnvelope): Promise<unknown> {
    const { now, sockets, signingSecret } = this.#workspace;
    const sentAt = now();
    const abandon = new AbortController();
    let timer: NodeJS.Timeout | undefined;
    const silence = new Promise((_, reject) => {
      timer = setTimeout(() => {
        reject(new SlackRuleViolation('operation_timeout', ['no ack within 3 s']));
        abandon.abort();
      }, ACK_MS);
    });
    const answer = this.requestUrl
      ? postSignedPayload(this.requestUrl, signingSecret, envelope, abandon.signal)
      : sockets.send(envelope);
    const ack = await Promise.race([answer, silence]).finally(() => clearTimeout(timer));
    const took = now() - sentAt;
    if (took > ACK_MS) throw new SlackRuleViolation('operation_timeout', [`the ack came after ${took} ms`]);
    return ack;
  }
}
