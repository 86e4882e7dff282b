import type { AnyBlock, HomeView, KnownBlock } from '@slack/types';
import type { HomePanel } from '../../dispatch/home-panels.ts';
import type { NextStep } from '../../text/document.ts';
import { toPlainText } from '../../text/rich-text.ts';
import { type Button, buttonRow } from './buttons.ts';
import type { ViewPlace } from './change.ts';
import { footnoteBlock, type MessageContent, renderViewBlocks } from './document.ts';
import { plainTextElement } from './text.ts';

const buttonFor = ({ label, line }: NextStep): Button => ({ label, action: 'run', value: line });

/** Only a section can have a button beside it, and its text must be plain, as it holds names from outside. */
function lineBlock({ text, step }: HomePanel['lines'][number], slashCommand: string): KnownBlock {
  const [button] = buttonRow(step ? [buttonFor(step)] : []).flatMap(({ elements }) => elements);
  return {
    type: 'section',
    text: plainTextElement(toPlainText(text, slashCommand), 400),
    ...(button?.type === 'button' && { accessory: button }),
  };
}

function panelBlocks({ title, lines, empty, more }: HomePanel, slashCommand: string): KnownBlock[] {
  return [
    { type: 'divider' },
    { type: 'header', text: plainTextElement(title, 150) },
    ...(lines.length > 0
      ? [...lines.map((line) => lineBlock(line, slashCommand)), ...buttonRow([buttonFor(more)])]
      : [footnoteBlock(empty)]),
  ];
}

/** Gives the greeting a heading as large as those of the panels under it. */
const headed = (greeting: MessageContent, slashCommand: string): KnownBlock[] => [
  { type: 'header', text: plainTextElement(toPlainText(greeting.title, slashCommand), 150) },
  ...renderViewBlocks({ ...greeting, title: '' }, slashCommand),
];

/** `channel` is the person's DM with the bot, where the cards of changes asked for from here will go. */
export const homeViewOf = (blocks: AnyBlock[], { channel }: ViewPlace): HomeView => ({
  type: 'home',
  private_metadata: JSON.stringify({ channel }),
  blocks,
});

export function homeView(greeting: MessageContent, panels: HomePanel[], place: ViewPlace): HomeView {
  const { slashCommand } = place;
  const top = panels.length > 0 ? headed(greeting, slashCommand) : renderViewBlocks(greeting, slashCommand);
  return homeViewOf([...top, ...panels.flatMap((panel) => panelBlocks(panel, slashCommand))], place);
}
