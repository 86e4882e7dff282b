import { z } from 'zod';
import { SlackApiError } from '../refusal.ts';
import { type Account, teamIdOfAccount, type UserGroup } from '../workspace/directory.ts';
import { ENTERPRISE_ID } from '../workspace/organisation.ts';
import { booleanArgumentSchema, defineWebApiMethod, requireKnownAccount } from './method.ts';

const groupTerms = { scope: 'usergroups:read', perMinute: 20 };
const team_id = z.string().optional();

function userOnTheWire(account: Account, onGrid: boolean) {
  const { id, name, profile } = account;
  return {
    id,
    name,
    real_name: name,
    team_id: teamIdOfAccount(account),
    tz: profile.tz,
    deleted: profile.deactivated,
    is_bot: profile.bot,
    is_app_user: false,
    is_restricted: profile.guest,
    is_ultra_restricted: false,
    enterprise_user: onGrid && !profile.external ? { id, enterprise_id: ENTERPRISE_ID } : undefined,
    profile: { real_name: name, display_name: name, team: teamIdOfAccount(account) },
  };
}

const memberIds = (group: UserGroup) => group.members.map(({ id }) => id);

function groupOnTheWire(group: UserGroup, teamId: string, includeUsers: boolean) {
  return {
    id: group.id,
    team_id: teamId,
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
  'users.info': defineWebApiMethod(
    { scope: 'users:read', perMinute: 100 },
    { user: z.string() },
    (workspace, { user }) => ({
      user: userOnTheWire(requireKnownAccount(workspace, user), workspace.organisation.orgWideInstall),
    }),
  ),

  'usergroups.list': defineWebApiMethod(
    groupTerms,
    { include_users: booleanArgumentSchema, include_disabled: booleanArgumentSchema, team_id },
    ({ directory, organisation }, args) => {
      const teamId = organisation.teamFor(args.team_id);
      return {
        usergroups: [...directory.groups.values()]
          .filter((group) => group.teamIds.includes(teamId) && (args.include_disabled || !group.disabled))
          .map((group) => groupOnTheWire(group, teamId, args.include_users)),
      };
    },
  ),

  'usergroups.users.list': defineWebApiMethod(
    groupTerms,
    { usergroup: z.string(), include_disabled: booleanArgumentSchema, team_id },
    ({ directory, organisation }, args) => {
      const teamId = organisation.teamFor(args.team_id);
      const group = directory.groups.get(args.usergroup);
      if (!group?.teamIds.includes(teamId) || (group.disabled && !args.include_disabled))
        throw new SlackApiError('no_such_subteam');
      return { users: memberIds(group) };
    },
  ),

  'auth.teams.list': defineWebApiMethod(
    { perMinute: 20 },
    { limit: z.coerce.number().int().min(1).max(1000).default(100), cursor: z.coerce.number().int().default(0) },
    ({ organisation: { teams, orgWideInstall } }, { limit, cursor }) => {
      const granted = orgWideInstall ? teams : teams.slice(0, 1);
      const end = cursor + limit;
      return {
        teams: granted.slice(cursor, end),
        response_metadata: { next_cursor: end < granted.length ? `${end}` : '' },
      };
    },
  ),
};
