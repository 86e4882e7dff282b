import type { ViewOutput } from '@slack/bolt';
import type { ModalView } from '@slack/types';
import { commandAnswerModal } from './blocks/change.ts';
import type { MessageContent } from './blocks/document.ts';
import { toSlackFailure } from './failures.ts';
import { type InteractionOrigin, type InteractionServices, type Redrawing, SlackInteraction } from './interaction.ts';
import { blocksUnderNotice, msBeforeProgressRedraw, type ProgressNoticeTarget } from './progress-notices.ts';

/** A click on the Home tab, or in a modal opened from it. There is no channel to answer in, so one modal shows it all. */
export class ModalInteraction extends SlackInteraction {
  readonly #viewId: string;

  constructor(services: InteractionServices, origin: InteractionOrigin, viewId: string) {
    super(services, origin);
    this.#viewId = viewId;
  }

  override tell(content: MessageContent): Promise<void> {
    const buttons = content.buttons?.filter(({ action }) => action !== 'share') ?? [];
    const view = commandAnswerModal('Hitachi storage', content, this);
    return this.redraw(this.#viewId, view, { instead: { ...content, buttons } });
  }

  override notices(): ProgressNoticeTarget {
    return this.noticesInModal(this.#viewId, 'Hitachi storage');
  }

  override replace(content: MessageContent): Promise<void> {
    return this.tell(content);
  }

  override async open(view: ModalView): Promise<string> {
    await this.redraw(this.#viewId, view);
    return this.#viewId;
  }
}

/** A click in a form or a plan, which must outlast a failure. Notices of progress go above what the modal holds. */
export class FormClickInteraction extends SlackInteraction {
  readonly #client: InteractionServices['client'];
  readonly #view: ViewOutput;
  /** Follows the bot's own notices, so that a conflict still means that the person has moved on. A lost reply loses it. */
  #hash: string | undefined;

  constructor(services: InteractionServices, origin: InteractionOrigin, view: ViewOutput) {
    super(services, origin);
    this.#client = services.client;
    this.#view = view;
    this.#hash = view.hash;
  }

  override notices(): ProgressNoticeTarget {
    return {
      pauseBefore: msBeforeProgressRedraw,
      show: (notice) => this.#drawUnder(notice),
      clear: async () => (this.#hash === this.#view.hash ? undefined : this.#drawUnder(undefined)),
    };
  }

  override redraw(viewId: string, view: ModalView, redrawing: Redrawing = {}): Promise<void> {
    return super.redraw(viewId, view, { ...redrawing, hash: redrawing.hash && this.#hash });
  }

  /** Slack keeps what was typed, as the inputs keep their ids. A notice that it does not take is no loss. */
  async #drawUnder(notice: MessageContent | undefined): Promise<void> {
    const { id, title, blocks, submit, close, callback_id, private_metadata, notify_on_close } = this.#view;
    const view: ModalView = {
      type: 'modal',
      ...{ title, callback_id, private_metadata, notify_on_close, ...(submit && { submit }), ...(close && { close }) },
      blocks: blocksUnderNotice(blocks, notice),
    };
    this.#hash = await this.#client.views.update({ view_id: id, view, hash: this.#hash }).then(
      (reply) => reply.view?.hash,
      (error: unknown) => (toSlackFailure(error).kind === 'unknown' ? undefined : this.#hash),
    );
  }
}
