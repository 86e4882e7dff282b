import { spansOf } from '../../basics/text.ts';
import { unique } from '../../basics/words.ts';
import { type Content, type Message, messageFor, plainMessageFor } from '../blocks/document.ts';
import { richText } from '../blocks/text.ts';
import type { Budget } from '../budget.ts';
import { failureOf, isLayoutError } from '../clients.ts';

export interface Draft {
  content: Content;
  /** Skips the usual layout. */
  plain: boolean;
}

/** Plain text notifies nobody, so those who must act are mentioned in a block of their own. */
function plainMessageWithMentions(content: Content): Message {
  const message = plainMessageFor(content);
  const texts = [content.title, ...content.parts.flatMap((part) => (part.kind === 'paragraph' ? [part.text] : []))];
  const ids = texts
    .flatMap(spansOf)
    .flatMap((span) => (typeof span === 'object' && 'mention' in span ? span.mention : []));
  const text = unique(ids.filter((id) => /^\w+$/.test(id)))
    .map((id) => (id.startsWith('S') ? `<!subteam^${id}>` : `<@${id}>`))
    .join(' ');
  if (text) message.blocks.unshift({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } });
  return message;
}

/** Sends the draft, in a plainer layout each time that Slack refuses one. */
export async function inPlainIfNeeded<T>(
  { content, plain }: Draft,
  budget: Budget,
  send: (message: Message) => Promise<T>,
): Promise<T> {
  if (!plain) {
    try {
      return await send(messageFor(content));
    } catch (error) {
      if (!isLayoutError(failureOf(error).code)) throw error;
      await budget.spend();
    }
  }
  const message = plainMessageWithMentions(content);
  try {
    return await send(message);
  } catch (error) {
    if (failureOf(error).code !== 'block_mismatch') throw error;
    await budget.spend();
    // A message that holds rich text can only be replaced by one that holds some too.
    return send({ ...message, blocks: [...message.blocks, ...richText('This card is in a plain layout.', 100)] });
  }
}
