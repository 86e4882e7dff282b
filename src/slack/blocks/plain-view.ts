import type { AnyBlock, HomeView, KnownBlock, ModalView, RichTextBlock } from '@slack/types';
import { type DocumentPart, paragraph } from '../../text/document.ts';
import { splitTextIntoSectionBlocks } from './document.ts';

type View = ModalView | HomeView;

/** The library's type allows for blocks that it does not know, and the bot draws none of those. */
const knownBlocks = (blocks: AnyBlock[]): KnownBlock[] => blocks as KnownBlock[];

type RichTextNode = RichTextBlock | RichTextBlock['elements'][number];
type RichTextLeaf = RichTextBlock['elements'][number]['elements'][number];

function wordsIn(node: RichTextNode | RichTextLeaf): string {
  if ('elements' in node) return node.elements.map(wordsIn).join('');
  if (node.type === 'text') return node.text;
  if (node.type === 'date') return node.fallback ?? '';
  if (node.type === 'channel') return `#${node.channel_id}`;
  if (node.type === 'user') return `@${node.user_id}`;
  return node.type === 'usergroup' ? `@${node.usergroup_id}` : '';
}

function textIn(block: KnownBlock): string {
  if (block.type === 'rich_text') return wordsIn(block);
  if (block.type === 'context') return block.elements.map((each) => ('text' in each ? each.text : '')).join(' ');
  return block.type === 'header' || block.type === 'section' ? (block.text?.text ?? '') : '';
}

/** The same words, inputs and buttons in Block Kit's oldest blocks, for when Slack refuses the usual ones. */
export function viewInPlainLayout<V extends View>(view: V): V {
  const blocks = knownBlocks(view.blocks).flatMap((block) =>
    ['input', 'actions', 'section'].includes(block.type) ? [block] : splitTextIntoSectionBlocks(textIn(block)),
  );
  return { ...view, blocks };
}

/** What a view has to read, for a message to say in its place. */
export const viewAsDocumentParts = ({ blocks }: View): DocumentPart[] =>
  knownBlocks(blocks).map(textIn).filter(Boolean).map(paragraph);
