import type { PlainTextElement, RichTextBlock, RichTextElement } from '@slack/types';
import { formatUtc, type RichText, type TextSpan, toPlainText, toSpans } from '../../text/rich-text.ts';
import { truncate } from '../../text/words.ts';

// Slack has no escape for * _ ~ or backticks, so nothing here uses mrkdwn. In these blocks, text is only ever text.

/** Control characters and direction overrides could make one name look like another. */
export const withoutControlCharacters = (text: string): string =>
  text.replace(/[^\P{Cc}\n]|[\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}]/gu, ' ');

export const toSingleLine = (text: string): string => withoutControlCharacters(text).replaceAll('\n', ' ').trim();

/** Slack refuses empty text. */
export const EMPTY_TEXT_PLACEHOLDER = '–';

export function plainTextElement(text: string, most: number): PlainTextElement {
  return {
    type: 'plain_text',
    text: withoutControlCharacters(truncate(text.trim(), most)).trim() || EMPTY_TEXT_PLACEHOLDER,
    emoji: false,
  };
}

/** For a message's top-level text, which notifications show and which Slack does parse. */
export function notificationText(text: RichText): string {
  const escaped = (words: string) => words.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  const words = toSpans(text).filter((span) => typeof span === 'string' || !('mention' in span));
  // The joiner keeps a label such as @here from being read as a mention.
  return escaped(toSingleLine(truncate(toPlainText(words), 200))).replaceAll('@', '@\u2060') || EMPTY_TEXT_PLACEHOLDER;
}

/** Slack refuses a whole message for one malformed id. */
const isId = (id: string): boolean => /^\w{1,40}$/.test(id);

function element(span: TextSpan, bold: boolean, most: number): RichTextElement {
  if (typeof span !== 'string') {
    if ('time' in span) {
      const timestamp = Math.floor(span.time / 1000);
      return { type: 'date', timestamp, format: '{date_short} at {time}', fallback: formatUtc(span.time) };
    }
    if ('channel' in span && isId(span.channel)) return { type: 'channel', channel_id: span.channel };
    if ('mention' in span && isId(span.mention)) {
      return span.mention.startsWith('S')
        ? { type: 'usergroup', usergroup_id: span.mention }
        : { type: 'user', user_id: span.mention };
    }
  }
  const text = withoutControlCharacters(truncate(toPlainText([span]), most));
  if (typeof span !== 'string' && 'code' in span) return { type: 'text', text, style: { code: true } };
  return bold || typeof span !== 'string' ? { type: 'text', text, style: { bold: true } } : { type: 'text', text };
}

/** Each element costs some 40 characters of a message's allowance, so neighbouring strings become one. */
function merged(text: RichText): TextSpan[] {
  const spans: TextSpan[] = [];
  for (const span of toSpans(text)) {
    const last = spans.at(-1);
    if (typeof span === 'string' && typeof last === 'string') spans[spans.length - 1] = last + span;
    else if (toPlainText([span]) !== '') spans.push(span);
  }
  return spans;
}

/** A block of about `most` characters at most, or none for empty text. */
export function richTextBlocks(text: RichText, most: number, bold = false): RichTextBlock[] {
  const elements: RichTextElement[] = [];
  let room = most;
  for (const span of merged(text)) {
    if (room <= 1) {
      elements.push({ type: 'text', text: '…' });
      break;
    }
    elements.push(element(span, bold, room));
    room -= toPlainText([span]).length + 10;
  }
  return elements.length > 0 ? [{ type: 'rich_text', elements: [{ type: 'rich_text_section', elements }] }] : [];
}
