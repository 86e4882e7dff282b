import { z } from 'zod';
import { isDmChannel } from '../../access/workspace.ts';
import { SECOND } from '../../runtime/clock.ts';
import { readSentSheet, type SentSheet } from './sent-sheet.ts';

/** What a person wrote to the bot, in their DM with it or in a mention. */
export interface TypedMessage {
  /** The same in every event about this message, and in every delivery of one. */
  id: string;
  /** By Slack's clock. */
  sentAt: number;
  personId: string;
  teamId: string | undefined;
  channel: string;
  threadTs: string | undefined;
  inBotDm: boolean;
  /** Where the bot is named. Only a DM gets this far without a mention at its start or end. */
  mention: 'at an end' | 'in passing' | 'none';
  /** The text, less a mention at its start or end. */
  line: string;
  ts: string;
  /** A spreadsheet that came with it in a DM, outside any thread. */
  sheet: SentSheet | undefined;
}

const absent = z.null().optional();

/** A person's new message. An edit that keeps a mention arrives as `app_mention` again, marked only by `edited`. */
const newMessageEvent = z.object({
  type: z.enum(['message', 'app_mention']),
  // A reply that is also sent to the channel, and a message with a file, are new messages too.
  subtype: z.enum(['thread_broadcast', 'file_share']).nullish(),
  edited: absent,
  bot_id: absent,
  user: z.string().refine((id) => id !== 'USLACKBOT'),
  user_team: z.string().optional(),
  channel: z.string(),
  channel_type: z.string().optional(),
  ts: z.string(),
  thread_ts: z.string().optional(),
  text: z.string(),
});

function splitMention(text: string, botUserId: string | undefined): Pick<TypedMessage, 'mention' | 'line'> {
  const bot = `<@${botUserId}(?:\\|[^<>]*)?>`;
  const line = text.replace(new RegExp(`^${bot}(?:[,:]|\\s|$)|(?:^|,?\\s)${bot}$`, 'g'), '').trim();
  if (line !== text) return { mention: 'at an end', line };
  return { mention: new RegExp(bot).test(text) ? 'in passing' : 'none', line };
}

/** The message in an event, unless it is a bot's, an edit or a notice, or only speaks of the bot. */
export function readTypedMessage(delivered: unknown, botUserId: string | undefined): TypedMessage | undefined {
  const event = newMessageEvent.safeParse(delivered).data;
  if (!event || event.user === botUserId) return undefined;

  const { channel, ts, thread_ts } = event;
  const inBotDm = event.type === 'message' && event.channel_type === 'im';
  const { mention, line } = splitMention(event.text.trim(), botUserId);
  // A mention in a DM is left to the DM's own event.
  const calledInChannel = event.type === 'app_mention' && mention === 'at an end' && !isDmChannel(channel);
  if (!inBotDm && !calledInChannel) return undefined;
  return {
    id: `message:${channel}:${ts}`,
    sentAt: Number(ts) * SECOND,
    personId: event.user,
    teamId: event.user_team,
    channel,
    threadTs: thread_ts === ts ? undefined : thread_ts,
    inBotDm,
    mention,
    line,
    ts,
    sheet: inBotDm && !thread_ts ? readSentSheet(delivered) : undefined,
  };
}
