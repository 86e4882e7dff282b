import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { parseMessage } from '../limits.ts';
import { parseOrRefuse, SlackApiError, SlackRuleViolation } from '../refusal.ts';
import type { Message } from './message.ts';
import type { MessageStore } from './message-store.ts';

const LIFE_MS = 30 * 60_000;
const USES = 5;

export const RESPONSE_URL_PATH = '/respond/';

/** Where a command was typed or a message was clicked, and by whom. */
export interface ResponseUrlOrigin {
  channel: string;
  person: string;
  clicked?: Message;
}

const responseBody = z.object({
  text: z.unknown().optional(),
  blocks: z.unknown().optional(),
  response_type: z.enum(['ephemeral', 'in_channel']).default('ephemeral'),
  replace_original: z.boolean().optional(),
  delete_original: z.boolean().optional(),
  thread_ts: z.string().optional(),
});

export class IssuedResponseUrls {
  readonly #origin: string;
  readonly #now: () => number;
  readonly #timeline: MessageStore;
  readonly #issued = new Map<string, { interaction: ResponseUrlOrigin; issuedAt: number; uses: number }>();

  constructor(origin: string, now: () => number, messageStore: MessageStore) {
    this.#origin = origin;
    this.#now = now;
    this.#timeline = messageStore;
  }

  issue(interaction: ResponseUrlOrigin): string {
    const path = RESPONSE_URL_PATH + randomUUID();
    this.#issued.set(path, { interaction, issuedAt: this.#now(), uses: 0 });
    return this.#origin + path;
  }

  /** Counts a post that is refused by an injected fault, as one that `use` refuses is counted. */
  waste(path: string): void {
    const url = this.#issued.get(path);
    if (url) url.uses += 1;
  }

  use(path: string, body: unknown): void {
    const url = this.#issued.get(path);
    if (!url) throw new SlackRuleViolation('invalid_url');
    if (this.#now() - url.issuedAt > LIFE_MS)
      throw new SlackRuleViolation('expired_url', ['a response URL lasts 30 minutes']);
    if (url.uses >= USES) throw new SlackRuleViolation('used_url', [`a response URL works ${USES} times`]);
    url.uses += 1;
    showInteractionResponse(this.#timeline, url.interaction, body);
  }
}

/** Shows what came by response URL or in a command's ack. Only a click has an original to replace or delete. */
export function showInteractionResponse(
  messageStore: MessageStore,
  { channel, person, clicked }: ResponseUrlOrigin,
  body: unknown,
): void {
  const response = parseOrRefuse(responseBody, body, 'invalid_payload');
  const onlyDeletes = response.delete_original && !response.text && !response.blocks;
  const content = onlyDeletes ? undefined : parseMessage(response);
  if (clicked && response.delete_original) messageStore.delete(clicked);
  if (!content) return;

  // After a click, Slack replaces the message unless told not to, and its audience stays what it was.
  if (clicked && !response.delete_original && response.replace_original !== false) {
    const original = messageStore.find(clicked.ts);
    if (!original) throw new SlackApiError('message_not_found');
    messageStore.edit(original, content);
    return;
  }
  const visibleTo = response.response_type === 'ephemeral' ? person : undefined;
  messageStore.post(content, { channel, visibleTo, threadTs: response.thread_ts });
}
