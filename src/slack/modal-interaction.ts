import type { ModalView } from '@slack/types';
import { commandAnswerModal } from './blocks/change.ts';
import type { MessageContent } from './blocks/document.ts';
import { type InteractionOrigin, type InteractionServices, SlackInteraction } from './interaction.ts';
import type { ProgressNoticeTarget } from './progress-notices.ts';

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
