import { type Block, type ElementInBlock, interactiveElementsOf } from './block-kit/blocks.ts';
import type { TextObject } from './block-kit/composition.ts';
import type { HomeTab } from './client/home-tab.ts';
import type { Modal } from './client/modal.ts';
import { chartToPlainText, tableToPlainText } from './plain-text/data-blocks.ts';
import { isButton, labelOfElement, optionText } from './plain-text/labels.ts';
import { mrkdwnToPlainText, textObjectToPlainText } from './plain-text/mrkdwn.ts';
import { richTextToPlainText } from './plain-text/rich-text.ts';
import type { DisplayNamesById } from './workspace/directory.ts';
import { type InputValue, initialInputValue } from './workspace/input-values.ts';
import type { Message } from './workspace/message.ts';

interface Screen {
  names: DisplayNamesById;
  errors: Record<string, string>;
  answerTo(control: ElementInBlock): InputValue;
}

/** What a reader sees. As in Slack, blocks hide a message's top-level text. */
export function textOf(shown: Message | Modal | HomeTab): string {
  if ('title' in shown) return readModal(shown);
  if ('view' in shown) return readBlocks(shown.view.blocks, shown.names);
  if (shown.blocks.length > 0) return readBlocks(shown.blocks, shown.names);
  const files = (shown.files ?? []).map(({ name }) => `📎 ${name}`);
  return [mrkdwnToPlainText(shown.text, shown.names), ...files].filter(Boolean).join('\n');
}

function readBlocks(blocks: Block[], names: DisplayNamesById): string {
  const screen: Screen = { names, errors: {}, answerTo: ({ element }) => initialInputValue(element) };
  return blocks.flatMap((block) => readBlock(block, screen)).join('\n');
}

/** The labels of the buttons among its blocks, in order. */
export function buttonsOf(shown: Message | Modal | HomeTab): string[] {
  const { blocks } = 'view' in shown ? shown.view : shown;
  return interactiveElementsOf(blocks).filter(isButton).map(labelOfElement);
}

function readModal(modal: Modal): string {
  const { blocks, close, submit } = modal.view;
  const screen: Screen = { names: modal.names, errors: modal.errors, answerTo: (control) => modal.answerTo(control) };
  const footer = [close, submit].flatMap((button) => (button ? `[ ${textObjectToPlainText(button)} ]` : [])).join(' ');
  return [modal.title, ...blocks.flatMap((block) => readBlock(block, screen)), footer].join('\n').trimEnd();
}

function readBlock(block: Block, screen: Screen): string[] {
  const read = (text?: TextObject) => (text ? [textObjectToPlainText(text, screen.names)] : []);
  const controls = interactiveElementsOf([block]).map((control) => readControl(control, screen));
  switch (block.type) {
    case 'header':
      return read(block.text);
    case 'divider':
      return ['─'.repeat(24)];
    case 'section':
      return [...read(block.text), ...(block.fields ?? []).flatMap(read), ...controls];
    case 'context':
      return [block.elements.flatMap(read).join('  ')];
    case 'actions':
      return [controls.join(' ')];
    case 'rich_text':
      return [richTextToPlainText(block, screen.names)];
    case 'table':
      return [tableToPlainText(block, screen.names)];
    case 'data_visualization':
      return [chartToPlainText(block)];
    case 'input': {
      const label = textObjectToPlainText(block.label);
      const error = screen.errors[label];
      const notes = [...read(block.hint), ...(error ? [`! ${error}`] : [])].map((note) => `  ${note}`);
      return [`${label}${block.optional ? ' (optional)' : ''}: ${controls.join('')}`.trimEnd(), ...notes];
    }
  }
}

function readControl(control: ElementInBlock, { names, answerTo }: Screen): string {
  const { element } = control;
  const answer = answerTo(control);
  switch (element.type) {
    case 'button':
      return `[ ${labelOfElement(control)} ]`;
    case 'overflow':
      return '[ ⋯ ]';
    case 'plain_text_input':
      return answer.join('');
    case 'file_input':
      return `[ ${answer.map((item) => (typeof item === 'string' ? item : optionText(item))).join(', ') || 'Upload file'} ]`;
    case 'checkboxes':
    case 'radio_buttons': {
      const [on, off] = element.type === 'checkboxes' ? ['☑', '☐'] : ['◉', '○'];
      const chosen = answer.map((item) => (typeof item === 'string' ? item : item.value));
      return element.options
        .map((option) => `${chosen.includes(option.value) ? on : off} ${optionText(option)}`)
        .join('  ');
    }
    default: {
      const named = (id: string) => (id.startsWith('C') ? '#' : '@') + (names[id] ?? id);
      const chosen = answer.map((item) => (typeof item === 'string' ? named(item) : optionText(item))).join(', ');
      return `[ ${chosen || (element.placeholder ? textObjectToPlainText(element.placeholder) : 'Select')} ▾ ]`;
    }
  }
}
