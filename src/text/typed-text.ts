import { Refusal } from './refusal.ts';

export interface TypedWord {
  text: string;
  /** Began with a quote, so it is a value even if it looks like a flag. */
  quoted: boolean;
  /** It is the first on a later line, or follows the fence of a code block. */
  opensLine?: true;
  /** The bullet, minus or number before it, as the item of a list. */
  listMark?: string;
}

export const unquotedWord = (text: string): TypedWord => ({ text, quoted: false });

/** Undoes what phones and word processors do to typed text. Form fields need this much too. */
export function undoSmartPunctuation(typed: string): string {
  return typed
    .replace(/\r\n?/g, '\n')
    .replace(/[\u200B\u2060\uFEFF\u00AD\p{Bidi_Control}]/gu, '')
    .replace(/[\u2010\u2011\u2212]/g, '-')
    .replace(/[^\S\n]/g, ' ')
    .replace(/[“”„‟«»]/g, '"')
    .replace(/[‘’‚‛]/g, "'")
    .trim();
}

/** Slack turns db.example.com, long numbers and e-mail addresses into links. Mentions that hold an id stay. */
const unlinked = (text: string): string =>
  text
    .replace(/<(?![@#!])(?:(?:tel|mailto):)?([^<>|]*)(?:\|([^<>]*))?>/g, (_, address, label) => label || address)
    .replace(/<!(here|channel|everyone)(?:\|[^<>]*)?>/g, '@$1');

const unescaped = (text: string): string =>
  text.replaceAll('&lt;', '<').replaceAll('&gt;', '>').replaceAll('&amp;', '&');

/** Text as Slack delivers it, without the links and escapes that Slack has added. */
export const undoSlackFormatting = (delivered: string): string => unescaped(undoSmartPunctuation(unlinked(delivered)));

/** A line copied from a message can come in backticks, bold or italics. */
const unwrapped = (line: string): string =>
  line
    .replace(/^([*_])([`/a-z].*\s.*)\1$|^([*_])([`/a-z]+)\3$/is, '$2$4')
    .replace(/^(`{1,3})([^`]*)\1$/, '$2')
    .trim();

// A word is a run of quoted parts, mentions and other characters. A quote opens only where a value starts,
// and closes only where one ends, so the apostrophe in "it's" is a letter like any other.
// The fence of a code block, and the mark of a list's item, only set words apart.
const PART =
  /(\s*```|(?:\s*\n *|^(?=[•◦▪]))(?:[•◦▪*-]\uFE0E?|\d{1,3}\.) +(?=\S)|\s+)|(?<=^|[\s=,])(["'`])(.*?)\2(?=$|[\s,])|<[@#!][^<>]*>|./gsu;

function placeAfter(gap: string): Pick<TypedWord, 'opensLine' | 'listMark'> {
  const listMark = gap.replaceAll('`', '').trim();
  return { ...(/[\n`]/.test(gap) && { opensLine: true }), ...(listMark && { listMark }) };
}

/** Splits the text of a slash command, as Slack delivers it, into the words that the person meant. */
export function parseTypedWords(delivered: string): TypedWord[] {
  const line = unwrapped(undoSmartPunctuation(unlinked(delivered)));
  const words: TypedWord[] = [];
  let word: TypedWord | undefined;
  let before = '';
  for (const { 0: part, 1: gap, 2: quote, 3: inside = '', index } of line.matchAll(PART)) {
    if (gap !== undefined) {
      word = undefined;
      before += gap;
      continue;
    }
    if (part === '"' && (!word || /[=,]$/.test(word.text)) && !line.includes('"', index + 1)) {
      // What follows it is not repeated: it could be a password.
      throw new Refusal(`The quote that opens word ${words.length + (word ? 0 : 1)} is never closed.`);
    }
    if (!word) {
      word = { text: '', quoted: quote !== undefined, ...(words.length > 0 && placeAfter(before)) };
      before = '';
      words.push(word);
    }
    // Autocorrect makes one long dash of two hyphens. In quotes, or standing alone, a dash is just a dash.
    const lone = word.text === '' && !line[index + 1]?.trim();
    word.text += quote ? inside : /^[–—]$/.test(part) && !lone ? '--' : part;
  }
  return words.map((each) => ({ ...each, text: unescaped(each.text) }));
}
