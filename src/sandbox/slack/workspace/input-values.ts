import { type ElementInBlock, interactiveElementsOf } from '../block-kit/blocks.ts';
import { type OptionObject, optionsIn } from '../block-kit/composition.ts';
import type { InteractiveElement } from '../block-kit/elements.ts';
import type { ModalView } from '../block-kit/view.ts';

/** What an element holds: typed text or the ids of people and channels, or else options. Empty when unanswered. */
export type InputValue = (string | OptionObject | AttachedFile)[];

/** Reads like an option whose text is the file's name. */
export interface AttachedFile extends OptionObject {
  file: object;
}

export interface ModalWithEnteredValues {
  definition: ModalView;
  /** What the person has entered, by `keyOfElement`. */
  entered: Map<string, InputValue>;
  /** The id of the channel the modal was opened from. */
  origin?: string;
}

export const keyOfElement = ({ block, element }: ElementInBlock): string =>
  JSON.stringify([block.block_id, element.action_id, element.type]);

export const takesSeveralValues = ({ type }: InteractiveElement): boolean =>
  type === 'checkboxes' || type === 'file_input' || type.startsWith('multi_');

export const currentInputValue = (form: ModalWithEnteredValues, control: ElementInBlock): InputValue =>
  form.entered.get(keyOfElement(control)) ?? initialInputValue(control.element, form.origin);

export function initialInputValue(element: InteractiveElement, origin?: string): InputValue {
  if ('initial_value' in element && element.initial_value) return [element.initial_value];
  if ('initial_option' in element && element.initial_option) return [element.initial_option];
  if ('initial_options' in element && element.initial_options) return element.initial_options;
  if ('initial_user' in element && element.initial_user) return [element.initial_user];
  if ('initial_users' in element && element.initial_users) return element.initial_users;
  if ('initial_conversation' in element && element.initial_conversation) return [element.initial_conversation];
  if ('initial_conversations' in element && element.initial_conversations) return element.initial_conversations;
  if ('default_to_current_conversation' in element && element.default_to_current_conversation && origin)
    return [origin];
  return [];
}

/** Entries outlive an update while their ids stay the same, less any option that is no longer offered. */
export function valuesKeptAfterUpdate(form: ModalWithEnteredValues, next: ModalView): Map<string, InputValue> {
  const kept = new Map<string, InputValue>();
  for (const control of interactiveElementsOf(next.blocks)) {
    const answer = form.entered.get(keyOfElement(control));
    if (answer)
      kept.set(
        keyOfElement(control),
        answer.filter((item) => isOffered(item, control.element)),
      );
  }
  return kept;
}

function isOffered(item: string | OptionObject, element: InteractiveElement): boolean {
  if (typeof item === 'string' || !('options' in element || 'option_groups' in element)) return true;
  return optionsIn(element).some(({ value }) => value === item.value);
}

const STATE_FIELDS = {
  plain_text_input: 'value',
  static_select: 'selected_option',
  external_select: 'selected_option',
  radio_buttons: 'selected_option',
  overflow: 'selected_option',
  multi_static_select: 'selected_options',
  multi_external_select: 'selected_options',
  checkboxes: 'selected_options',
  users_select: 'selected_user',
  multi_users_select: 'selected_users',
  conversations_select: 'selected_conversation',
  multi_conversations_select: 'selected_conversations',
};

/** An answer as `state.values` and `actions` carry it. */
export function inputValueOnTheWire(element: InteractiveElement, answer: InputValue): object {
  if (element.type === 'button')
    return { type: 'button', text: element.text, value: element.value, style: element.style };
  if (element.type === 'file_input') {
    const files = answer.flatMap((item) => (typeof item !== 'string' && 'file' in item ? [item.file] : []));
    return { type: 'file_input', files };
  }
  return {
    type: element.type,
    [STATE_FIELDS[element.type]]: takesSeveralValues(element) ? answer : (answer[0] ?? null),
  };
}

export function viewStateOnTheWire(controls: ElementInBlock[], answer: (control: ElementInBlock) => InputValue) {
  const values: Record<string, Record<string, object>> = {};
  for (const control of controls) {
    const { block, element } = control;
    if (element.type === 'button' || element.type === 'overflow') continue;
    values[block.block_id] = {
      ...values[block.block_id],
      [element.action_id]: inputValueOnTheWire(element, answer(control)),
    };
  }
  return { values };
}
