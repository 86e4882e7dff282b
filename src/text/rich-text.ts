import { z } from 'zod';

const span = z.union([
  z.string(),
  z.object({ strong: z.string() }),
  z.object({ code: z.string() }),
  z.object({ time: z.number() }),
  z.object({ channel: z.string() }),
  z.object({ mention: z.string() }),
]);

/** Words for a person. Strings are never markup, so a volume's label cannot format, link or ping. */
export const textSchema = z.union([z.string(), z.array(span)]);
export type Span = z.infer<typeof span>;
export type Text = z.infer<typeof textSchema>;

export const strong = (words: string): Span => ({ strong: words });
export const code = (words: string): Span => ({ code: words });
/** Shown in each reader's own time zone. */
export const time = (epochMs: number): Span => ({ time: epochMs });
export const channel = (id: string): Span => ({ channel: id });
/** Notifies the person or user group, so it is for those who need to act. */
export const mention = (id: string): Span => ({ mention: id });

export const toSpans = (text: Text | Span): Span[] => (Array.isArray(text) ? text : [text]);

/** A template tag: say`Run ${code('/hid help')}.` */
export function say(literals: TemplateStringsArray, ...values: (Text | Span | number)[]): Span[] {
  return literals.flatMap((literal, index) => {
    const value = values[index] ?? [];
    return [literal, ...toSpans(typeof value === 'number' ? String(value) : value)];
  });
}

export function joinText(texts: (Text | Span)[], separator: string): Span[] {
  return texts.flatMap((text, index) => [...(index > 0 ? [separator] : []), ...toSpans(text)]);
}

export function formatUtc(epochMs: number): string {
  return `${new Date(epochMs).toISOString().slice(0, 16).replace('T', ' ')} UTC`;
}

export function toPlainText(text: Text): string {
  return toSpans(text).map(plainSpan).join('');
}

function plainSpan(span: Span): string {
  if (typeof span === 'string') return span;
  if ('strong' in span) return span.strong;
  if ('code' in span) return span.code;
  if ('time' in span) return formatUtc(span.time);
  return 'channel' in span ? `#${span.channel}` : `@${span.mention}`;
}
