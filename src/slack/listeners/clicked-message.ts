import type { BlockAction } from '@slack/bolt';
import { z } from 'zod';
import { isDmChannel } from '../../access/workspace.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import type { InteractionOrigin } from '../interaction.ts';
import { loadSubjectOfPostedMessage } from '../outbox/subject-of-posted-message.ts';

interface ClickPlace extends Pick<InteractionOrigin, 'threadTs' | 'inBotDm'> {
  onPrivateAnswer: boolean;
}

const messageContainer = z.object({
  channel_id: z.string(),
  message_ts: z.string(),
  thread_ts: z.string().optional(),
  is_ephemeral: z.boolean().default(false),
});

/** What kind of message a button was on, and so where the click is answered. */
export async function findKindOfClickedMessage(
  db: ReadOnlyDb,
  { container, message }: BlockAction,
): Promise<ClickPlace> {
  const clicked = messageContainer.safeParse(container).data;
  if (!clicked) return { onPrivateAnswer: false };

  const { channel_id, message_ts, thread_ts, is_ephemeral } = clicked;
  // A thread's first message and a broadcast reply are read in the channel, where an answer in the thread would be missed.
  const shownInChannel = thread_ts === message_ts || message?.subtype === 'thread_broadcast';
  // The bot can post in no DM but its own. The outbox tags what it posts, but a payload need not carry the tag.
  const mayBeDmAnswer = !is_ephemeral && isDmChannel(channel_id) && !message?.metadata;
  const inBotDm =
    mayBeDmAnswer &&
    (await loadSubjectOfPostedMessage(db, channel_id, message_ts).then(
      (subject) => subject === undefined,
      // The click's own work meets the database's fault too, and explains it.
      () => false,
    ));
  return { threadTs: shownInChannel ? undefined : thread_ts, inBotDm, onPrivateAnswer: is_ephemeral || inBotDm };
}
