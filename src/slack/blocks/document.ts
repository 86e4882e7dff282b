import type { KnownBlock } from '@slack/types';
import type { Document, DocumentPart, NextStep } from '../../text/document.ts';
import {
  boldText,
  joinRichText,
  type RichText,
  richText,
  toPlainText,
  withCommandsSpelledOut,
} from '../../text/rich-text.ts';
import { truncate } from '../../text/words.ts';
import { type Button, buttonRow, listRowPickerMenu } from './buttons.ts';
import { chartAsTable, fitsSlackChartLimits, lineChartBlock } from './chart.ts';
import {
  LIMITS_ROOMIEST_FIRST,
  LIMITS_WITHOUT_TABLE_BLOCKS,
  MAX_MESSAGE_BLOCKS,
  MAX_MESSAGE_CHARACTERS,
  MESSAGE_CUT_SHORT_NOTE,
  type MessageSizeLimits,
} from './limits.ts';
import { MAX_NATIVE_TABLE_ROWS, monospaceTableBlock, nativeTableBlock, tableAsAlignedText } from './table.ts';
import { notificationText, plainTextElement, richTextBlocks, withoutControlCharacters } from './text.ts';

/** As much as a section holds, ending with a line where it can, and never within a character. */
const SECTION = /.{1,3000}(?:\n|$)|.{1,2999}[^\uD800-\uDBFF]/gs;

export interface MessageContent extends Document {
  icon?: string | undefined;
  buttons?: Button[];
  /** The rows of its list that can be opened. */
  rows?: NextStep[];
  rowsPrompt?: string | undefined;
  /** What to send in its place after a lost reply, if it must not appear twice. */
  ifPerhapsShown?: MessageContent;
}

export interface SlackMessage {
  text: string;
  blocks: KnownBlock[];
}

function wordsOf(part: Exclude<DocumentPart, { kind: 'table' | 'chart' }>): RichText {
  if (part.kind === 'facts')
    return joinRichText(
      part.facts.map(([label, value]) => richText`${boldText(`${label}:`)} ${value}`),
      '\n',
    );
  return part.kind === 'warning' ? richText`⚠️ ${part.text}` : part.text;
}

const isEmpty = (part: DocumentPart): boolean =>
  part.kind === 'chart'
    ? part.labels.length === 0
    : part.kind === 'table'
      ? part.rows.length === 0 || part.columns.length === 0
      : toPlainText(wordsOf(part)).trim() === '';

/** A count or an age. Sentences keep their own lines. */
const isShortNote = (part?: DocumentPart): part is DocumentPart & { kind: 'footnote'; text: RichText } =>
  part?.kind === 'footnote' && /^.{0,49}[^.]$/.test(toPlainText(part.text));

/** Lists of facts that follow one another read as one, and so do short footnotes. */
function tidied(parts: DocumentPart[]): DocumentPart[] {
  const tidy: DocumentPart[] = [];
  for (const part of parts.filter((each) => !isEmpty(each))) {
    const last = tidy.at(-1);
    if (part.kind === 'facts' && last?.kind === 'facts')
      tidy[tidy.length - 1] = { ...last, facts: [...last.facts, ...part.facts] };
    else if (isShortNote(part) && isShortNote(last))
      tidy[tidy.length - 1] = { ...last, text: joinRichText([last.text, part.text], ' · ') };
    else tidy.push(part);
  }
  return tidy;
}

const heading = ({ icon, title }: MessageContent): RichText => (icon ? richText`${icon} ${title}` : title);

function blocksIn(content: MessageContent, room: MessageSizeLimits): KnownBlock[] {
  const parts = tidied(content.parts);
  // A message can hold one native table.
  const native = room.native
    ? parts.findIndex((part) => part.kind === 'table' && part.rows.length <= MAX_NATIVE_TABLE_ROWS)
    : -1;
  const drawn = room.native ? parts.findIndex((part) => part.kind === 'chart' && fitsSlackChartLimits(part)) : -1;
  const body = parts.slice(0, room.parts).flatMap((part, index): KnownBlock[] => {
    if (part.kind === 'table')
      return [index === native ? nativeTableBlock(part, room) : monospaceTableBlock(part, room)];
    if (part.kind === 'chart')
      return [index === drawn ? lineChartBlock(part) : monospaceTableBlock(chartAsTable(part), room)];
    if (part.kind === 'footnote') return [footnoteBlock(toPlainText(part.text), room.text)];
    return richTextBlocks(wordsOf(part), room.text);
  });
  const cut = parts.length > room.parts ? [footnoteBlock(MESSAGE_CUT_SHORT_NOTE)] : [];
  // With nothing under it, the title is a sentence rather than a heading.
  return [...richTextBlocks(heading(content), room.text, parts.length > 0), ...body, ...cut];
}

export function footnoteBlock(text: string, most = 2000): KnownBlock {
  return { type: 'context', elements: [plainTextElement(text, Math.min(most, 2000))] };
}

function spelledOut(content: MessageContent, slashCommand: string): MessageContent {
  const spell = (text: RichText): RichText => withCommandsSpelledOut(text, slashCommand);
  const parts = content.parts.map((part): DocumentPart => {
    if (part.kind === 'facts') return { ...part, facts: part.facts.map(([label, value]) => [label, spell(value)]) };
    return 'text' in part ? { ...part, text: spell(part.text) } : part;
  });
  return { ...content, title: spell(content.title), parts };
}

/** The content in the best of the layouts that fits. */
function fitted(
  content: MessageContent,
  layouts: MessageSizeLimits[],
  draw: (content: MessageContent, room: MessageSizeLimits) => KnownBlock[],
): SlackMessage {
  const buttons = [...listRowPickerMenu(content.rows ?? [], content.rowsPrompt), ...buttonRow(content.buttons ?? [])];
  const message: SlackMessage = { text: notificationText(content.title), blocks: [] };
  for (const room of layouts) {
    message.blocks = [...draw(content, room), ...buttons];
    if (message.blocks.length <= MAX_MESSAGE_BLOCKS && JSON.stringify(message).length <= MAX_MESSAGE_CHARACTERS) break;
  }
  return message;
}

export const renderMessage = (content: MessageContent, slashCommand: string): SlackMessage =>
  fitted(spelledOut(content, slashCommand), LIMITS_ROOMIEST_FIRST, blocksIn);

/** Slack's sources disagree on tables in modals, so those get none. */
export const renderViewBlocks = (content: MessageContent, slashCommand: string): KnownBlock[] =>
  fitted(spelledOut(content, slashCommand), LIMITS_WITHOUT_TABLE_BLOCKS, blocksIn).blocks;

/** The same in Block Kit's oldest blocks, for when Slack refuses the usual ones. */
export const renderPlainMessage = (content: MessageContent, slashCommand: string): SlackMessage =>
  fitted(spelledOut(content, slashCommand), LIMITS_WITHOUT_TABLE_BLOCKS, sectionsIn);

function sectionsIn(content: MessageContent, room: MessageSizeLimits): KnownBlock[] {
  const parts = tidied(content.parts);
  const clipped = (text: RichText) => withoutControlCharacters(truncate(toPlainText(text), room.text));
  const body = parts
    .slice(0, room.parts)
    .map((part) => (part.kind === 'chart' ? chartAsTable(part) : part))
    .map((part) => (part.kind === 'table' ? tableAsAlignedText(part, room) : clipped(wordsOf(part))));
  const whole = [clipped(heading(content)), ...body, parts.length > room.parts ? MESSAGE_CUT_SHORT_NOTE : ''].join(
    '\n',
  );
  return splitTextIntoSectionBlocks(whole);
}

export function splitTextIntoSectionBlocks(whole: string): KnownBlock[] {
  return [...whole.matchAll(SECTION)]
    .filter(([text]) => text.trim())
    .map(([text]) => ({ type: 'section', text: plainTextElement(text, 3000) }));
}
