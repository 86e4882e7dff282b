import type { DeliveryOptions, PayloadSender } from '../delivery/payload-sender.ts';
import { type Message, messageOnTheWire } from '../workspace/message.ts';
import { isSubscribedToEvent, type Workspace } from '../workspace/workspace.ts';
import { eventCallbackPayload } from './payloads.ts';

const MOST_RETRIES = 3;

type Happening = 'posted' | 'edited' | 'deleted';

export interface MessageEventOptions extends DeliveryOptions {
  /** Sends `app_mention` for a DM too. Slack's documentation rules that out, but an app should not depend on it. */
  mentionEventInDm?: boolean;
  /** The first delivery never arrives, as when a socket is lost. `redeliver` is then the first that the app hears. */
  lost?: boolean;
}

/** Tells the app about messages, as far as its subscriptions and scopes allow. */
export class MessageEventSender {
  readonly #workspace: Workspace;
  readonly #sender: PayloadSender;
  readonly #firstSent = new Map<string, { payloads: { type: string }[]; retries: number }>();

  constructor(workspace: Workspace, sender: PayloadSender) {
    this.#workspace = workspace;
    this.#sender = sender;
    // The app hears of its own messages too, except the ephemeral ones.
    workspace.activity.onChange(({ kind, message }) => {
      if (!message || message.author || message.visibleTo || kind === 'modal' || kind === 'home') return;
      for (const payload of this.#payloadsFor(kind, message)) sender.sendEventUnwatched(payload);
    });
  }

  /** Resolves once the app has acknowledged each event that it gets. */
  async send(
    kind: Happening,
    message: Message,
    { mentionEventInDm, lost, ...repeat }: MessageEventOptions = {},
  ): Promise<void> {
    const payloads = this.#payloadsFor(kind, message, mentionEventInDm);
    if (kind === 'posted') this.#firstSent.set(message.ts, { payloads, retries: 0 });
    if (!lost) await Promise.all(payloads.map((payload) => this.#sender.sendEvent(payload, repeat)));
  }

  /** Sends the events of a person's message again, as Slack does when it has missed the ack. */
  async redeliver({ ts }: Message): Promise<void> {
    const sent = this.#firstSent.get(ts);
    if (!sent?.payloads.length) throw new Error('The app was sent no event for that message.');
    if (sent.retries >= MOST_RETRIES) throw new Error(`Slack retries an event only ${MOST_RETRIES} times.`);
    sent.retries += 1;
    await Promise.all(sent.payloads.map((payload) => this.#sender.sendEvent(payload, {}, sent.retries)));
  }

  #payloadsFor(kind: Happening, message: Message, mentionEventInDm = false): { type: string }[] {
    const workspace = this.#workspace;
    const channel = workspace.directory.channels.get(message.channel);
    if (!channel?.botIsMember) return [];

    const events: object[] = [];
    if (channel.dmWith && isSubscribedToEvent(workspace, 'message.im')) events.push(this.#dmEvent(kind, message));
    const mentioned = kind !== 'deleted' && message.mentions.includes(workspace.directory.bot.id);
    if (mentioned && (!channel.dmWith || mentionEventInDm) && isSubscribedToEvent(workspace, 'app_mention')) {
      const body = this.#bodyOf(message);
      const teams = channel.shared && { user_team: body.team, source_team: body.team };
      events.push({ ...body, ...teams, type: 'app_mention', channel: channel.id, event_ts: message.ts });
    }
    return events.map((event) => eventCallbackPayload(workspace, channel, event));
  }

  #dmEvent(kind: Happening, message: Message): object {
    const { messageStore } = this.#workspace;
    const place = { type: 'message', channel: message.channel, channel_type: 'im' };
    const body = this.#bodyOf(message);
    if (kind === 'posted') return { ...body, ...place, event_ts: message.ts };

    // The event of an edit or a deletion is a hidden message of its own, which holds the one that it is about.
    const ts = messageStore.newTs();
    const hidden = { ...place, hidden: true, ts, event_ts: ts };
    if (kind === 'deleted')
      return { ...hidden, subtype: 'message_deleted', deleted_ts: message.ts, previous_message: body };
    const previous = this.#bodyOf({
      ...message,
      ...messageStore.earlierVersionsOf(message)[0],
      edits: message.edits - 1,
    });
    return { ...hidden, subtype: 'message_changed', message: body, previous_message: previous };
  }

  #bodyOf(message: Message) {
    const { directory, messageStore } = this.#workspace;
    const body = messageOnTheWire(message, directory.bot.id);
    return {
      ...body,
      ...(message.files && { subtype: 'file_share' }),
      ...(message.edits > 0 && { edited: { user: body.user, ts: messageStore.newTs() } }),
    };
  }
}
