import { randomUUID } from 'node:crypto';
import type { ModalView } from '@slack/types';
import type { WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import type { IncomingRequest } from '../dispatch/incoming-request.ts';
import type { TypedText } from '../dispatch/typed-secrets.ts';
import type { AttemptedCommand } from '../dispatch/typed-targets.ts';
import { RequestProgress } from '../inventory/request-progress.ts';
import type { Clock } from '../runtime/clock.ts';
import { type Document, footnote } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import type { Button } from './blocks/buttons.ts';
import { noticeModal } from './blocks/change.ts';
import {
  type MessageContent,
  renderMessage,
  renderPlainMessage,
  type SlackMessage,
  splitTextIntoSectionBlocks,
} from './blocks/document.ts';
import { modalView } from './blocks/form.ts';
import { viewAsDocumentParts, viewInPlainLayout } from './blocks/plain-view.ts';
import type { InstalledTeam } from './cached-workspace-lookups.ts';
import { catchSlackFailure, type SlackFailure, slackErrorSuffix, toSlackFailure } from './failures.ts';
import {
  msBeforeProgressMessage,
  msBeforeProgressRedraw,
  type ProgressNoticeTarget,
  showProgressDuring,
} from './progress-notices.ts';
import { type ResponseFailure, ResponseUrl } from './response-url.ts';
import { drawViewWithPlainFallback } from './retry-view-in-plain-layout.ts';

export interface InteractionOrigin {
  personId: string;
  /** The person's own workspace, where the payload says. In a shared channel it may not be ours. */
  teamId: string | undefined;
  channel: string | undefined;
  /** The thread that it came from, where its answers belong. */
  threadTs?: string | undefined;
  /** Whether to answer with ordinary messages. Only for the person's DM with the bot, which nobody else can read. */
  inBotDm?: boolean;
  /** Also the origin of any change that it makes, so it is the same each time that Slack delivers the payload. */
  triggerId: string;
  responseUrl: string | undefined;
  /** The button, if this is a click. */
  pressed?: Pick<Button, 'action' | 'value'>;
  /** Whether a notice of progress, and then the answer, may take the place of the message that it came from. */
  replaceable?: boolean;
  typedAsMessage?: boolean;
  /** All the person's words that came with it. The gate checks them for secrets. */
  typed?: TypedText[];
}

export interface InteractionServices {
  client: WebClient;
  clock: Clock;
  log: Logger;
  team: InstalledTeam;
  slashCommand: string;
}

export interface Redrawing {
  /** Of the view that the person is working in. If they have moved on, or the new one is refused, it is left alone. */
  hash?: string | undefined;
  /** The message to send if Slack will not show the view. Without one, the view's own words are sent. */
  instead?: MessageContent | undefined;
}

type Send = (content: MessageContent) => Promise<ResponseFailure | undefined>;

const DELETE_MESSAGE_ADVICE =
  "Delete your message too: it stays in Slack's history, where anyone in this conversation can read it.";

const UNFURL_NOTHING = { unfurl_links: false, unfurl_media: false };
const REPLACING = { replace_original: true };

/** The trigger is spent or too old, so no other layout would open either. */
export const isTriggerFailure = ({ code }: SlackFailure): boolean => /trigger/.test(code);

const contentAfter = ({ kind }: ResponseFailure, content: MessageContent): MessageContent =>
  (kind === 'unknown' && content.ifPerhapsShown) || content;

/** One command, message, click or submission, and the ways of answering it. */
export class SlackInteraction implements IncomingRequest {
  readonly personId: string;
  readonly isFromOutside: boolean;
  readonly channel: string | undefined;
  /** Slack's trigger, or the id of the message. */
  readonly origin: string;
  readonly slashCommand: string;
  readonly pressed: InteractionOrigin['pressed'];
  readonly progress = new RequestProgress();
  /** Whether it was typed as a DM or a mention. That brings no trigger, and stays in Slack's history. */
  readonly typedAsMessage: boolean;
  readonly typed: TypedText[];
  readonly adviceOnExposedSecret: string | undefined;
  attempted: AttemptedCommand | undefined;
  readonly #threadTs: string | undefined;
  readonly #inBotDm: boolean;
  readonly #responseUrl: ResponseUrl;
  readonly #replaceable: boolean;
  #noticeShown = false;
  readonly #services: InteractionServices;

  constructor(services: InteractionServices, origin: InteractionOrigin) {
    this.#services = services;
    this.personId = origin.personId;
    const { teamId, enterpriseId } = services.team;
    // Colleagues on Enterprise Grid can have another team id, so there only their profile can tell.
    this.isFromOutside = enterpriseId === undefined && (origin.teamId ?? teamId) !== teamId;
    this.slashCommand = services.slashCommand;
    this.channel = origin.channel;
    this.origin = origin.triggerId;
    this.pressed = origin.pressed;
    this.typedAsMessage = origin.typedAsMessage ?? false;
    this.adviceOnExposedSecret = origin.typedAsMessage ? DELETE_MESSAGE_ADVICE : undefined;
    this.typed = origin.typed ?? [];
    this.#threadTs = origin.threadTs;
    this.#inBotDm = origin.inBotDm ?? false;
    this.#responseUrl = new ResponseUrl(origin.responseUrl, services);
    this.#replaceable = origin.replaceable ?? false;
  }

  /** Shows the content to this person alone, in place of any notice of progress. */
  tell(content: MessageContent): Promise<void> {
    return this.#noticeShown && this.#replaceable ? this.replace(content) : this.#tellByMessage(content);
  }

  /** The work's result. If it is slow, the person is told meanwhile what it is waiting for. */
  withProgress<T>(
    work: Promise<T>,
    preview?: () => Promise<Document | undefined>,
    target = this.notices(),
  ): Promise<T> {
    return showProgressDuring(this.#services.clock, target, this.progress, work, preview);
  }

  /** Where the person is told what a slow request is waiting for. */
  notices(): ProgressNoticeTarget {
    return {
      pauseBefore: msBeforeProgressMessage,
      show: async (notice) => {
        if (!this.#responseUrl.hasRoomForNotice) return;
        // Slack replaces the message that was clicked, so that is where the first notice must go too.
        const replaces = this.#replaceable && (this.pressed || this.#noticeShown);
        await (replaces ? this.#responseUrl.post(notice, REPLACING) : this.#tellByMessage(notice));
        this.#noticeShown = true;
      },
    };
  }

  /** As `notices`, in a modal that is waiting for its content. */
  noticesInModal(viewId: string, title: string): ProgressNoticeTarget {
    return {
      pauseBefore: msBeforeProgressRedraw,
      show: async (notice) => void (await this.#update(viewId, noticeModal(title, notice, this.slashCommand))),
    };
  }

  /** Puts the content in place of the message whose button was pressed, or else in a new one. */
  async replace(content: MessageContent): Promise<void> {
    const failure = await this.#responseUrl.post(content, REPLACING);
    // To replace a clicked message twice does no harm. After a typed command, each post is a message of its own.
    const isMended = failure?.kind === 'unknown' && this.pressed && !(await this.#responseUrl.post(content, REPLACING));
    if (failure && !isMended) await this.#tellByMessage(contentAfter(failure, content));
  }

  async share(content: MessageContent): Promise<void> {
    const how = { response_type: 'in_channel', replace_original: false, thread_ts: this.#threadTs, ...UNFURL_NOTHING };
    const failure = await this.#responseUrl.post(content, how);
    if (failure?.kind === 'refused')
      throw new Refusal(`Slack would not post it in this channel${slackErrorSuffix(failure)}.`);
    if (failure) throw new Refusal('Slack did not answer. If it has not appeared in the channel, share it again.');
  }

  /** What the person wrote at `ts` in this conversation, unless it has been deleted. */
  async readOwnMessage(ts: string): Promise<unknown> {
    const { messages = [] } = await this.#services.client.conversations
      .history({ channel: this.channel ?? '', latest: ts, inclusive: true, limit: 1 })
      .catch((error: unknown) => {
        throw new Refusal(
          `Slack did not give hidbot your message${slackErrorSuffix(toSlackFailure(error))}. Try again.`,
        );
      });
    return messages.find((message) => message.ts === ts && message.user === this.personId);
  }

  /** Opens a modal and gives its id, or why none opened. A trigger lasts 3 s, and works once. */
  async open(view: ModalView, where: 'alone' | 'on top' = 'alone'): Promise<string | SlackFailure> {
    const { client, log } = this.#services;
    const external_id = randomUUID();
    const idIn = (call: Promise<{ view?: { id?: string } }>): Promise<string | SlackFailure> =>
      call.then((reply) => reply.view?.id ?? { kind: 'unknown', code: 'an incomplete reply' }, toSlackFailure);
    const opening = where === 'alone' ? client.views.open : client.views.push;
    const attempt = (layout: ModalView) => idIn(opening({ trigger_id: this.origin, view: { ...layout, external_id } }));

    const first = await attempt(view);
    if (typeof first === 'string') return first;
    log.warn({ code: first.code }, 'Slack did not open a view');
    if (first.kind === 'limited' || isTriggerFailure(first)) return first;
    // After a lost reply the modal may be open all the same, and only its external id can find it.
    const second = await (first.kind === 'unknown'
      ? idIn(client.views.update({ external_id, view }))
      : attempt(viewInPlainLayout(view)));
    return typeof second === 'string' ? second : first;
  }

  /** Redraws a modal, unless the person has closed it. What Slack will not show there comes as a message. */
  async redraw(viewId: string, view: ModalView, { hash, instead }: Redrawing = {}): Promise<void> {
    const failure = await drawViewWithPlainFallback(this.#services, view, (layout) =>
      this.#update(viewId, layout, hash),
    );
    if (!failure) return;

    const refusal = `Slack would not show this in a window${slackErrorSuffix(failure)}.`;
    const content = instead ?? { icon: '⚠️', title: view.title.text, parts: viewAsDocumentParts(view) };
    const advice = view.submit && !instead ? ' Try again, or type the whole command.' : '';
    await this.#tellByMessage({ ...content, parts: [...content.parts, footnote(refusal + advice)] });
    if (hash !== undefined) return;
    const blocks = splitTextIntoSectionBlocks(`${refusal} Look for a message from hidbot.`);
    await this.#update(viewId, modalView(view.title.text, { blocks }));
  }

  /**
   * Slack never says that it refused the view in an ack. So the view is sent again with the hash of the one that it was
   * to replace: that is a harmless conflict if the ack worked, and otherwise Slack gives its reason.
   */
  async redrawIfAckRefused(viewId: string, view: ModalView, redrawing: Redrawing & { hash: string }): Promise<void> {
    const failure = await this.#update(viewId, view, redrawing.hash);
    if (failure?.kind === 'refused') await this.redraw(viewId, view, redrawing);
  }

  async #update(viewId: string, view: ModalView, hash?: string): Promise<SlackFailure | undefined> {
    const failure = await catchSlackFailure(this.#services.client.views.update({ view_id: viewId, view, hash }));
    return failure && ['not_found', 'hash_conflict'].includes(failure.code) ? undefined : failure;
  }

  /** Tries each way to reach this person alone: the response URL, an ephemeral message, and a DM. */
  async #tellByMessage(content: MessageContent): Promise<void> {
    const { client, log } = this.#services;
    const { channel = '', personId } = this;
    const thread_ts = this.#threadTs;
    const inAnyLayout =
      (post: (message: SlackMessage) => Promise<unknown>): Send =>
      async (sent) => {
        const failure = await catchSlackFailure(post(renderMessage(sent, this.slashCommand)));
        // Slack's list of errors is open-ended, so any refusal leads to the plainer layout.
        if (failure?.kind !== 'refused') return failure;
        log.warn({ code: failure.code }, 'Slack refused an answer');
        return catchSlackFailure(post(renderPlainMessage(sent, this.slashCommand)));
      };
    const ordinary = inAnyLayout((message) =>
      client.chat.postMessage({ ...message, ...UNFURL_NOTHING, channel, thread_ts }),
    );
    const ephemeral = inAnyLayout((message) =>
      client.chat.postEphemeral({ ...message, channel, thread_ts, user: personId }),
    );
    const response: Send = (sent) =>
      this.#responseUrl.post(sent, { response_type: 'ephemeral', replace_original: false });
    const ways: Send[] = [
      ...(this.#inBotDm ? [ordinary] : []),
      // Slack documents a response URL's thread_ts only for public messages, so a private one never relies on it.
      ...(thread_ts ? [ephemeral, response] : [response, ...(channel ? [ephemeral] : [])]),
      inAnyLayout((message) => client.chat.postMessage({ ...message, ...UNFURL_NOTHING, channel: personId })),
    ];
    const codes: string[] = [];
    let toSend = content;
    for (const way of ways) {
      const failure = await way(toSend);
      if (!failure) return;
      codes.push(failure.code);
      toSend = contentAfter(failure, toSend);
    }
    log.error({ codes, person: personId, channel }, 'An answer could not be shown to the person who asked');
  }
}
