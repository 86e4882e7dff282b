import { z } from 'zod';
import { type Content, parseMessage } from '../limits.ts';
import { parseOrRefuse, Refusal } from '../refusal.ts';
import { type Channel, isMember } from '../workspace/directory.ts';
import { type Message, messageOnTheWire } from '../workspace/message.ts';
import type { Workspace } from '../workspace/workspace.ts';
import { flag, knownAccount, method, openDm, visibleChannel } from './method.ts';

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
  const channel = account ? openDm(workspace, account) : visibleChannel(workspace, id);
  if (channel.archived) throw new Refusal('is_archived');
  if (!channel.botIsMember && !workspace.scopes.includes('chat:write.public')) throw new Refusal('not_in_channel');
  if (channel.refusesWith) throw new Refusal(channel.refusesWith);
  return channel;
}

function requireOpenThread({ timeline }: Workspace, channel: Channel, threadTs: string): void {
  if (channel.forbidsThreads) throw new Refusal('restricted_action_non_threadable_channel');
  if (timeline.findPublic(channel.id, threadTs)?.threadLocked) throw new Refusal('restricted_action_thread_locked');
}

/** Slack accepts an ephemeral message for a thread that has no replies, and shows it to nobody. */
function noteIfThreadInactive({ timeline, activity }: Workspace, channel: Channel, threadTs: string): void {
  const parent = timeline.findPublic(channel.id, threadTs);
  if (!parent || timeline.repliesTo(parent).length === 0)
    activity.recordViolation(`chat.postEphemeral: ${threadTs} starts no active thread, so nobody sees the message`);
}

const hasRichText = ({ blocks }: Content): boolean => blocks.some(({ type }) => type === 'rich_text');

function changeableMessage(workspace: Workspace, id: string, ts: string, ifAnothers: string): Message {
  const { archived, refusesWith } = visibleChannel(workspace, id);
  if (archived) throw new Refusal('is_inactive');
  if (refusesWith) throw new Refusal(refusesWith);
  const message = workspace.timeline.findPublic(id, ts);
  if (!message) throw new Refusal('message_not_found');
  if (message.author) throw new Refusal(ifAnothers);
  return message;
}

export const chatMethods = {
  'chat.postMessage': method(
    { scope },
    { ...draft, thread_ts: threadTs, reply_broadcast: flag, link_names: flag, metadata: anything },
    (workspace, args) => {
      const target = writableChannel(workspace, args.channel);
      if (args.thread_ts) requireOpenThread(workspace, target, args.thread_ts);
      const channel = target.id;
      workspace.rates.spend(`chat.postMessage ${channel}`, POSTS_PER_CHANNEL);
      const message = workspace.timeline.post(parseMessage(args), {
        channel,
        threadTs: args.thread_ts,
        broadcast: args.reply_broadcast && args.thread_ts !== undefined,
        metadata: parseMetadata(args.metadata),
        linkNames: args.link_names,
      });
      return { channel, ts: message.ts, message: messageOnTheWire(message, workspace.directory.bot.id) };
    },
  ),

  'chat.postEphemeral': method(
    { scope, perMinute: 100 },
    { ...draft, user: z.string(), thread_ts: threadTs },
    (workspace, args) => {
      const channel = writableChannel(workspace, args.channel);
      if (!isMember(knownAccount(workspace, args.user), channel)) throw new Refusal('user_not_in_channel');
      if (args.thread_ts) noteIfThreadInactive(workspace, channel, args.thread_ts);
      const placement = { channel: channel.id, visibleTo: args.user, threadTs: args.thread_ts };
      return { message_ts: workspace.timeline.post(parseMessage(args), placement).ts };
    },
  ),

  'chat.update': method(
    { scope, perMinute: 50 },
    { ...draft, ts: z.string(), metadata: anything },
    (workspace, args) => {
      const message = changeableMessage(workspace, args.channel, args.ts, 'cant_update_message');
      const content = parseMessage(args);
      if (hasRichText(message) && content.blocks.length > 0 && !hasRichText(content))
        throw new Refusal('block_mismatch');
      workspace.timeline.edit(message, content, parseMetadata(args.metadata));
      const { channel, ts, text } = message;
      return { channel, ts, text, message: messageOnTheWire(message, workspace.directory.bot.id) };
    },
  ),

  'chat.delete': method(
    { scope, perMinute: 50 },
    { channel: z.string(), ts: z.string() },
    (workspace, { channel, ts }) => {
      workspace.timeline.delete(changeableMessage(workspace, channel, ts, 'cant_delete_message'));
      return { channel, ts };
    },
  ),
};
