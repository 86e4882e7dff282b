import type { WebClient } from '@slack/web-api';
import pLimit from 'p-limit';
import type { UserGroup } from '../access/workspace.ts';
import { unique } from '../text/words.ts';
import { mapSlackErrorsToValues } from './failures.ts';

const TEAMS_AT_ONCE = 4;

interface Team {
  id?: string;
  name?: string;
}

async function askTeams(client: WebClient): Promise<Team[]> {
  const teams: Team[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.auth.teams
      .list({ cursor, limit: 1000 })
      .catch(mapSlackErrorsToValues<never>('which workspaces hidbot is in', {}));
    teams.push(...(page.teams ?? []));
    cursor = page.response_metadata?.next_cursor;
  } while (cursor);
  return teams;
}

async function askGroupsOf(client: WebClient, team: Team): Promise<(UserGroup & { team: Team })[]> {
  const none = { usergroups: [] };
  const { usergroups = [] } = await client.usergroups.list({ include_users: true, team_id: team.id }).catch(
    mapSlackErrorsToValues('who is in its user groups', {
      plan_upgrade_required: none,
      team_access_not_granted: none,
    }),
  );
  return usergroups.flatMap(({ id, handle, name, users = [], date_delete }) =>
    id && !date_delete ? [{ id, name: `@${handle ?? name}`, members: users, team }] : [],
  );
}

/** An org-wide token on Enterprise Grid belongs to no workspace, so it must ask about each by its id. */
export async function fetchUserGroups(client: WebClient, orgWide: boolean): Promise<UserGroup[]> {
  const teams = orgWide ? await askTeams(client) : [{}];
  const listed = (await pLimit(TEAMS_AT_ONCE).map(teams, (team) => askGroupsOf(client, team))).flat();

  // An organisation's own group is listed by each workspace that has it.
  const groups = new Map<string, (typeof listed)[number]>();
  for (const group of listed) {
    const known = groups.get(group.id);
    groups.set(group.id, known ? { ...known, members: unique([...known.members, ...group.members]) } : group);
  }
  // A handle is unique only in its workspace, and a role must not go to a namesake.
  const holders = new Map<string, number>();
  for (const { name } of groups.values()) holders.set(name, (holders.get(name) ?? 0) + 1);
  return [...groups.values()].map(({ team, ...group }) =>
    orgWide && holders.get(group.name) !== 1 ? { ...group, name: `${group.name} (${team.name ?? team.id})` } : group,
  );
}
