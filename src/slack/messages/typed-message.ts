import { z } from 'zod';
import { isDmChannel } from '../../access/workspace.ts';
import { countLeadingCourtesy } from '../../dispatch/language/vocabulary.ts';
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
  /**
   * Where the bot is named. It is named `loosely` after a greeting, before a question mark, with no space after it, or in
   * a line that is all bold. Only a DM gets this far with a mention in passing, or none.
   */
  mention: 'at an end' | 'loosely' | 'in passing' | 'none';
  /** The text, less a mention that is not in passing. */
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
  const [before = '', after, ...more] = text.replace(/^([*_])(.*)\1$/s, '$2').split(new RegExp(bot));
  if (after === undefined) return { mention: 'none', line };
  const opening = before.split(/\s+/).filter(Boolean);
  const leads = countLeadingCourtesy([...opening, '']) === opening.length && !/^['’]/.test(after);
  const trails = /^[\s?!.]*$/.test(after);
  if (more.length > 0 || !(leads || trails)) return { mention: 'in passing', line };
  return { mention: 'loosely', line: (trails ? before.replace(/[\s,]+$/, '') : after.replace(/^[,:!]/, '')).trim() };
}

/** The message in an event, unless it is a bot's, an edit or a notice, or only speaks of the bot. */
export function readTypedMessage(delivered: unknown, botUserId: string | undefined): TypedMessage | undefined {
  const event = newMessageEvent.safeParse(delivered).data;
  if (!event || event.user === botUserId) return undefined;

  const { channel, ts, thread_ts } = event;
  const inBotDm = event.type === 'message' && event.channel_type === 'im';
  const { mention, line } = splitMention(event.text.trim(), botUserId);
  // A mention in a DM is left to the DM's own event.
  const calledInChannel =
    event.type === 'app_mention' && (mention === 'at an end' || mention === 'loosely') && !isDmChannel(channel);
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
