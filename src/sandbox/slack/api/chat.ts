import { z } from 'zod';
import { type MessageBody, parseMessage } from '../limits.ts';
import { parseOrRefuse, SlackApiError } from '../refusal.ts';
import { type Channel, isChannelMember } from '../workspace/directory.ts';
import { type Message, messageOnTheWire } from '../workspace/message.ts';
import type { Workspace } from '../workspace/workspace.ts';
import {
  booleanArgumentSchema,
  defineWebApiMethod,
  openDm,
  requireKnownAccount,
  requireVisibleChannel,
} from './method.ts';

const scope = 'chat:write';
const POSTS_PER_CHANNEL = { perMinute: 60, burst: 5 };

const anything = z.unknown().optional();
const draft = { channel: z.string(), text: anything, blocks: anything };
const threadTs = z.string().optional();

const metadata = z
  .strictObject({ event_type: z.string().min(1), event_payload: z.record(z.string(), z.unknown()) })
  .optional();
const parseMetadata = (sent: unknown) => parseOrRefuse(metadata, sent, 'invalid_metadata_format', ['metadata']);

function writableChannel(workspace: Workspace, id: string): Channel {
  const account = workspace.directory.accounts.get(id);
  const channel = account ? openDm(workspace, account) : requireVisibleChannel(workspace, id);
  if (channel.archived) throw new SlackApiError('is_archived');
  if (!channel.botIsMember && !workspace.scopes.includes('chat:write.public'))
    throw new SlackApiError('not_in_channel');
  if (channel.refusesWith) throw new SlackApiError(channel.refusesWith);
  return channel;
}

function requireOpenThread({ messageStore }: Workspace, channel: Channel, threadTs: string): void {
  if (channel.forbidsThreads) throw new SlackApiError('restricted_action_non_threadable_channel');
  if (messageStore.findPublic(channel.id, threadTs)?.threadLocked)
    throw new SlackApiError('restricted_action_thread_locked');
}

/** Slack accepts an ephemeral message for a thread that has no replies, and shows it to nobody. */
function noteIfThreadInactive({ messageStore, activity }: Workspace, channel: Channel, threadTs: string): void {
  const parent = messageStore.findPublic(channel.id, threadTs);
  if (!parent || messageStore.repliesTo(parent).length === 0)
    activity.recordViolation(`chat.postEphemeral: ${threadTs} starts no active thread, so nobody sees the message`);
}

const hasRichText = ({ blocks }: MessageBody): boolean => blocks.some(({ type }) => type === 'rich_text');

function changeableMessage(workspace: Workspace, id: string, ts: string, ifAnothers: string): Message {
  const { archived, refusesWith } = requireVisibleChannel(workspace, id);
  if (archived) throw new SlackApiError('is_inactive');
  if (refusesWith) throw new SlackApiError(refusesWith);
  const message = workspace.messageStore.findPublic(id, ts);
  if (!message) throw new SlackApiError('message_not_found');
  if (message.author) throw new SlackApiError(ifAnothers);
  return message;
}

export const chatMethods = {
  'chat.postMessage': defineWebApiMethod(
    { scope },
    {
      ...draft,
      thread_ts: threadTs,
      reply_broadcast: booleanArgumentSchema,
      link_names: booleanArgumentSchema,
      metadata: anything,
    },
    (workspace, args) => {
      const target = writableChannel(workspace, args.channel);
      if (args.thread_ts) requireOpenThread(workspace, target, args.thread_ts);
      const channel = target.id;
      workspace.rates.spend(`chat.postMessage ${channel}`, POSTS_PER_CHANNEL);
      const message = workspace.messageStore.post(parseMessage(args), {
        channel,
        threadTs: args.thread_ts,
        broadcast: args.reply_broadcast && args.thread_ts !== undefined,
        metadata: parseMetadata(args.metadata),
        linkNames: args.link_names,
      });
      return { channel, ts: message.ts, message: messageOnTheWire(message, workspace.directory.bot.id) };
    },
  ),

  'chat.postEphemeral': defineWebApiMethod(
    { scope, perMinute: 100 },
    { ...draft, user: z.string(), thread_ts: threadTs },
    (workspace, args) => {
      const channel = writableChannel(workspace, args.channel);
      if (!isChannelMember(requireKnownAccount(workspace, args.user), channel))
        throw new SlackApiError('user_not_in_channel');
      if (args.thread_ts) noteIfThreadInactive(workspace, channel, args.thread_ts);
      const placement = { channel: channel.id, visibleTo: args.user, threadTs: args.thread_ts };
      return { message_ts: workspace.messageStore.post(parseMessage(args), placement).ts };
    },
  ),

  'chat.update': defineWebApiMethod(
    { scope, perMinute: 50 },
    { ...draft, ts: z.string(), metadata: anything },
    (workspace, args) => {
      const message = changeableMessage(workspace, args.channel, args.ts, 'cant_update_message');
      const content = parseMessage(args);
      if (hasRichText(message) && content.blocks.length > 0 && !hasRichText(content))
        throw new SlackApiError('block_mismatch');
      workspace.messageStore.edit(message, content, parseMetadata(args.metadata));
      const { channel, ts, text } = message;
      return { channel, ts, text, message: messageOnTheWire(message, workspace.directory.bot.id) };
    },
  ),

  'chat.delete': defineWebApiMethod(
    { scope, perMinute: 50 },
    { channel: z.string(), ts: z.string() },
    (workspace, { channel, ts }) => {
      workspace.messageStore.delete(changeableMessage(workspace, channel, ts, 'cant_delete_message'));
      return { channel, ts };
    },
  ),
};
