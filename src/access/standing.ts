import { listOf } from '../basics/words.ts';
import type { Role } from '../hid/api/security.ts';
import { roleTitle } from '../hid/api/security.ts';
import type { Link } from './links.ts';
import type { Profile } from './workspace.ts';

/** What a person may do, and the chain of links that says so. */
export interface Standing {
  person: Profile;
  roles: Role[];
  /** May read, and ask for the changes that are open to self-service. */
  requester: boolean;
  /** Is listed in HIDBOT_ADMINS. */
  admin: boolean;
  chain: (Link & { roles: Role[] })[];
  /** Why the person may hold more than is known here. */
  doubt: string | undefined;
}

/** Who may do something: anyone at all, anyone linked, or the holders of one of these roles. */
export interface Need {
  roles: 'anyone' | 'linked' | readonly Role[];
  selfService?: boolean | undefined;
}

export type Verdict =
  { allowed: true; asRequester: boolean } | { allowed: false; because: 'barred' | 'doubt' | 'unlinked' | 'role' };

export function authorize(standing: Standing, { roles, selfService }: Need): Verdict {
  const linked = standing.roles.length > 0 || standing.requester;
  if (standing.person.barred) return { allowed: false, because: 'barred' };
  if (roles === 'anyone' || (roles === 'linked' ? linked : roles.some((role) => standing.roles.includes(role)))) {
    return { allowed: true, asRequester: false };
  }
  if (standing.doubt) return { allowed: false, because: 'doubt' };
  if (selfService && standing.requester) return { allowed: true, asRequester: true };
  return { allowed: false, because: linked ? 'role' : 'unlinked' };
}

export const roleTitles = (roles: readonly Role[], conjunction = 'or'): string =>
  listOf(roles.map(roleTitle), conjunction);
