import { randomUUID } from 'node:crypto';
import { interactiveElementsOf } from '../block-kit/blocks.ts';
import type { OptionObject } from '../block-kit/composition.ts';
import type { ModalView } from '../block-kit/view.ts';
import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import type { AppActivityLog } from './activity.ts';
import { type Account, APP_ID, BOT_ID, SANDBOX_TEAM, type WorkspaceDirectory } from './directory.ts';
import {
  currentInputValue,
  type ModalWithEnteredValues,
  valuesKeptAfterUpdate,
  viewStateOnTheWire,
} from './input-values.ts';

const STACK_LIMIT = 3;

export interface OpenView extends ModalWithEnteredValues {
  readonly id: string;
  readonly owner: Account;
  readonly rootId: string;
  readonly previousId?: string;
  hash: string;
  /** From the last submission's ack, by block id. */
  errors: Record<string, string>;
  /** The options that each menu has listed, by `keyOfElement` and then by value. */
  readonly listed: Map<string, Map<string, OptionObject>>;
}

/** The stack of modals on each person's screen. */
export class OpenViews {
  readonly #directory: WorkspaceDirectory;
  readonly #activity: AppActivityLog;
  #views: OpenView[] = [];

  constructor(directory: WorkspaceDirectory, activity: AppActivityLog) {
    this.#directory = directory;
    this.#activity = activity;
  }

  stackOf(owner: Account): OpenView[] {
    return this.#views.filter((view) => view.owner.id === owner.id);
  }

  find(matches: (view: OpenView) => boolean): OpenView | undefined {
    return this.#views.find(matches);
  }

  open(owner: Account, definition: ModalView, origin?: string): OpenView {
    this.#views = this.#views.filter((view) => view.owner.id !== owner.id);
    return this.#add(owner, definition, origin);
  }

  push(owner: Account, definition: ModalView): OpenView {
    const stack = this.stackOf(owner);
    const below = stack.at(-1);
    if (!below) throw new SlackApiError('not_found');
    if (stack.length >= STACK_LIMIT)
      throw new SlackRuleViolation('push_limit_reached', [`a stack holds ${STACK_LIMIT} views`]);
    return this.#add(owner, definition, below.origin, below);
  }

  update(view: OpenView, definition: ModalView): void {
    view.entered = valuesKeptAfterUpdate(view, definition);
    view.definition = definition;
    view.hash = randomUUID();
    view.errors = {};
    this.#announce(view.owner);
  }

  showErrors(view: OpenView, errors: Record<string, string>): void {
    view.errors = errors;
    this.#announce(view.owner);
  }

  close(view: OpenView): void {
    this.#views = this.#views.filter((other) => other !== view);
    this.#announce(view.owner);
  }

  closeStackOf(view: OpenView): void {
    this.#views = this.#views.filter((other) => other.rootId !== view.rootId);
    this.#announce(view.owner);
  }

  #add(owner: Account, definition: ModalView, origin?: string, below?: OpenView): OpenView {
    const id = this.#directory.newId('V');
    const place = { id, owner, origin, rootId: below?.rootId ?? id, previousId: below?.id };
    const view: OpenView = {
      ...place,
      definition,
      entered: new Map(),
      hash: randomUUID(),
      errors: {},
      listed: new Map(),
    };
    this.#views.push(view);
    this.#announce(owner);
    return view;
  }

  #announce(person: Account): void {
    this.#activity.announce({ kind: 'modal', person });
  }
}

/** A view as the Web API and payloads carry it, with the state of `controls`. */
export function viewOnTheWire(view: OpenView, controls = interactiveElementsOf(view.definition.blocks)) {
  return {
    ...view.definition,
    id: view.id,
    team_id: SANDBOX_TEAM.id,
    app_id: APP_ID,
    app_installed_team_id: SANDBOX_TEAM.id,
    bot_id: BOT_ID,
    submit: view.definition.submit ?? null,
    close: view.definition.close ?? null,
    hash: view.hash,
    root_view_id: view.rootId,
    previous_view_id: view.previousId ?? null,
    state: viewStateOnTheWire(controls, (control) => currentInputValue(view, control)),
  };
}
