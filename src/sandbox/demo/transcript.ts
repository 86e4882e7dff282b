import { styleText } from 'node:util';
import type { Change, Person, SlackStandIn } from '../slack/stand-in.ts';

const styled = (style: 'bold' | 'dim' | 'cyan', text: string): string =>
  process.stdout.isTTY ? styleText(style, text) : text;

export const printHeading = (title: string): void => console.log(`\n${styled('bold', `━━ ${title} `.padEnd(80, '━'))}`);

export const printEvent = (event: string): void => console.log(`\n${styled('dim', `(${event})`)}`);

export const printAction = (person: Person, action: string): void =>
  console.log(`\n${styled('cyan', `${person.name}`)} ${action}`);

export function printForm(person: Person, text: string): void {
  console.log(`\n  ${styled('bold', 'hidbot')} ${styled('dim', `shows ${person.name} a form`)}`);
  for (const line of text.split('\n')) console.log(`  ${styled('dim', '│')} ${line}`);
}

/** Prints whatever the bot shows in the workspace, as it appears. */
export function printConversation(slack: SlackStandIn): void {
  const printed = new WeakMap<object, string>();
  slack.onChange(({ kind, message, person }: Change) => {
    if (!message || message.author || kind === 'deleted') return;
    const text = slack.textOf(message);
    const before = printed.get(message)?.split('\n') ?? [];
    printed.set(message, text);

    // Of an edit to a card, only the lines that are new are worth reading again.
    const lines = text.split('\n').filter((line) => !before.includes(line));
    if (lines.length === 0) return;
    const where = person
      ? `only ${person.name} sees this`
      : message.threadTs
        ? 'in the thread'
        : kind === 'edited'
          ? 'edits its card'
          : 'in the channel';
    const indent = message.threadTs ? '      ' : '  ';
    console.log(`\n${indent}${styled('bold', 'hidbot')} ${styled('dim', where)}`);
    for (const line of lines) console.log(`${indent}${styled('dim', '│')} ${line}`);
  });
}
