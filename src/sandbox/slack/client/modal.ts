import { type ElementInBlock, type InputBlock, inputBlocksOf, interactiveElementsOf } from '../block-kit/blocks.ts';
import { type OptionObject, optionsIn } from '../block-kit/composition.ts';
import type { InteractiveElement } from '../block-kit/elements.ts';
import type { DeliveryOptions, PayloadSender } from '../delivery/payload-sender.ts';
import { isButton, labelOfElement, optionText, quotedLabels, requireOptionByText } from '../plain-text/labels.ts';
import { textObjectToPlainText } from '../plain-text/mrkdwn.ts';
import type { Account, Channel, DisplayNamesById } from '../workspace/directory.ts';
import { extensionOf } from '../workspace/files.ts';
import {
  type AttachedFile,
  currentInputValue,
  type InputValue,
  keyOfElement,
  takesSeveralValues,
} from '../workspace/input-values.ts';
import { type OpenView, viewOnTheWire } from '../workspace/open-views.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { applySubmissionAck, optionsInSuggestionAck } from './acks.ts';
import {
  blockSuggestionPayload,
  viewBlockActionPayload,
  viewClosedPayload,
  viewSubmissionPayload,
} from './payloads.ts';

const DEFAULT_MIN_QUERY_LENGTH = 3;
const DEFAULT_MAX_LENGTH = 3000;
const DEFAULT_MAX_FILES = 10;
const FILE_BYTES = 10 * 1024 * 1024;

export type OptionToPick = string | Account | Channel;

/** A modal as its owner works it. It follows updates, and refuses whatever Slack's client would. */
export class Modal {
  readonly #workspace: Workspace;
  readonly #sender: PayloadSender;
  readonly #view: OpenView;

  constructor(workspace: Workspace, sender: PayloadSender, view: OpenView) {
    this.#workspace = workspace;
    this.#sender = sender;
    this.#view = view;
  }

  get title(): string {
    return textObjectToPlainText(this.#view.definition.title);
  }

  get view() {
    return viewOnTheWire(this.#view);
  }

  get names(): DisplayNamesById {
    return this.#workspace.directory.namesIn(this.view);
  }

  get inputs(): string[] {
    return inputBlocksOf(this.#view.definition.blocks).map((block) => textObjectToPlainText(block.label));
  }

  /** By input label. */
  get errors(): Record<string, string> {
    const errors: Record<string, string> = {};
    for (const block of inputBlocksOf(this.#view.definition.blocks)) {
      const error = this.#view.errors[block.block_id];
      if (error) errors[textObjectToPlainText(block.label)] = error;
    }
    return errors;
  }

  answerTo(control: ElementInBlock): InputValue {
    return currentInputValue(this.#view, control);
  }

  /** Typed text, an option's text, or a person's or channel's id; a list where several may be chosen. */
  value(label: string): string | string[] | undefined {
    const control = this.#field(label);
    const values = this.answerTo(control).map((item) => (typeof item === 'string' ? item : optionText(item)));
    return takesSeveralValues(control.element) ? values : values[0];
  }

  /** Only an input with `dispatch_action` tells the app, so only there is the promise worth awaiting. */
  fill(label: string, text: string): PromiseLike<void> {
    this.#requireOnTop();
    const control = this.#field(label);
    if (control.element.type !== 'plain_text_input') throw new Error(`"${label}" is not a text input.`);
    const typed = control.element.multiline ? text : text.replace(/\r?\n/g, ' ');
    return this.#enter(control, typed === '' ? [] : [typed]);
  }

  /** Adds a file to those in the input, in place of the oldest if it is full. */
  attach(label: string, { name, content }: { name: string; content: string | Uint8Array }): void {
    this.#requireOnTop();
    const control = this.#field(label);
    if (control.element.type !== 'file_input') throw new Error(`"${label}" is not a file input.`);
    const { filetypes, max_files = DEFAULT_MAX_FILES } = control.element;
    const bytes = Buffer.from(content);
    if (bytes.length > FILE_BYTES) throw new Error(`"${label}" takes files of at most 10 MB.`);
    if (filetypes && !filetypes.includes(extensionOf(name)))
      throw new Error(`"${label}" takes only ${quotedLabels(filetypes)} files.`);
    const { files } = this.#workspace;
    const file = files.onTheWire(files.add(name, bytes));
    const attachment: AttachedFile = { text: { type: 'plain_text', text: name }, value: file.id, file };
    this.#view.entered.set(keyOfElement(control), [...this.answerTo(control), attachment].slice(-max_files));
  }

  /** The texts of the options that a menu lists when this is typed into it. */
  async search(label: string, query: string): Promise<string[]> {
    return (await this.listOptions(label, query)).map(optionText);
  }

  async listOptions(label: string, query: string): Promise<OptionObject[]> {
    this.#requireOnTop();
    const control = this.#field(label);
    const options = await this.#optionsFor(control, query);
    const listed = isExternal(control.element)
      ? options
      : options.filter((option) => optionText(option).toLowerCase().includes(query.toLowerCase()));
    const key = keyOfElement(control);
    const earlier = this.#view.listed.get(key) ?? [];
    this.#view.listed.set(key, new Map([...earlier, ...listed.map((option) => [option.value, option] as const)]));
    return listed;
  }

  /** The options that are selected in a menu, or the files that are attached. */
  selectedOptions(label: string): OptionObject[] {
    return this.answerTo(this.#field(label)).filter((item) => typeof item !== 'string');
  }

  /** As `choose`, by the values of options that are selected or have been listed. Like a click, it asks the app nothing. */
  async pick(label: string, ...values: string[]): Promise<void> {
    this.#requireOnTop();
    const control = this.#field(label);
    requireRoomFor(control, values.length);
    const answer = values.map((value) => {
      const option =
        this.selectedOptions(label).find((each) => each.value === value) ??
        this.#view.listed.get(keyOfElement(control))?.get(value);
      if (!option) throw new Error(`"${label}" has not offered that.`);
      return option;
    });
    await this.#enter(control, answer);
  }

  /** Replaces the whole selection; with no choices, clears it. */
  async choose(label: string, ...choices: OptionToPick[]): Promise<void> {
    this.#requireOnTop();
    const control = this.#field(label);
    requireRoomFor(control, choices.length);
    const answer: InputValue = [];
    for (const choice of choices) answer.push(await this.#resolve(control, choice));
    await this.#enter(control, answer);
  }

  async click(label: string, repeat?: DeliveryOptions): Promise<void> {
    this.#requireOnTop();
    const button = this.#labelled(label, 'button', this.#controls().filter(isButton));
    await this.#sender.notify(viewBlockActionPayload(this.#workspace, this.#view, { ...button, answer: [] }), repeat);
  }

  async submit(repeat: DeliveryOptions = {}): Promise<void> {
    this.#requireOnTop();
    if (!this.#view.definition.submit) throw new Error(`"${this.title}" has no submit button.`);
    for (const block of inputBlocksOf(this.#view.definition.blocks)) {
      requireValid(block, this.answerTo({ block, element: block.element }));
    }
    this.#view.errors = {};
    const payload = viewSubmissionPayload(this.#workspace, this.#view);
    await this.#sender.deliver({ type: 'interactive', payload }, repeat, ([ack]) =>
      applySubmissionAck(this.#workspace, this.#view, ack),
    );
  }

  /** Closes at once. Only a view with `notify_on_close` tells the app. */
  close(): PromiseLike<void> {
    this.#requireOnTop();
    const { clear_on_close, notify_on_close } = this.#view.definition;
    if (clear_on_close) this.#workspace.views.closeStackOf(this.#view);
    else this.#workspace.views.close(this.#view);
    return notify_on_close ? this.#sender.notify(viewClosedPayload(this.#view)) : Promise.resolve();
  }

  #requireOnTop(): void {
    const top = this.#workspace.views.stackOf(this.#view.owner).at(-1);
    if (top !== this.#view) throw new Error(`"${this.title}" is closed, or under another modal.`);
  }

  #controls(): ElementInBlock[] {
    return interactiveElementsOf(this.#view.definition.blocks);
  }

  #field(label: string): ElementInBlock {
    return this.#labelled(
      label,
      'input',
      this.#controls().filter((control) => !isButton(control)),
    );
  }

  #labelled(label: string, kind: string, controls: ElementInBlock[]): ElementInBlock {
    const control = controls.find((each) => labelOfElement(each) === label);
    if (!control)
      throw new Error(
        `"${this.title}" has no ${kind} "${label}"; it has ${quotedLabels(controls.map(labelOfElement))}.`,
      );
    return control;
  }

  async #enter(control: ElementInBlock, answer: InputValue): Promise<void> {
    this.#view.entered.set(keyOfElement(control), answer);
    if (control.block.type === 'input' && !control.block.dispatch_action) return;
    await this.#sender.notify(viewBlockActionPayload(this.#workspace, this.#view, { ...control, answer }));
  }

  async #resolve(control: ElementInBlock, choice: OptionToPick): Promise<string | OptionObject> {
    if (typeof choice === 'string') return requireOptionByText(await this.#optionsFor(control, choice), choice);
    if (!lists(control.element, choice)) throw new Error(`"${labelOfElement(control)}" does not offer ${choice.name}.`);
    return choice.id;
  }

  async #optionsFor(control: ElementInBlock, query: string): Promise<OptionObject[]> {
    const { element } = control;
    if ('options' in element || 'option_groups' in element) return optionsIn(element);
    if (!isExternal(element))
      throw new Error(`"${labelOfElement(control)}" is a ${element.type}, which has no options.`);
    const least = element.min_query_length ?? DEFAULT_MIN_QUERY_LENGTH;
    if (query.length < least)
      throw new Error(`"${labelOfElement(control)}" looks nothing up under ${least} characters.`);
    const payload = blockSuggestionPayload(this.#view, control, query);
    return await this.#sender.deliver({ type: 'interactive', payload }, {}, ([ack]) => optionsInSuggestionAck(ack));
  }
}

const isExternal = (element: InteractiveElement) =>
  element.type === 'external_select' || element.type === 'multi_external_select';

function capacityOf(element: InteractiveElement): number {
  if (!takesSeveralValues(element)) return 1;
  return ('max_selected_items' in element && element.max_selected_items) || Infinity;
}

function requireRoomFor(control: ElementInBlock, count: number): void {
  const most = capacityOf(control.element);
  if (count > most) throw new Error(`"${labelOfElement(control)}" takes at most ${most}.`);
}

function lists(element: InteractiveElement, choice: Account | Channel): boolean {
  if (element.type === 'users_select' || element.type === 'multi_users_select') return 'profile' in choice;
  if (element.type !== 'conversations_select' && element.type !== 'multi_conversations_select') return false;
  const { include, exclude_bot_users, exclude_external_shared_channels } = element.filter ?? {};
  const includes = (kind: 'im' | 'private' | 'public') => include?.includes(kind) ?? true;
  if ('profile' in choice) return includes('im') && !(exclude_bot_users && choice.profile.bot);
  if (choice.dmWith) return includes('im');
  return includes(choice.private ? 'private' : 'public') && !(exclude_external_shared_channels && choice.shared);
}

function requireValid({ label, element, optional }: InputBlock, [first]: InputValue): void {
  if (first === undefined && !optional) throw new Error(`"${label.text}" is required.`);
  if (element.type !== 'plain_text_input' || typeof first !== 'string') return;
  const { min_length = 0, max_length = DEFAULT_MAX_LENGTH } = element;
  if (first.length < min_length) throw new Error(`"${label.text}" takes at least ${min_length} characters.`);
  if (first.length > max_length) throw new Error(`"${label.text}" takes at most ${max_length} characters.`);
}
