import { joinRoleTitles, type RoleRequirement } from '../../access/permissions.ts';
import type { Person } from '../../access/workspace.ts';
import type { Role } from '../../hid/api/security.ts';
import { countWithNoun, joinAsShortList } from '../../text/words.ts';
import { approversOf, type Change, type ChangeRequest } from '../change.ts';

// Whose word a change needs. Each stage needs what it would as a change of its own.

export const needsApprovalFromEachRole = ({ plan, roles }: Pick<ChangeRequest, 'plan' | 'roles'>): boolean =>
  plan.stages.length > 0 && roles.length > 1;

export const rolesRequiredOfRequester = (
  request: Pick<ChangeRequest, 'plan' | 'roles' | 'selfService'>,
): RoleRequirement => ({
  roles: request.roles,
  selfService: request.selfService,
  everyRole: needsApprovalFromEachRole(request),
});

/** The roles that an approval rests on. */
export function rolesToRecheckForApprover({ request, status }: Change, { id }: Person): RoleRequirement {
  const approvedAs = status.approvedAs?.[id];
  return approvedAs ? { roles: approvedAs, everyRole: true } : { roles: request.roles };
}

/** So many approvals, from people who hold one of these roles. */
export interface RequiredApprovals {
  roles: Role[];
  amount: number;
}

export const approvalsRequiredFor = (request: ChangeRequest): RequiredApprovals[] =>
  (needsApprovalFromEachRole(request) ? request.roles.map((role) => [role]) : [request.roles]).map((roles) => ({
    roles,
    amount: request.approvals,
  }));

export function missingApprovals(change: Change): RequiredApprovals[] {
  const held = approversOf(change).map(({ id }) => change.status.approvedAs?.[id] ?? change.request.roles);
  return approvalsRequiredFor(change.request)
    .map(({ roles, amount }) => ({
      roles,
      amount: amount - held.filter((own) => own.some((role) => roles.includes(role))).length,
    }))
    .filter(({ amount }) => amount > 0);
}

export function describeApprovals(quotas: RequiredApprovals[], article: 'a' | 'another'): string {
  const each = quotas.map(
    ({ roles, amount }) => `${countWithNoun(amount, 'approval')} from ${article} ${joinRoleTitles(roles)}`,
  );
  return joinAsShortList(each) + (quotas.length > 1 ? ' (someone with both roles counts for both)' : '');
}
