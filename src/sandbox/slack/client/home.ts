import { controlsOf } from '../block-kit/blocks.ts';
import type { Courier } from '../delivery/courier.ts';
import { isButton, labelOf, quoted } from '../reading/labels.ts';
import type { Names } from '../workspace/directory.ts';
import { homeOnTheWire, type PublishedHome } from '../workspace/homes.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { homeAction } from './payloads.ts';

/** The Home tab as its owner works it. It follows each publication. */
export class Home {
  readonly #workspace: Workspace;
  readonly #courier: Courier;
  readonly #home: PublishedHome;

  constructor(workspace: Workspace, courier: Courier, home: PublishedHome) {
    this.#workspace = workspace;
    this.#courier = courier;
    this.#home = home;
  }

  get view() {
    return homeOnTheWire(this.#home);
  }

  get names(): Names {
    return this.#workspace.directory.namesIn(this.view);
  }

  /** `index` picks among the buttons that share the label. */
  async click(label: string, index = 0): Promise<void> {
    const buttons = controlsOf(this.#home.definition.blocks).filter(isButton);
    const button = buttons.filter((each) => labelOf(each) === label)[index];
    if (!button) throw new Error(`Home has no button "${label}" at ${index}; it has ${quoted(buttons.map(labelOf))}.`);
    await this.#courier.notify(homeAction(this.#workspace, this.#home, { ...button, answer: [] }));
  }
}
