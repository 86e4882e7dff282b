import type { InlineElement, RichText } from '../block-kit/rich-text.ts';
import type { DisplayNamesById } from '../workspace/directory.ts';
import { emojiForShortcode } from './emoji.ts';

export function richTextToPlainText(block: RichText, names: DisplayNamesById): string {
  const read = (inlines: InlineElement[]) =>
    inlines
      .map((inline) => readInline(inline, names))
      .join('')
      .replace(/\n$/, '');
  const lines = block.elements.flatMap((part) => {
    if (part.type === 'rich_text_quote') return read(part.elements).replace(/^/gm, '> ');
    if (part.type !== 'rich_text_list') return read(part.elements);
    return part.elements.map((item, index) => {
      const marker = part.style === 'bullet' ? '•' : `${(part.offset ?? 0) + index + 1}.`;
      return `${'  '.repeat(part.indent ?? 0)}${marker} ${read(item.elements)}`;
    });
  });
  return lines.join('\n');
}

function readInline(inline: InlineElement, names: DisplayNamesById): string {
  switch (inline.type) {
    case 'text':
      return inline.text;
    case 'link':
      return inline.text ?? inline.url;
    case 'user':
      return `@${names[inline.user_id] ?? inline.user_id}`;
    case 'usergroup':
      return `@${names[inline.usergroup_id] ?? inline.usergroup_id}`;
    case 'channel':
      return `#${names[inline.channel_id] ?? inline.channel_id}`;
    case 'broadcast':
      return `@${inline.range}`;
    case 'emoji':
      return emojiForShortcode(inline.name);
    case 'date':
      return inline.fallback ?? new Date(inline.timestamp * 1000).toUTCString();
  }
}
