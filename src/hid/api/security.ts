import { z } from 'zod';
import { capitalised, lettersAndDigits } from '../../text/words.ts';
import {
  apiPath,
  defineListRead,
  defineRecordRead,
  deleteCall,
  type HidListResult,
  type HidRead,
  postCall,
} from '../endpoint.ts';
import { undefinedIfNotFound } from '../errors.ts';
import { hidEnumSchemaFor, hidIdSchema, hidTextSchema } from '../reply-values.ts';
import { secretPlaceholder } from '../send-time-placeholders.ts';

/** The roles that can change things. */
export const ADMINISTRATOR_ROLES = ['storage', 'system', 'security'] as const;
export type AdministratorRole = (typeof ADMINISTRATOR_ROLES)[number];

export const ROLES = [...ADMINISTRATOR_ROLES, 'monitoring'] as const;
export type Role = (typeof ROLES)[number];

/** Reads StorageAdministrator, "Storage Administrator" and ROLE_STORAGE_ADMIN alike. Any other role grants nothing. */
function roleNamed(name: string): Role | undefined {
  // How a successor spells its read-only role is not known.
  if (/monitor/i.test(name)) return 'monitoring';
  return ADMINISTRATOR_ROLES.find((role) =>
    [`${role}administrator`, `role${role}admin`].includes(lettersAndDigits(name)),
  );
}

export const roleTitle = (role: Role): string =>
  role === 'monitoring' ? 'Monitoring user' : `${capitalised(role)} Administrator`;

const domain = z
  .object({
    id: hidIdSchema,
    domain: hidTextSchema,
    username: hidTextSchema,
    type: hidEnumSchemaFor('Local', 'Active Directory'),
  })
  .transform((wire) => ({ id: wire.id, name: wire.domain || wire.id, user: wire.username, type: wire.type }));
export type AccountDomain = z.infer<typeof domain>;

export const isLocalDomain = ({ type }: AccountDomain): boolean => type === 'Local';

const groupIn = (domainId: string) =>
  z
    .string()
    .min(1)
    .transform((name) => ({ domainId, name }));
export type DirectoryGroup = z.infer<ReturnType<typeof groupIn>>;

const mappingFields = z.object({ id: hidIdSchema, groupName: z.string().min(1), userRole: z.string() });

const mappingIn = (domainId: string) =>
  mappingFields.transform((wire) => ({
    domainId,
    id: wire.id,
    group: wire.groupName,
    role: roleNamed(wire.userRole),
    /** HID's own word, to show when the role is not one that the bot knows. */
    userRole: wire.userRole,
  }));
export type RoleMapping = z.infer<ReturnType<typeof mappingIn>>;

const userFields = z.object({ id: hidIdSchema, loginName: hidTextSchema });

const userIn = (domainId: string) => userFields.transform((wire) => ({ domainId, id: wire.id, name: wire.loginName }));
export type LocalUser = z.infer<ReturnType<typeof userIn>>;

const account = z.union([
  z.object({ username: z.string() }).transform((wire) => wire.username),
  z.object({ token: z.object({ user: z.object({ name: z.string() }) }) }).transform((wire) => wire.token.user.name),
]);

/** The local domain is no directory, and HID may answer 404 for its groups and mappings. */
const orNone = <T>(read: HidRead<HidListResult<T>>): HidRead<HidListResult<T>> => ({
  path: read.path,
  run: async (get) => (await read.run(get).catch(undefinedIfNotFound)) ?? { rows: [], unreadable: [] },
});

const DOMAINS = apiPath`/security/account-domains`;

const credentials = ({ name, user }: Pick<AccountDomain, 'name' | 'user'>, password: string) => ({
  domain: name,
  username: user,
  password: secretPlaceholder(password, { what: `password of ${user}`, to: name }),
});

/** Each `password` is the name of a secret. */
export const securityApi = {
  account: () => defineRecordRead(apiPath`/security/tokens`, [], account),

  domains: () => defineListRead(DOMAINS, 'accountDomains', domain),
  localDomains: (): HidRead<HidListResult<AccountDomain>> => ({
    // Answers are cached by path, and this one is not the whole list.
    path: `${DOMAINS}#local`,
    async run(get) {
      const list = await securityApi.domains().run(get);
      return { ...list, rows: list.rows.filter(isLocalDomain) };
    },
  }),
  domain: (domainId: string) =>
    defineRecordRead(apiPath`/security/account-domains/${domainId}`, 'accountDomains', domain),
  addDomain: (added: Pick<AccountDomain, 'name' | 'user'>, password: string) =>
    postCall(DOMAINS, credentials(added, password)),
  updateDomain: (updated: AccountDomain, password: string) =>
    postCall(apiPath`/security/account-domains/${updated.id}`, credentials(updated, password)),
  deleteDomain: (domainId: string) => deleteCall(apiPath`/security/account-domains/${domainId}`),
  groups: (domainId: string) =>
    orNone(defineListRead(apiPath`/security/account-domains/${domainId}/groups`, 'groups', groupIn(domainId))),

  mappings: (domainId: string) =>
    orNone(
      defineListRead(apiPath`/security/account-domains/${domainId}/group-mappings`, 'mappings', mappingIn(domainId)),
    ),
  mapping: (domainId: string, mappingId: string) =>
    defineRecordRead(
      apiPath`/security/account-domains/${domainId}/group-mappings/${mappingId}`,
      'mappings',
      mappingIn(domainId),
    ),
  createMapping: ({ domainId, name }: DirectoryGroup, role: AdministratorRole) =>
    postCall(apiPath`/security/account-domains/${domainId}/group-mappings`, {
      groupName: name,
      // The guide puts a space in, which servers do not.
      userRole: `${capitalised(role)}Administrator`,
    }),
  deleteMapping: ({ domainId, id }: RoleMapping) =>
    deleteCall(apiPath`/security/account-domains/${domainId}/group-mappings/${id}`),

  users: (domainId: string) =>
    defineListRead(apiPath`/security/account-domains/${domainId}/users`, 'users', userIn(domainId)),
  user: (domainId: string, userId: string) =>
    defineRecordRead(apiPath`/security/account-domains/${domainId}/users/${userId}`, 'users', userIn(domainId)),
  setPassword: ({ domainId, id, name }: LocalUser, password: string, hidAddress: string) =>
    postCall(apiPath`/security/account-domains/${domainId}/users/${id}`, {
      password: secretPlaceholder(password, { what: `new password of ${name}`, to: hidAddress }),
    }),
};
