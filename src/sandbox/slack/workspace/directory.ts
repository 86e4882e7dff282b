export const SANDBOX_TEAM = { id: 'T0SANDBOX', domain: 'sandbox' };
export const APP_ID = 'A0SANDBOX';
export const BOT_ID = 'B0SANDBOX';
const OTHER_TEAM_ID = 'T0OUTSIDE';

export interface Profile {
  guest: boolean;
  bot: boolean;
  deactivated: boolean;
  /** Belongs to another organisation. */
  external: boolean;
  tz: string;
}

export interface Account {
  readonly id: string;
  readonly name: string;
  readonly profile: Profile;
}

export interface Channel {
  readonly id: string;
  name: string;
  private: boolean;
  botIsMember: boolean;
  /** Shared with another organisation. */
  shared: boolean;
  archived: boolean;
  forbidsThreads?: boolean;
  /** The error with which the workspace's rules refuse the bot's posts and edits, though the channel looks open. */
  refusesWith?: string | undefined;
  /** Left out: everyone, including people added later. */
  members?: Account[];
  /** For the bot's direct messages: the id of the other party. */
  readonly dmWith?: string;
}

export interface UserGroup {
  readonly id: string;
  handle: string;
  members: Account[];
  disabled: boolean;
  /** The ids of the workspaces that have it. */
  teamIds: string[];
}

export type NewAccount = { name: string } & Partial<Profile>;
export type NewChannel = { name: string } & Partial<Omit<Channel, 'id'>>;
export type NewUserGroup = { handle: string; members: Account[]; disabled?: boolean; teamIds?: string[] };

/** Display names by id. */
export type DisplayNamesById = Record<string, string>;

export const teamIdOfAccount = (account: Account): string =>
  account.profile.external ? OTHER_TEAM_ID : SANDBOX_TEAM.id;

export const isChannelMember = (account: Account, channel: Channel): boolean =>
  channel.members?.some(({ id }) => id === account.id) ?? true;

export function canSeeChannel(account: Account, channel: Channel): boolean {
  const byInvitationOnly = channel.private || account.profile.guest || account.profile.external;
  return isChannelMember(account, channel) || !byInvitationOnly;
}

/** The people, channels and user groups of the workspace. */
export class WorkspaceDirectory {
  readonly accounts = new Map<string, Account>();
  readonly channels = new Map<string, Channel>();
  readonly groups = new Map<string, UserGroup>();
  readonly bot: Account;
  #issued = 0;

  constructor() {
    this.bot = this.addAccount({ name: 'hidbot', bot: true });
  }

  addAccount({
    name,
    guest = false,
    bot = false,
    deactivated = false,
    external = false,
    tz = 'UTC',
  }: NewAccount): Account {
    const account = { id: this.newId('U'), name, profile: { guest, bot, deactivated, external, tz } };
    this.accounts.set(account.id, account);
    return account;
  }

  addChannel(settings: NewChannel): Channel {
    const channel = {
      ...settings,
      id: this.newId(settings.dmWith ? 'D' : 'C'),
      private: settings.private ?? false,
      botIsMember: settings.botIsMember ?? true,
      shared: settings.shared ?? false,
      archived: settings.archived ?? false,
    };
    this.channels.set(channel.id, channel);
    return channel;
  }

  addUserGroup({ handle, members, disabled = false, teamIds = [SANDBOX_TEAM.id] }: NewUserGroup): UserGroup {
    const group = { id: this.newId('S'), handle, members, disabled, teamIds };
    this.groups.set(group.id, group);
    return group;
  }

  dmWith(account: Account): Channel {
    const existing = [...this.channels.values()].find((channel) => channel.dmWith === account.id);
    return existing ?? this.addChannel({ name: account.name, private: true, members: [account], dmWith: account.id });
  }

  /** The names behind every id that occurs in `content`. */
  namesIn(content: object): DisplayNamesById {
    const names: DisplayNamesById = {};
    for (const id of JSON.stringify(content).match(/[UCS]\d{10}/g) ?? []) {
      const name = this.accounts.get(id)?.name ?? this.channels.get(id)?.name ?? this.groups.get(id)?.handle;
      if (name !== undefined) names[id] = name;
    }
    return names;
  }

  newId(prefix: string): string {
    this.#issued += 1;
    return prefix + String(this.#issued).padStart(10, '0');
  }
}
