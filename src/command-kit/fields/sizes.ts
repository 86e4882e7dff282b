import { Refusal } from '../../text/refusal.ts';
import { formatSize, parseSize, roundUpToMebibyte } from '../../text/sizes.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { type FieldWording, wordField } from './basic.ts';
import type { Field } from './field.ts';

export interface SizeRange {
  least: number;
  most: number;
}

export function requireSizeInRange(bytes: number, { least, most }: SizeRange, field?: string): number {
  if (bytes >= least && bytes <= most) return bytes;
  const [from, to, given] = [least, most, bytes].map(formatSize);
  // Rounded for display, a size just outside the range would read as its limit.
  const nearly = given === from ? 'just under ' : given === to ? 'just over ' : '';
  throw new Refusal(`It must be from ${from} to ${to}, and this is ${nearly}${given}.`, field);
}

export function sizeField(wording: FieldWording, range: SizeRange): Field<number> {
  return { ...wordField(wording, 'size', (typed) => requireSizeInRange(parseSize(typed), range)), takes: 'size' };
}

export interface AbsoluteOrRelativeSize {
  typed: string;
  from(current: number): number;
}

/** A new size, or with a plus sign an amount or a percentage to add. */
export function newSizeField(wording: FieldWording): Field<AbsoluteOrRelativeSize> {
  const field = wordField(wording, '[+]size', (typed): AbsoluteOrRelativeSize => {
    const percent = /^(\+?)\s*(\d{1,4}(?:\.\d+)?) ?%$/.exec(typed);
    if (percent && !percent[1])
      throw new Refusal(`${quoteAndTruncate(typed)} could be the new size or the growth. For growth, write +${typed}.`);
    if (percent) return { typed, from: (current) => current + roundUpToMebibyte((current * Number(percent[2])) / 100) };
    const bytes = parseSize(typed.replace(/^\+\s*/, ''));
    return { typed, from: (current) => (typed.startsWith('+') ? current + bytes : bytes) };
  });
  return { ...field, takes: 'size', aliases: ['by', 'to'], prepositions: ['by', 'to'], addingWord: 'by' };
}
