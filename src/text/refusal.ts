import { type RichText, toPlainText } from './rich-text.ts';

/** A word that would do in place of one that was typed, or for a field that was left out. */
export interface SuggestedCorrection {
  typed?: string;
  meant: string;
  /** What people know it by, where `meant` is a key. */
  label?: string;
}

/** A request that will not be carried out, with a reason written for the person who made it. */
export class Refusal extends Error {
  readonly text: RichText;
  /** The command's field at fault, so that a form can show the reason beside it. */
  readonly field: string | undefined;
  readonly corrections: SuggestedCorrection[];
  /** What was typed may hold a secret, so none of it may be repeated or kept. */
  readonly exposesSecret: boolean = false;

  constructor(text: RichText, field?: string, corrections: SuggestedCorrection[] = []) {
    super(toPlainText(text));
    this.text = text;
    this.field = field;
    this.corrections = corrections;
  }
}

/** A word names nothing of the kind that was wanted. */
export class NoSuchName extends Refusal {
  readonly word: string;

  constructor(word: string, text: RichText, corrections: SuggestedCorrection[] = []) {
    super(text, undefined, corrections);
    this.word = word;
  }
}

/** A refusal for want of an answer from HID or Slack. The same request may succeed later. */
export class CouldNotCheck extends Refusal {}

/** For `.catch`: hands a doubt on as a value. */
export function catchCouldNotCheck(error: unknown): CouldNotCheck {
  if (error instanceof CouldNotCheck) return error;
  throw error;
}

/** For `.catch`, where the answer can be done without. */
export const ignoreCouldNotCheck = (error: unknown): undefined => void catchCouldNotCheck(error);
