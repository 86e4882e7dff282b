import { z } from 'zod';
import { capitalised, squashed } from '../../basics/words.ts';
import { secret } from '../blanks.ts';
import { many, one, path, post, type Read, type Rows, remove } from '../endpoint.ts';
import { unlessMissing } from '../errors.ts';
import { id, text, word } from '../values.ts';

/** The roles that can change things. */
export const ADMINISTRATOR_ROLES = ['storage', 'system', 'security'] as const;
export type AdministratorRole = (typeof ADMINISTRATOR_ROLES)[number];

export const ROLES = [...ADMINISTRATOR_ROLES, 'monitoring'] as const;
export type Role = (typeof ROLES)[number];

/** Reads StorageAdministrator, "Storage Administrator" and ROLE_STORAGE_ADMIN alike. Any other role grants nothing. */
function roleNamed(name: string): Role | undefined {
  // How a successor spells its read-only role is not known.
  if (/monitor/i.test(name)) return 'monitoring';
  return ADMINISTRATOR_ROLES.find((role) => [`${role}administrator`, `role${role}admin`].includes(squashed(name)));
}

export const roleTitle = (role: Role): string =>
  role === 'monitoring' ? 'Monitoring user' : `${capitalised(role)} Administrator`;

const domain = z
  .object({ id, domain: text, username: text, type: word('Local', 'Active Directory') })
  .transform((wire) => ({ id: wire.id, name: wire.domain || wire.id, user: wire.username, type: wire.type }));
export type Domain = z.infer<typeof domain>;

export const isLocal = ({ type }: Domain): boolean => type === 'Local';

const groupIn = (domainId: string) =>
  z
    .string()
    .min(1)
    .transform((name) => ({ domainId, name }));
export type DirectoryGroup = z.infer<ReturnType<typeof groupIn>>;

const mappingIn = (domainId: string) =>
  z.object({ id, groupName: z.string().min(1), userRole: z.string() }).transform((wire) => ({
    domainId,
    id: wire.id,
    group: wire.groupName,
    role: roleNamed(wire.userRole),
    /** HID's own word, to show when the role is not one that the bot knows. */
    userRole: wire.userRole,
  }));
export type Mapping = z.infer<ReturnType<typeof mappingIn>>;

const userIn = (domainId: string) =>
  z.object({ id, loginName: text }).transform((wire) => ({ domainId, id: wire.id, name: wire.loginName }));
export type User = z.infer<ReturnType<typeof userIn>>;

const account = z.union([
  z.object({ username: z.string() }).transform((wire) => wire.username),
  z.object({ token: z.object({ user: z.object({ name: z.string() }) }) }).transform((wire) => wire.token.user.name),
]);

/** The local domain is no directory, and HID may answer 404 for its groups and mappings. */
const orNone = <T>(read: Read<Rows<T>>): Read<Rows<T>> => ({
  path: read.path,
  run: async (get) => (await read.run(get).catch(unlessMissing)) ?? { rows: [], unreadable: [] },
});

const DOMAINS = path`/security/account-domains`;

const credentials = ({ name, user }: Pick<Domain, 'name' | 'user'>, password: string) => ({
  domain: name,
  username: user,
  password: secret(password, { what: `password of ${user}`, to: name }),
});

/** Each `password` is the name of a secret. */
export const securityApi = {
  account: () => one(path`/security/tokens`, [], account),

  domains: () => many(DOMAINS, 'accountDomains', domain),
  localDomains: (): Read<Rows<Domain>> => ({
    // Answers are cached by path, and this one is not the whole list.
    path: `${DOMAINS}#local`,
    async run(get) {
      const list = await securityApi.domains().run(get);
      return { ...list, rows: list.rows.filter(isLocal) };
    },
  }),
  domain: (domainId: string) => one(path`/security/account-domains/${domainId}`, 'accountDomains', domain),
  addDomain: (added: Pick<Domain, 'name' | 'user'>, password: string) => post(DOMAINS, credentials(added, password)),
  updateDomain: (updated: Domain, password: string) =>
    post(path`/security/account-domains/${updated.id}`, credentials(updated, password)),
  deleteDomain: (domainId: string) => remove(path`/security/account-domains/${domainId}`),
  groups: (domainId: string) =>
    orNone(many(path`/security/account-domains/${domainId}/groups`, 'groups', groupIn(domainId))),

  mappings: (domainId: string) =>
    orNone(many(path`/security/account-domains/${domainId}/group-mappings`, 'mappings', mappingIn(domainId))),
  mapping: (domainId: string, mappingId: string) =>
    one(path`/security/account-domains/${domainId}/group-mappings/${mappingId}`, 'mappings', mappingIn(domainId)),
  createMapping: ({ domainId, name }: DirectoryGroup, role: AdministratorRole) =>
    post(path`/security/account-domains/${domainId}/group-mappings`, {
      groupName: name,
      // The guide puts a space in, which servers do not.
      userRole: `${capitalised(role)}Administrator`,
    }),
  deleteMapping: ({ domainId, id }: Mapping) =>
    remove(path`/security/account-domains/${domainId}/group-mappings/${id}`),

  users: (domainId: string) => many(path`/security/account-domains/${domainId}/users`, 'users', userIn(domainId)),
  user: (domainId: string, userId: string) =>
    one(path`/security/account-domains/${domainId}/users/${userId}`, 'users', userIn(domainId)),
  setPassword: ({ domainId, id, name }: User, password: string, hidAddress: string) =>
    post(path`/security/account-domains/${domainId}/users/${id}`, {
      password: secret(password, { what: `new password of ${name}`, to: hidAddress }),
    }),
};
