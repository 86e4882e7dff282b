import type { ModalView } from '@slack/types';
import type { WebClient } from '@slack/web-api';
import type { Content } from './blocks/document.ts';
import { type Message, messageFor, plainMessageFor } from './blocks/document.ts';
import { failureOf, isLayoutError, SLACK_TIMEOUT } from './clients.ts';

export interface Arrival {
  personId: string;
  /** The person's own workspace, where the payload says. In a shared channel it may not be ours. */
  teamId: string | undefined;
  channel: string;
  triggerId: string;
  responseUrl: string | undefined;
}

/** One command, click or submission, and the ways of answering it. */
export class Visit {
  readonly personId: string;
  readonly teamId: string | undefined;
  readonly channel: string;
  readonly triggerId: string;
  readonly #responseUrl: string | undefined;
  readonly #client: WebClient;

  constructor(client: WebClient, arrival: Arrival) {
    this.#client = client;
    this.personId = arrival.personId;
    this.teamId = arrival.teamId;
    this.channel = arrival.channel;
    this.triggerId = arrival.triggerId;
    this.#responseUrl = arrival.responseUrl;
  }

  /** Shows the content to this person alone. */
  async tell(content: Content): Promise<void> {
    try {
      await this.#respond(content, { response_type: 'ephemeral', replace_original: false });
    } catch {
      await this.#client.chat.postEphemeral({ ...messageFor(content), channel: this.channel, user: this.personId });
    }
  }

  /** Puts the content in place of the message whose button was pressed. */
  replace(content: Content): Promise<void> {
    return this.#respond(content, { replace_original: true });
  }

  share(content: Content): Promise<void> {
    return this.#respond(content, {
      response_type: 'in_channel',
      replace_original: false,
      unfurl_links: false,
      unfurl_media: false,
    });
  }

  /** Opens a modal and gives its id. A trigger lasts 3 s, and works once. */
  async open(view: ModalView, where: 'alone' | 'on top' = 'alone'): Promise<string> {
    const { views } = this.#client;
    const { view: opened } = await (where === 'alone' ? views.open : views.push)({ trigger_id: this.triggerId, view });
    if (!opened?.id) throw new Error('Slack named no view.');
    return opened.id;
  }

  /** Redraws a modal, unless the person has closed it or, given a hash, has moved on. */
  async redraw(viewId: string, view: ModalView, hash?: string): Promise<void> {
    await this.#client.views.update({ view_id: viewId, view, hash }).catch((error: unknown) => {
      if (!['not_found', 'hash_conflict'].includes(failureOf(error).code)) throw error;
    });
  }

  // Bolt's own respond() has no timeout, and hides Slack's reason for refusing.
  async #respond(content: Content, how: object): Promise<void> {
    const send = async (message: Message): Promise<string | undefined> => {
      if (!this.#responseUrl) return 'no response URL';
      const response = await fetch(this.#responseUrl, {
        method: 'POST',
        headers: { 'content-type': 'application/json' },
        body: JSON.stringify({ ...message, ...how }),
        signal: AbortSignal.timeout(SLACK_TIMEOUT),
      });
      const reply = await response.text();
      return response.ok && !/"ok":\s*false/.test(reply) ? undefined : `HTTP ${response.status} ${reply.slice(0, 100)}`;
    };
    const first = await send(messageFor(content));
    // A response URL answers blocks that it does not like with a bare 500, as well as by name.
    const problem =
      first && (isLayoutError(first) || first.startsWith('HTTP 500')) ? await send(plainMessageFor(content)) : first;
    if (problem) throw new Error(`Slack refused a reply: ${problem}`);
  }
}
