import { type DocumentPart, paragraph } from './document.ts';
import { inlineCode, linesUpTo, type RichText, richText, toPlainText } from './rich-text.ts';
import { truncate } from './words.ts';

const MOST_SHOWN = 10;

/** A sentence on how a request reached a target that it did not name exactly. Nothing is done on one unseen. */
export type Interpretation = RichText;

export const wordReadAs = (typed: string, meaning: string): Interpretation =>
  richText`${inlineCode(truncate(typed, 80))} was read as ${truncate(meaning, 200)}.`;

export function describeInterpretations(interpretations: Interpretation[]): DocumentPart[] {
  const distinct = [...new Map(interpretations.map((each) => [toPlainText(each), each])).values()];
  return distinct.length > 0 ? [paragraph(linesUpTo(MOST_SHOWN, distinct))] : [];
}
