import { z } from 'zod';
import { squashed } from '../../basics/words.ts';
import { many, one, path } from '../endpoint.ts';
import { id, text, word } from '../values.ts';

export const ROLES = ['storage', 'system', 'security'] as const;
export type Role = (typeof ROLES)[number];

/** Reads StorageAdministrator, "Storage Administrator" and ROLE_STORAGE_ADMIN alike. Any other role grants nothing. */
function roleNamed(name: string): Role | undefined {
  return ROLES.find((role) => [`${role}administrator`, `role${role}admin`].includes(squashed(name)));
}

const domain = z
  .object({ id, domain: text, type: word('Local', 'Active Directory') })
  .transform((wire) => ({ id: wire.id, name: wire.domain || wire.id, type: wire.type }));
export type Domain = z.infer<typeof domain>;

const mapping = z
  .object({ id, groupName: z.string().min(1), userRole: z.string() })
  .transform((wire) => ({ id: wire.id, group: wire.groupName, role: roleNamed(wire.userRole) }));

const account = z.union([
  z.object({ username: z.string() }).transform((wire) => wire.username),
  z.object({ token: z.object({ user: z.object({ name: z.string() }) }) }).transform((wire) => wire.token.user.name),
]);

export const securityApi = {
  account: () => one(path`/security/tokens`, [], account),
  domains: () => many(path`/security/account-domains`, 'accountDomains', domain),
  mappings: (domainId: string) => many(path`/security/account-domains/${domainId}/group-mappings`, 'mappings', mapping),
};
