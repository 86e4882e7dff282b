import type { ActionsBlock, Button as SlackButton } from '@slack/types';
import type { NextStep } from '../../text/document.ts';
import { plainTextElement, toSingleLine } from './text.ts';

export type ButtonAction =
  | 'run'
  | 'open-form'
  | 'import'
  | 'page'
  | 'refresh'
  | 'share'
  | 'confirm'
  | 'cancel'
  | 'approve'
  | 'reject'
  | 'withdraw'
  | 'check-again'
  | 'plan-again'
  | 'undo'
  | 'instead'
  | 'go-on'
  | 'list-all'
  | 'confirm-again'
  | 'stop-following'
  | 'advanced'
  | 'edit';

export interface Button {
  label: string;
  action: ButtonAction;
  /** Names what it acts on. It grants nothing: the person's roles are checked at the click. */
  value: string;
  style?: 'primary' | 'danger' | undefined;
  /** Slack asks this before it sends the click. */
  ask?: string;
}

const MOST_BUTTONS = 15;
const LONGEST_VALUE = 1000;
const LONGEST_OPTION = 75;
/** The rest of a message's allowance is kept for what the buttons are about. */
const MOST_CHARACTERS = 4000;

function slackButton({ label, action, value, style, ask }: Button, index: number): SlackButton {
  return {
    type: 'button',
    // An action id must be unique in its block.
    action_id: `${action}:${index}`,
    text: plainTextElement(label, 75),
    value,
    ...(style && { style }),
    ...(ask && {
      confirm: {
        title: plainTextElement(`${label} this change?`, 100),
        text: plainTextElement(ask, 300),
        confirm: plainTextElement(label, 30),
        deny: plainTextElement('Not yet', 30),
      },
    }),
  };
}

export function buttonRow(buttons: Button[]): ActionsBlock[] {
  const elements = buttons
    .filter(({ value }) => value.length > 0 && value.length <= LONGEST_VALUE)
    .slice(0, MOST_BUTTONS)
    .map(slackButton);
  while (JSON.stringify(elements).length > MOST_CHARACTERS) elements.pop();
  return elements.length > 0 ? [{ type: 'actions', elements }] : [];
}

/** A menu that runs the command for one row of a list. */
export function listRowPickerMenu(rows: NextStep[], prompt = 'Open'): ActionsBlock[] {
  const distinct = [
    ...new Map(rows.filter(({ line }) => line.length <= LONGEST_OPTION).map((row) => [row.line, row])).values(),
  ];
  const options = distinct.map(({ label, line }) => {
    const isShared = distinct.some((other) => other.label === label && other.line !== line);
    return {
      value: line,
      text: plainTextElement(toSingleLine(isShared ? `${label} (${line.replace(/.* /, '')})` : label), LONGEST_OPTION),
    };
  });
  if (options.length === 0) return [];
  return [
    {
      type: 'actions',
      elements: [{ type: 'static_select', action_id: 'run:row', placeholder: plainTextElement(prompt, 150), options }],
    },
  ];
}

export const parseButtonAction = (actionId: string): string => actionId.replace(/:.*/, '');
