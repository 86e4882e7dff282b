import { z } from 'zod';
import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import { type Channel, isChannelMember, SANDBOX_TEAM } from '../workspace/directory.ts';
import { type Message, messageOnTheWire } from '../workspace/message.ts';
import { requireScope, type Workspace } from '../workspace/workspace.ts';
import {
  booleanArgumentSchema,
  defineWebApiMethod,
  openDm,
  requireKnownAccount,
  requireVisibleChannel,
} from './method.ts';

const PAGE_LIMIT = 999;

const inChannel = { channel: z.string() };
const paged = { ...inChannel, limit: z.coerce.number().int().min(1).default(100), cursor: z.string().optional() };
const bound = z.coerce.number().optional();
const ranged = z.object({
  ...paged,
  oldest: bound,
  latest: bound,
  inclusive: booleanArgumentSchema,
  include_all_metadata: booleanArgumentSchema,
});

type Range = z.infer<typeof ranged>;

/** Each kind of conversation has scopes of its own. */
function permittedChannel(workspace: Workspace, id: string, access: 'read' | 'history'): Channel {
  const channel = requireVisibleChannel(workspace, id);
  const family = channel.private ? 'groups' : 'channels';
  requireScope(workspace, `${channel.dmWith ? 'im' : family}:${access}`);
  if (access === 'history' && !channel.botIsMember) throw new SlackApiError('not_in_channel');
  return channel;
}

function channelOnTheWire(channel: Channel) {
  const { id, name, shared, archived, dmWith } = channel;
  const basics = { id, context_team_id: SANDBOX_TEAM.id, is_archived: archived, is_org_shared: false };
  // A DM has none of a channel's flags, not even is_member.
  if (dmWith) return { ...basics, is_im: true, user: dmWith };
  return {
    ...basics,
    name,
    is_channel: true,
    is_im: false,
    is_mpim: false,
    is_private: channel.private,
    is_member: channel.botIsMember,
    is_shared: shared,
    is_ext_shared: shared,
    is_pending_ext_shared: false,
  };
}

/** A cursor names the next item, so that what is added between two pages repeats nothing. */
function pageOf<T>(items: T[], keyOf: (item: T) => string, { limit, cursor }: Pick<Range, 'limit' | 'cursor'>) {
  const cursorAt = (item: T) => Buffer.from(`next:${keyOf(item)}`).toString('base64');
  const start = cursor ? items.findIndex((item) => cursorAt(item) === cursor) : 0;
  if (start < 0) throw new SlackApiError('invalid_cursor');
  const end = start + Math.min(limit, PAGE_LIMIT);
  const next = items[end];
  return { page: items.slice(start, end), response_metadata: { next_cursor: next ? cursorAt(next) : '' } };
}

function isWithin({ ts }: Message, { oldest = -Infinity, latest = Infinity, inclusive }: Range): boolean {
  const time = Number(ts);
  return inclusive ? time >= oldest && time <= latest : time > oldest && time < latest;
}

function messagePage({ directory, messageStore }: Workspace, all: Message[], range: Range) {
  const { page, response_metadata } = pageOf(all, ({ ts }) => ts, range);
  const messages = page.map((message) => {
    const replies = messageStore.repliesTo(message).length;
    const thread = replies > 0 ? { thread_ts: message.ts, reply_count: replies } : {};
    return { ...messageOnTheWire(message, directory.bot.id, range.include_all_metadata), ...thread };
  });
  return { messages, has_more: response_metadata.next_cursor !== '', response_metadata };
}

export const conversationMethods = {
  'conversations.info': defineWebApiMethod({ perMinute: 50 }, inChannel, (workspace, args) => ({
    channel: channelOnTheWire(permittedChannel(workspace, args.channel, 'read')),
  })),

  'conversations.open': defineWebApiMethod(
    { scope: 'im:write', perMinute: 50 },
    { users: z.string() },
    (workspace, { users }) => {
      if (users.includes(',')) throw new SlackRuleViolation('too_many_users', ['the stand-in has no group DMs']);
      return { channel: { id: openDm(workspace, requireKnownAccount(workspace, users)).id } };
    },
  ),

  'conversations.join': defineWebApiMethod({ scope: 'channels:join', perMinute: 50 }, inChannel, (workspace, args) => {
    const channel = requireVisibleChannel(workspace, args.channel);
    if (channel.private) throw new SlackApiError('method_not_supported_for_channel_type');
    if (channel.archived) throw new SlackApiError('is_archived');
    channel.botIsMember = true;
    return { channel: channelOnTheWire(channel) };
  }),

  'conversations.members': defineWebApiMethod({ perMinute: 100 }, paged, (workspace, args) => {
    const channel = permittedChannel(workspace, args.channel, 'read');
    const { accounts, bot } = workspace.directory;
    const members = [...accounts.values()].filter((each) =>
      each === bot ? channel.botIsMember : isChannelMember(each, channel),
    );
    const { page, response_metadata } = pageOf(members, ({ id }) => id, args);
    return { members: page.map(({ id }) => id), response_metadata };
  }),

  'conversations.history': defineWebApiMethod({ perMinute: 50 }, ranged.shape, (workspace, args) => {
    const { id } = permittedChannel(workspace, args.channel, 'history');
    const shown = workspace.messageStore
      .addressedTo(id)
      .filter((each) => (!each.threadTs || each.broadcast) && isWithin(each, args));
    return messagePage(workspace, shown.reverse(), args);
  }),

  'conversations.replies': defineWebApiMethod(
    { perMinute: 50 },
    { ...ranged.shape, ts: z.string() },
    (workspace, args) => {
      const parent = workspace.messageStore.findPublic(
        permittedChannel(workspace, args.channel, 'history').id,
        args.ts,
      );
      if (!parent) throw new SlackApiError('thread_not_found');
      const replies = workspace.messageStore.repliesTo(parent).filter((reply) => isWithin(reply, args));
      // The parent comes first whatever the range.
      return messagePage(workspace, [parent, ...replies], args);
    },
  ),
};
