import { ROLES, type Role, roleTitle } from '../hid/api/security.ts';
import { joinAsShortList } from '../text/words.ts';
import type { AccessLink } from './links.ts';
import type { Person, PersonProfile } from './workspace.ts';

/** What a person may do, and the chain of links that says so. */
export interface PersonPermissions {
  person: PersonProfile;
  roles: Role[];
  /** May read storage and their own changes, and ask for the changes that are open to self-service. */
  requester: boolean;
  /** Is listed in HIDBOT_ADMINS. */
  admin: boolean;
  chain: (AccessLink & { roles: Role[] })[];
  /** Why the person may hold more than is known here. */
  doubt: string | undefined;
}

/** Who may do something: anyone at all, anyone linked, or the holders of one of these roles. */
export interface RoleRequirement {
  roles: 'anyone' | 'linked' | readonly Role[];
  selfService?: boolean | undefined;
  /** One of the roles is not enough. */
  everyRole?: boolean | undefined;
}

/** What it takes to read everything, as a requester may not. */
export const ANY_ROLE: RoleRequirement = { roles: ROLES };

export type AccessDecision =
  { allowed: true; asRequester: boolean } | { allowed: false; because: 'barred' | 'doubt' | 'unlinked' | 'role' };

export function decideAccess(
  permissions: PersonPermissions,
  { roles, selfService, everyRole }: RoleRequirement,
): AccessDecision {
  const linked = permissions.roles.length > 0 || permissions.requester;
  if (permissions.person.barred) return { allowed: false, because: 'barred' };
  const holds = (role: Role): boolean => permissions.roles.includes(role);
  if (roles === 'anyone' || (roles === 'linked' ? linked : everyRole ? roles.every(holds) : roles.some(holds))) {
    return { allowed: true, asRequester: false };
  }
  if (permissions.doubt) return { allowed: false, because: 'doubt' };
  if (selfService && permissions.requester) return { allowed: true, asRequester: true };
  return { allowed: false, because: linked ? 'role' : 'unlinked' };
}

export const isLinked = (permissions: PersonPermissions): boolean =>
  decideAccess(permissions, { roles: 'linked' }).allowed;

export const mayReadEverything = (permissions: PersonPermissions): boolean =>
  decideAccess(permissions, ANY_ROLE).allowed;

export const mayReadChangesOf = (permissions: PersonPermissions, requester: Person): boolean =>
  requester.id === permissions.person.id || mayReadEverything(permissions);

export const joinRoleTitles = (roles: readonly Role[], conjunction = 'or'): string =>
  joinAsShortList(roles.map(roleTitle), conjunction);

/** Follows "a", as in "Storage Administrator who is also a System Administrator". */
export const describeRoleHolder = ({ roles, everyRole }: RoleRequirement): string =>
  typeof roles === 'string' ? 'linked person' : joinRoleTitles(roles, everyRole ? 'who is also a' : 'or');
