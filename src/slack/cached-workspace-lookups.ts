import type { UsersInfoResponse, WebClient } from '@slack/web-api';
import { z } from 'zod';
import {
  type ChannelInfo,
  channelInfoSchema,
  type LookupFreshness,
  type PersonProfile,
  personProfileSchema,
  userGroupSchema,
  type WorkspaceLookups,
} from '../access/workspace.ts';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { createExpiringCache, type ExpiringCache } from '../store/expiring-cache.ts';
import type { Db } from '../store/store.ts';
import { CouldNotCheck } from '../text/refusal.ts';
import { mapSlackErrorsToValues } from './failures.ts';
import { fetchUserGroups } from './fetch-user-groups.ts';
import { RateLimitBudget } from './rate-budget.ts';

const KEEP = 30 * SECOND;

export interface InstalledTeam {
  botName: string;
  teamId: string;
  enterpriseId: string | undefined;
  /** The app is installed in a whole Enterprise Grid organisation, not in one workspace. */
  orgWide: boolean;
}

/** One kind of question for Slack, with its answers kept for a short while and its calls inside the method's budget. */
class Lookup<T> {
  readonly #cache: ExpiringCache<T>;
  readonly #budget: RateLimitBudget;
  readonly #ask: (key: string) => Promise<T>;
  readonly #asking = new Map<string, Promise<T>>();

  constructor(cache: ExpiringCache<T>, budget: RateLimitBudget, ask: (key: string) => Promise<T>) {
    this.#cache = cache;
    this.#budget = budget;
    this.#ask = ask;
  }

  /** In a rush of changes that would exhaust Slack's budget, a recent answer stands in for a current one. */
  async get(key: string, freshness: LookupFreshness): Promise<T> {
    const mayBeRecent = freshness !== 'current' || (await this.#budget.wait()) > 0;
    const known = mayBeRecent ? await this.#cache.get(key) : undefined;
    if (known !== undefined) return known;

    const asking = this.#asking.get(key) ?? this.#fetch(key).finally(() => this.#asking.delete(key));
    this.#asking.set(key, asking);
    return asking;
  }

  async #fetch(key: string): Promise<T> {
    await this.#budget.spend();
    const value = await this.#ask(key);
    await this.#cache.set(key, value);
    return value;
  }
}

function barredFor(user: NonNullable<UsersInfoResponse['user']>, team: InstalledTeam): string | undefined {
  const colleague = team.enterpriseId !== undefined && user.enterprise_user?.enterprise_id === team.enterpriseId;
  if (user.deleted) return 'is deactivated';
  if (user.is_bot || user.id === 'USLACKBOT') return 'is a bot';
  if (user.is_restricted || user.is_ultra_restricted) return 'is a guest';
  return user.is_stranger || (user.team_id !== team.teamId && !colleague)
    ? 'belongs to another organisation'
    : undefined;
}

async function askProfile(client: WebClient, team: InstalledTeam, id: string): Promise<PersonProfile> {
  const unknown = { user_not_found: { user: undefined }, user_not_visible: { user: undefined } };
  const { user } = await client.users
    .info({ user: id })
    .catch(mapSlackErrorsToValues('whose account this is', unknown));
  if (!user) return { id, name: id, timeZone: 'UTC', barred: 'is not in this workspace' };
  const name = user.profile?.display_name || user.real_name || user.name || id;
  return { id, name, timeZone: user.tz ?? 'UTC', barred: barredFor(user, team) };
}

async function askPlace(client: WebClient, id: string): Promise<ChannelInfo> {
  // The bot has no scope for group DMs, where it could not post anyway.
  const outOfSight = { channel: undefined };
  const { channel } = await client.conversations
    .info({ channel: id })
    .catch(
      mapSlackErrorsToValues('what this channel is', { channel_not_found: outOfSight, missing_scope: outOfSight }),
    );
  const hidden = !channel || (channel.is_private && channel.is_member === false);
  return {
    closed: hidden
      ? 'hidbot is not in this conversation'
      : channel.is_archived
        ? 'the channel is archived'
        : 'is_read_only' in channel && channel.is_read_only
          ? 'the channel is read-only'
          : undefined,
    name: channel?.name,
    direct: channel?.is_im ?? false,
    personId: channel?.is_im && 'user' in channel ? String(channel.user) : undefined,
    private: channel?.is_private ?? false,
    sharedOutside: Boolean(channel?.is_ext_shared || channel?.is_pending_ext_shared),
  };
}

async function askMembers(client: WebClient, channel: string): Promise<string[]> {
  const members: string[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.conversations
      .members({ channel, cursor, limit: 1000 })
      .catch(mapSlackErrorsToValues<never>('who is in the channel', {}));
    members.push(...(page.members ?? []));
    cursor = page.response_metadata?.next_cursor;
  } while (cursor);
  return members;
}

async function askDm(client: WebClient, personId: string): Promise<string> {
  const { channel } = await client.conversations
    .open({ users: personId })
    .catch(mapSlackErrorsToValues<never>("which this person's DM is", {}));
  if (!channel?.id) throw new CouldNotCheck("Slack did not say which this person's DM is.");
  return channel.id;
}

export function createSlackWorkspaceLookups(
  client: WebClient,
  team: InstalledTeam,
  db: Db,
  clock: Clock,
): WorkspaceLookups {
  const lookup = <T>(name: string, schema: z.ZodType<T>, perMinute: number, ask: (key: string) => Promise<T>) =>
    new Lookup(
      createExpiringCache({ db, clock }, name, KEEP, schema),
      new RateLimitBudget({ db, clock }, { name, burst: perMinute / 2, interval: (120 * SECOND) / perMinute }),
      ask,
    );

  const profiles = lookup('profile', personProfileSchema, 100, (id) => askProfile(client, team, id));
  const userGroups = lookup('user-groups', z.array(userGroupSchema), 20, () => fetchUserGroups(client, team.orgWide));
  const places = lookup('place', channelInfoSchema, 50, (id) => askPlace(client, id));
  const members = lookup('members', z.array(z.string()), 50, (id) => askMembers(client, id));
  const dms = lookup('dm', z.string(), 50, (id) => askDm(client, id));
  return {
    botName: team.botName,
    profile: (id, freshness) => profiles.get(id, freshness),
    userGroups: (freshness) => userGroups.get('all', freshness),
    place: (id) => places.get(id, 'current'),
    membersOf: (id) => members.get(id, 'current'),
    dmWith: (id) => dms.get(id, 'recent'),
  };
}
