import type { TextObject } from '../block-kit/composition.ts';
import type { DisplayNamesById } from '../workspace/directory.ts';
import { replaceEmojiShortcodes } from './emoji.ts';

const CODE = /(```[\s\S]+?```|`[^`\n]+`)/;
const EMPHASIS = /(?<![\p{L}\p{N}])([*_~])(?=\S)([^\n]*?\S)\1(?![\p{L}\p{N}])/gu;
const MARKUP = /<([^<>|]+)(?:\|([^<>]*))?>/g;

export function textObjectToPlainText(text: TextObject, names: DisplayNamesById = {}): string {
  if (text.type === 'mrkdwn') return mrkdwnToPlainText(text.text, names);
  return text.emoji === false ? text.text : replaceEmojiShortcodes(text.text);
}

/** Formatting marks vanish as they do on screen, so a name that Slack would mangle reads mangled here too. */
export function mrkdwnToPlainText(source: string, names: DisplayNamesById): string {
  return source
    .split(CODE)
    .map((piece, index) =>
      index % 2 === 1 ? piece.replace(/^`+\n?|\n?`+$/g, '') : withoutEmphasis(replaceEmojiShortcodes(piece)),
    )
    .join('')
    .replace(MARKUP, (_, target: string, label?: string) => readMarkup(target, label, names))
    .replaceAll('&lt;', '<')
    .replaceAll('&gt;', '>')
    .replaceAll('&amp;', '&');
}

function withoutEmphasis(text: string): string {
  return text.replace(EMPHASIS, (_, _mark, inner: string) => withoutEmphasis(inner));
}

function readMarkup(target: string, label: string | undefined, names: DisplayNamesById): string {
  const [, kind, id] = /^(@|#|!subteam\^)(.+)/.exec(target) ?? [];
  if (id) return (kind === '#' ? '#' : '@') + (names[id] ?? (label?.replace(/^@/, '') || id));
  if (/^!(here|channel|everyone)$/.test(target)) return `@${target.slice(1)}`;
  return label || target;
}
