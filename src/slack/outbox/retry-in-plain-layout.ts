import { toSpans } from '../../text/rich-text.ts';
import { unique } from '../../text/words.ts';
import { type MessageContent, renderMessage, renderPlainMessage, type SlackMessage } from '../blocks/document.ts';
import { richTextBlocks } from '../blocks/text.ts';
import { isLayoutError, toSlackFailure } from '../failures.ts';
import type { RateLimitBudget } from '../rate-budget.ts';

export interface OutgoingMessage {
  content: MessageContent;
  /** Skips the usual layout. */
  plain: boolean;
  slashCommand: string;
}

/** Plain text notifies nobody, so those who must act are mentioned in a block of their own. */
function plainMessageWithMentions(content: MessageContent, slashCommand: string): SlackMessage {
  const message = renderPlainMessage(content, slashCommand);
  const texts = [content.title, ...content.parts.flatMap((part) => (part.kind === 'paragraph' ? [part.text] : []))];
  const ids = texts
    .flatMap(toSpans)
    .flatMap((span) => (typeof span === 'object' && 'mention' in span ? span.mention : []));
  const text = unique(ids.filter((id) => /^\w+$/.test(id)))
    .map((id) => (id.startsWith('S') ? `<!subteam^${id}>` : `<@${id}>`))
    .join(' ');
  if (text) message.blocks.unshift({ type: 'section', text: { type: 'mrkdwn', text, verbatim: true } });
  return message;
}

/** Sends the message, in a plainer layout each time that Slack refuses one. */
export async function sendWithPlainFallback<T>(
  { content, plain, slashCommand }: OutgoingMessage,
  budget: RateLimitBudget,
  send: (message: SlackMessage) => Promise<T>,
): Promise<T> {
  if (!plain) {
    try {
      return await send(renderMessage(content, slashCommand));
    } catch (error) {
      if (!isLayoutError(toSlackFailure(error).code)) throw error;
      await budget.spend();
    }
  }
  const message = plainMessageWithMentions(content, slashCommand);
  try {
    return await send(message);
  } catch (error) {
    if (toSlackFailure(error).code !== 'block_mismatch') throw error;
    await budget.spend();
    // A message that holds rich text can only be replaced by one that holds some too.
    return send({ ...message, blocks: [...message.blocks, ...richTextBlocks('This card is in a plain layout.', 100)] });
  }
}
