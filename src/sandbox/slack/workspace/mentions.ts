import type { Block } from '../block-kit/blocks.ts';
import type { TextObject } from '../block-kit/composition.ts';
import { inlineElementsOf, type RichText } from '../block-kit/rich-text.ts';
import type { MessageBody } from '../limits.ts';

const MARKED = /<(?:@|!subteam\^)([A-Z0-9]+)(?:\|[^>]*)?>|<!(here|channel|everyone)(?:\|[^>]*)?>/g;
const BARE = /(?<![\p{L}\p{N}])@(?:here|channel|everyone)(?![\p{L}\p{N}])/gu;

/** User and group ids, and `@here` and its kin. Top-level text is searched for bare ones only with `link_names`. */
export function mentionsIn({ text, blocks }: MessageBody, linkNames = false): string[] {
  return [...new Set([...inMrkdwn(text, linkNames), ...blocks.flatMap(inBlock)])];
}

function inMrkdwn(text: string, includeBare: boolean): string[] {
  const marked = [...text.matchAll(MARKED)].map(([, id, range]) => id ?? `@${range}`);
  return includeBare ? [...marked, ...(text.match(BARE) ?? [])] : marked;
}

const inText = (text?: TextObject): string[] => (text?.type === 'mrkdwn' ? inMrkdwn(text.text, !text.verbatim) : []);

function inRichText(block: RichText): string[] {
  return inlineElementsOf(block).flatMap((inline) => {
    if (inline.type === 'user') return [inline.user_id];
    if (inline.type === 'usergroup') return [inline.usergroup_id];
    return inline.type === 'broadcast' ? [`@${inline.range}`] : [];
  });
}

function inBlock(block: Block): string[] {
  switch (block.type) {
    case 'section':
      return [block.text, ...(block.fields ?? [])].flatMap(inText);
    case 'context':
      return block.elements.flatMap(inText);
    case 'rich_text':
      return inRichText(block);
    case 'table':
      return block.rows.flat().flatMap((cell) => (cell.type === 'rich_text' ? inRichText(cell) : []));
    default:
      return [];
  }
}
