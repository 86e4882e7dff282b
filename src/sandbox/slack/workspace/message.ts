import type { MessageBody } from '../limits.ts';
import { APP_ID, BOT_ID, type DisplayNamesById, SANDBOX_TEAM } from './directory.ts';

export interface MessageMetadata {
  event_type: string;
  event_payload: Record<string, unknown>;
}

export interface MessageAuthor {
  id: string;
  teamId: string;
  /** Set if the author is another app. */
  botId?: string;
}

/** Plain data, so that a copy can stand for what a client saw earlier. */
export interface Message extends MessageBody {
  readonly ts: string;
  /** The channel's id. */
  readonly channel: string;
  readonly threadTs?: string;
  /** Who wrote it, unless the app did. */
  readonly author?: MessageAuthor;
  /** A reply that was also sent to the channel. */
  readonly broadcast?: boolean;
  /** For an ephemeral message: the id of its one reader. */
  readonly visibleTo?: string;
  /** What the app uploaded, read as UTF-8. */
  readonly files?: { name: string; content: string }[];
  /** The files and the pasted tables of a person's message, as Slack delivers them. */
  readonly enclosed?: { files?: object[]; attachments?: object[] };
  metadata?: MessageMetadata;
  /** Its thread takes no more replies. */
  threadLocked?: boolean;
  edits: number;
  /** Who was notified at posting: user and group ids, `@here`, `@channel`, `@everyone`. An edit notifies nobody. */
  readonly pings: string[];
  /** Who the message mentions as it now stands, in the same form. */
  mentions: string[];
  names: DisplayNamesById;
}

/** A message as the Web API and payloads carry it. */
export function messageOnTheWire(message: Message, botUserId: string, withEventPayload = true) {
  const { metadata, author, enclosed } = message;
  const writer = author
    ? { user: author.id, bot_id: author.botId, team: author.teamId }
    : { user: botUserId, bot_id: BOT_ID, app_id: APP_ID, team: SANDBOX_TEAM.id };
  return {
    type: 'message',
    subtype: message.broadcast ? 'thread_broadcast' : enclosed?.files && 'file_share',
    ...writer,
    ...enclosed,
    ts: message.ts,
    thread_ts: message.threadTs,
    text: message.text,
    blocks: message.blocks.length > 0 ? message.blocks : undefined,
    metadata: withEventPayload ? metadata : metadata && { event_type: metadata.event_type },
  };
}
