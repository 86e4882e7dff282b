import { interactiveElementsOf } from '../block-kit/blocks.ts';
import type { PayloadSender } from '../delivery/payload-sender.ts';
import { isButton, labelOfElement, quotedLabels } from '../plain-text/labels.ts';
import type { DisplayNamesById } from '../workspace/directory.ts';
import { homeOnTheWire, type PublishedHome } from '../workspace/homes.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { homeBlockActionPayload } from './payloads.ts';

/** The Home tab as its owner works it. It follows each publication. */
export class HomeTab {
  readonly #workspace: Workspace;
  readonly #sender: PayloadSender;
  readonly #home: PublishedHome;

  constructor(workspace: Workspace, sender: PayloadSender, home: PublishedHome) {
    this.#workspace = workspace;
    this.#sender = sender;
    this.#home = home;
  }

  get view() {
    return homeOnTheWire(this.#home);
  }

  get names(): DisplayNamesById {
    return this.#workspace.directory.namesIn(this.view);
  }

  /** `index` picks among the buttons that share the label. */
  async click(label: string, index = 0): Promise<void> {
    const buttons = interactiveElementsOf(this.#home.definition.blocks).filter(isButton);
    const button = buttons.filter((each) => labelOfElement(each) === label)[index];
    if (!button)
      throw new Error(
        `Home has no button "${label}" at ${index}; it has ${quotedLabels(buttons.map(labelOfElement))}.`,
      );
    await this.#sender.notify(homeBlockActionPayload(this.#workspace, this.#home, { ...button, answer: [] }));
  }
}
