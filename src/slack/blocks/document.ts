import type { KnownBlock } from '@slack/types';
import type { Document, Part } from '../../basics/document.ts';
import { joinText, plain, say, strong, type Text } from '../../basics/text.ts';
import { type Button, buttonRow } from './buttons.ts';
import { alignedText, monospaceTable, nativeTable, type TableRoom } from './table.ts';
import { notification, plainText, richText } from './text.ts';

// Slack documents no limit for a whole message, but has refused them from about 13,000 characters.
const MOST_CHARACTERS = 9500;

export interface Content extends Document {
  icon?: string | undefined;
  buttons?: Button[];
}

export interface Message {
  text: string;
  blocks: KnownBlock[];
}

interface Room extends TableRoom {
  native: boolean;
  text: number;
  parts: number;
}

/** From the best layout to the tightest. Rows are given up last: a plan must show all that it will touch. */
const LAYOUTS: Room[] = [
  { native: true, rows: 100, cell: 160, text: 6000, parts: 40 },
  { native: false, rows: 100, cell: 80, text: 6000, parts: 40 },
  { native: false, rows: 100, cell: 33, text: 1500, parts: 40 },
  { native: false, rows: 50, cell: 33, text: 500, parts: 30 },
  { native: false, rows: 20, cell: 24, text: 300, parts: 20 },
  { native: false, rows: 5, cell: 16, text: 120, parts: 10 },
  { native: false, rows: 2, cell: 8, text: 60, parts: 3 },
];

function wordsOf(part: Exclude<Part, { kind: 'table' }>): Text {
  if (part.kind === 'facts')
    return joinText(
      part.facts.map(([label, value]) => say`${strong(`${label}:`)} ${value}`),
      '\n',
    );
  return part.kind === 'warning' ? say`⚠️ ${part.text}` : part.text;
}

const isEmpty = (part: Part): boolean =>
  part.kind === 'table' ? part.rows.length === 0 || part.columns.length === 0 : plain(wordsOf(part)).trim() === '';

/** Lists of facts that follow one another read as one. */
function tidied(parts: Part[]): Part[] {
  const tidy: Part[] = [];
  for (const part of parts.filter((each) => !isEmpty(each))) {
    const last = tidy.at(-1);
    if (part.kind === 'facts' && last?.kind === 'facts')
      tidy[tidy.length - 1] = { ...last, facts: [...last.facts, ...part.facts] };
    else tidy.push(part);
  }
  return tidy;
}

const heading = ({ icon, title }: Content): Text => (icon ? say`${icon} ${title}` : title);

function blocksIn(content: Content, room: Room): KnownBlock[] {
  const parts = tidied(content.parts);
  // A message can hold one native table.
  const native = room.native ? parts.find(({ kind }) => kind === 'table') : undefined;
  const body = parts.slice(0, room.parts).flatMap((part): KnownBlock[] => {
    if (part.kind === 'table') return [part === native ? nativeTable(part, room) : monospaceTable(part, room)];
    if (part.kind === 'footnote') return [footnoteBlock(plain(part.text), room.text)];
    return richText(wordsOf(part), room.text);
  });
  const cut = parts.length > room.parts ? [footnoteBlock('The rest does not fit in a Slack message.')] : [];
  // With nothing under it, the title is a sentence rather than a heading.
  return [...richText(heading(content), room.text, parts.length > 0), ...body, ...cut];
}

export function footnoteBlock(text: string, most = 2000): KnownBlock {
  return { type: 'context', elements: [plainText(text, Math.min(most, 2000))] };
}

/** The content in the best layout that fits. Slack's sources disagree on tables in modals, so those get none. */
export function blocksFor(content: Content, surface: 'message' | 'modal'): KnownBlock[] {
  const buttons = buttonRow(content.buttons ?? []);
  let blocks: KnownBlock[] = [];
  for (const room of LAYOUTS.filter(({ native }) => surface === 'message' || !native)) {
    blocks = [...blocksIn(content, room), ...buttons];
    if (JSON.stringify(blocks).length <= MOST_CHARACTERS) break;
  }
  return blocks;
}

export const messageFor = (content: Content): Message => ({
  text: notification(content.title),
  blocks: blocksFor(content, 'message'),
});

/** The same in Block Kit's oldest blocks, for when Slack refuses the usual ones. */
export function plainMessageFor(content: Content): Message {
  const words = tidied(content.parts).map((part) =>
    part.kind === 'table' ? alignedText(part, { rows: 60, cell: 33 }) : plain(wordsOf(part)),
  );
  const whole = [plain(heading(content)), ...words].join('\n');
  const sections = [whole.slice(0, 2900), whole.slice(2900)].filter((text) => text.trim());
  return {
    text: notification(content.title),
    blocks: [
      ...sections.map((text): KnownBlock => ({ type: 'section', text: plainText(text, 2900) })),
      ...buttonRow(content.buttons ?? []),
    ],
  };
}
