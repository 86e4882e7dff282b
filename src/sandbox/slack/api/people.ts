import { z } from 'zod';
import { Refusal } from '../refusal.ts';
import { type Account, TEAM, teamOf, type UserGroup } from '../workspace/directory.ts';
import { flag, knownAccount, method } from './method.ts';

const groupTerms = { scope: 'usergroups:read', perMinute: 20 };

function userOnTheWire(account: Account) {
  const { id, name, profile } = account;
  return {
    id,
    name,
    real_name: name,
    team_id: teamOf(account),
    tz: profile.tz,
    deleted: profile.deactivated,
    is_bot: profile.bot,
    is_app_user: false,
    is_restricted: profile.guest,
    is_ultra_restricted: false,
    profile: { real_name: name, display_name: name, team: teamOf(account) },
  };
}

const memberIds = (group: UserGroup) => group.members.map(({ id }) => id);

function groupOnTheWire(group: UserGroup, includeUsers: boolean) {
  return {
    id: group.id,
    team_id: TEAM.id,
    is_usergroup: true,
    name: group.handle,
    handle: group.handle,
    // Slack has no flag for a disabled group, only a time of deletion that is not zero.
    date_delete: group.disabled ? 1 : 0,
    user_count: group.members.length,
    users: includeUsers ? memberIds(group) : undefined,
  };
}

export const peopleMethods = {
  'users.info': method({ scope: 'users:read', perMinute: 100 }, { user: z.string() }, (workspace, { user }) => ({
    user: userOnTheWire(knownAccount(workspace, user)),
  })),

  'usergroups.list': method(groupTerms, { include_users: flag, include_disabled: flag }, ({ directory }, args) => ({
    usergroups: [...directory.groups.values()]
      .filter((group) => args.include_disabled || !group.disabled)
      .map((group) => groupOnTheWire(group, args.include_users)),
  })),

  'usergroups.users.list': method(
    groupTerms,
    { usergroup: z.string(), include_disabled: flag },
    ({ directory }, args) => {
      const group = directory.groups.get(args.usergroup);
      if (!group || (group.disabled && !args.include_disabled)) throw new Refusal('no_such_subteam');
      return { users: memberIds(group) };
    },
  ),
};
