import { z } from 'zod';

const span = z.union([
  z.string(),
  z.object({ strong: z.string() }),
  z.object({ code: z.string() }),
  z.object({ command: z.string() }),
  z.object({ time: z.number() }),
  z.object({ channel: z.string() }),
  z.object({ mention: z.string() }),
]);

/** Words for a person. Strings are never markup, so a volume's label cannot format, link or ping. */
export const richTextSchema = z.union([z.string(), z.array(span)]);
export type TextSpan = z.infer<typeof span>;
export type RichText = z.infer<typeof richTextSchema>;

export const boldText = (words: string): TextSpan => ({ strong: words });
export const inlineCode = (words: string): TextSpan => ({ code: words });
/** One of the bot's own commands, from its resource on. Each front end puts before it whatever calls the bot there. */
export const commandToType = (line: string): TextSpan => ({ command: line });
/** Shown in each reader's own time zone. */
export const timeInReadersZone = (epochMs: number): TextSpan => ({ time: epochMs });
export const channelLink = (id: string): TextSpan => ({ channel: id });
/** Notifies the person or user group, so it is for those who need to act. */
export const mention = (id: string): TextSpan => ({ mention: id });

export const toSpans = (text: RichText | TextSpan): TextSpan[] => (Array.isArray(text) ? text : [text]);

/** A template tag: richText`Run ${commandToType('help')}.` */
export function richText(literals: TemplateStringsArray, ...values: (RichText | TextSpan | number)[]): TextSpan[] {
  return literals.flatMap((literal, index) => {
    const value = values[index] ?? [];
    return [literal, ...toSpans(typeof value === 'number' ? String(value) : value)];
  });
}

export function joinRichText(texts: (RichText | TextSpan)[], separator: string): TextSpan[] {
  return texts.flatMap((text, index) => [...(index > 0 ? [separator] : []), ...toSpans(text)]);
}

/** A line for each of the first few, and one that counts the rest. */
export function linesUpTo(most: number, lines: RichText[]): TextSpan[] {
  const rest = lines.length > most ? [`…and ${lines.length - most} more.`] : [];
  return joinRichText([...lines.slice(0, most), ...rest], '\n');
}

export function formatUtc(epochMs: number): string {
  return `${new Date(epochMs).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export const DEFAULT_SLASH_COMMAND = '/hid';

/** The text with each of its commands written out in full, as code. */
export const withCommandsSpelledOut = (text: RichText, slashCommand: string): TextSpan[] =>
  toSpans(text).map((span) => (isCommandSpan(span) ? inlineCode(plainSpan(span, slashCommand)) : span));

export const isCommandSpan = (span: TextSpan): span is { command: string } =>
  typeof span === 'object' && 'command' in span;

/** Plans are compared in the default's words, so that a change of HIDBOT_COMMAND makes none stale. */
export function toPlainText(text: RichText, slashCommand = DEFAULT_SLASH_COMMAND): string {
  return toSpans(text)
    .map((span) => plainSpan(span, slashCommand))
    .join('');
}

function plainSpan(span: TextSpan, slashCommand: string): string {
  if (typeof span === 'string') return span;
  if ('strong' in span) return span.strong;
  if ('code' in span) return span.code;
  if ('command' in span) return `${slashCommand} ${span.command}`.trim();
  if ('time' in span) return formatUtc(span.time);
  return 'channel' in span ? `#${span.channel}` : `@${span.mention}`;
}
