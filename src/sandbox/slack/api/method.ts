import { z } from 'zod';
import { parseOrRefuse, SlackApiError } from '../refusal.ts';
import type { WebApiArgs } from '../workspace/activity.ts';
import type { Account, Channel } from '../workspace/directory.ts';
import type { Workspace } from '../workspace/workspace.ts';

interface Terms {
  /** Which token the method takes; the bot's by default. */
  token?: 'appToken';
  scope?: string;
  perMinute?: number;
}

export interface WebApiMethod extends Terms {
  run(workspace: Workspace, args: WebApiArgs): object;
}

export function defineWebApiMethod<Shape extends z.ZodRawShape>(
  terms: Terms,
  shape: Shape,
  run: (workspace: Workspace, args: z.infer<z.ZodObject<Shape>>) => object,
): WebApiMethod {
  const schema = z.object(shape);
  return { ...terms, run: (workspace, args) => run(workspace, parseOrRefuse(schema, args, 'invalid_arguments')) };
}

export const booleanArgumentSchema = z.union([z.boolean(), z.stringbool()]).default(false);

/** To a bot, a private channel that it is not in does not exist. */
export function requireVisibleChannel({ directory }: Workspace, id: string): Channel {
  const channel = directory.channels.get(id);
  if (!channel || (channel.private && !channel.botIsMember)) throw new SlackApiError('channel_not_found');
  return channel;
}

export function requireKnownAccount({ directory }: Workspace, id: string): Account {
  const account = directory.accounts.get(id);
  if (!account) throw new SlackApiError('user_not_found');
  return account;
}

export function openDm({ directory }: Workspace, account: Account): Channel {
  if (account.profile.bot) throw new SlackApiError('cannot_dm_bot');
  if (account.profile.deactivated) throw new SlackApiError('user_disabled');
  return directory.dmWith(account);
}
