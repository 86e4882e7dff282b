import { SlackApiError, SlackRuleViolation } from '../refusal.ts';
import { SANDBOX_TEAM } from './directory.ts';

export const ENTERPRISE_ID = 'E0SANDBOX';

/** The Enterprise Grid organisation around the workspace, which matters once the app is installed in all of it. */
export class Organisation {
  orgWideInstall = false;
  readonly teams = [{ id: SANDBOX_TEAM.id, name: SANDBOX_TEAM.domain }];

  /** Gives the new workspace's id. */
  addTeam(name: string): string {
    const id = `T${String(this.teams.length).padStart(10, '0')}`;
    this.teams.push({ id, name });
    return id;
  }

  /** The workspace that a call is about. An org-wide token must name it, and any other token's `team_id` is ignored. */
  teamFor(teamId: string | undefined): string {
    if (!this.orgWideInstall) return SANDBOX_TEAM.id;
    if (!teamId) throw new SlackRuleViolation('missing_argument', ['an org-wide token needs team_id']);
    if (!this.teams.some(({ id }) => id === teamId)) throw new SlackApiError('team_access_not_granted');
    return teamId;
  }
}
