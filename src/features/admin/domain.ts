import type { CommandScope } from '../../command-kit/context.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { domainNameOrIpField } from '../../command-kit/fields/addresses.ts';
import { optional, positional, withFlagAliases } from '../../command-kit/fields/field.ts';
import { accountNameField } from '../../command-kit/fields/names.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { secretField } from '../../command-kit/fields/secret.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection } from '../../command-kit/resources/resource.ts';
import { defineUpdateCommand, updatableSetting } from '../../command-kit/resources/updates.ts';
import { type AccountDomain, type DirectoryGroup, isLocalDomain, securityApi } from '../../hid/api/security.ts';
import {
  DIRECTORY_GROUP_KIND,
  DOMAIN_KIND,
  mappingRoleName,
  ROLE_MAPPING_KIND,
} from '../../inventory/kinds/administration.ts';
import { factList, paragraph, table, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { compareNaturally, countWithNoun, isSameName, joinAsShortList } from '../../text/words.ts';
import { readBotLockOutWarning } from './bot-account.ts';
import { NO_ROLE_CHANGES_MESSAGE, planRoleChanges } from './role-effects.ts';

const domains = defineCollection('domain', DOMAIN_KIND, {
  columns: {
    Name: (domain) => domain.name,
    Id: (domain) => domain.id,
    Type: (domain) => domain.type,
    'Read as': (domain) => domain.user,
  },
  facts: (domain) => ({ Id: domain.id, Type: domain.type, 'Read as': domain.user }),
  identity: (domain) => ({ 'The name': domain.name }),
  next: (key, domain) =>
    isLocalDomain(domain)
      ? [{ label: 'Users', line: `user list --domain ${key}` }]
      : [
          { label: 'Groups', line: `domain groups ${key}` },
          { label: 'Map a group', line: `mapping create --domain ${key}` },
          { label: 'Update', line: `domain update ${key}` },
        ],
});

const user = withFlagAliases(
  accountNameField({ label: 'User', hint: 'The account with which HID reads the directory.' }),
  'username',
);
const password = secretField({ label: 'Password' });

function requireDirectory(domain: AccountDomain): void {
  if (isLocalDomain(domain))
    throw new Refusal(`${domain.name} is HID's own domain, which cannot be updated or deleted.`);
}

export const DOMAIN_COMMANDS = [
  defineListCommand(domains, {
    summary: 'List the account domains',
    next: [{ label: 'Add a domain', line: 'domain add' }],
  }),

  defineShowCommand(domains, {
    summary: 'Show an account domain, and its role mappings',
    example: 'corp.example.com',
    async more(_domain, { finder }) {
      const mappings = await finder.all(ROLE_MAPPING_KIND);
      return mappings.length > 0 ? [table(mappings, { Group: ({ group }) => group, Role: mappingRoleName })] : [];
    },
  }),

  defineReadCommand({
    name: 'domain groups',
    ownsBareVerb: true,
    summary: "List a directory's groups, and the roles that they are mapped to",
    example: 'corp.example.com',
    fields: {
      domain: positional(optional(resourceField(DOMAIN_KIND, { label: 'Domain', hint: 'Every domain otherwise.' }))),
      ...COMMON_LIST_FIELDS,
    },
    async read(values, scope) {
      const { finder } = scope;
      const [groups, mappings, domainOf] = await Promise.all([
        finder.all(DIRECTORY_GROUP_KIND),
        finder.all(ROLE_MAPPING_KIND),
        readDomainNameColumn(scope),
      ]);
      const rolesOf = ({ domainId, name }: DirectoryGroup) =>
        mappings
          .filter((mapping) => mapping.domainId === domainId && isSameName(mapping.group, name))
          .map(mappingRoleName);
      return listAnswer<DirectoryGroup>(values, {
        noun: 'group',
        where: [values.domain && `in ${values.domain.name}`],
        items: groups.toSorted((a, b) => compareNaturally(a.name, b.name)),
        columns: { Group: ({ name }) => name, Domain: domainOf, Roles: (group) => joinAsShortList(rolesOf(group)) },
        empty: 'Only a directory has groups. If this is one, check the account with which HID reads it.',
        next: [{ label: 'Map a group', line: 'mapping create' }],
      });
    },
  }),

  defineCreateCommand(domains, 'add', {
    summary: 'Add an Active Directory domain',
    example: 'lab.example.com --user svc-hid-bind --password secret:domain',
    roles: ['security'],
    risk: 'guarded',
    fields: {
      name: positional(
        domainNameOrIpField({ label: 'Domain', hint: "The directory's DNS name.", example: 'lab.example.com' }),
      ),
      user,
      password,
    },
    plan: ({ name, user, password }) => ({
      name,
      write: securityApi.addDomain({ name, user }, password),
      parts: [
        factList({ 'Read as': user }),
        paragraph(`${NO_ROLE_CHANGES_MESSAGE} Its groups have none until they are mapped.`),
      ],
    }),
  }),

  defineUpdateCommand(domains, 'update', {
    summary: 'Change the account with which HID reads a directory',
    example: 'corp.example.com --password secret:domain',
    roles: ['security'],
    canActOn: (domain) => !isLocalDomain(domain),
    risk: 'guarded',
    settings: {
      user: updatableSetting(user, (domain) => domain.user),
      password: updatableSetting(password, () => undefined),
    },
    async plan(domain, { user = domain.user, password }, scope) {
      requireDirectory(domain);
      if (!password) throw new Refusal("HID does not give back a domain's password, so give it too.", 'password');
      const lockOut = await readBotLockOutWarning(
        domain,
        scope,
        'If these credentials are wrong, HID cannot sign it in.',
      );
      return {
        write: securityApi.updateDomain({ ...domain, user }, password),
        parts: [paragraph(NO_ROLE_CHANGES_MESSAGE), ...lockOut],
      };
    },
  }),

  defineResourceChangeCommand(domains, 'delete', {
    summary: 'Remove a directory from HID, and with it the roles of its groups',
    example: 'lab.example.com --reason "lab closed"',
    roles: ['security'],
    risk: 'guarded',
    canActOn: (domain) => !isLocalDomain(domain),
    async plan(domain, _values, scope) {
      requireDirectory(domain);
      const mapped = (await scope.finder.all(ROLE_MAPPING_KIND))
        .map((mapping) => `${mapping.group} (${mappingRoleName(mapping)})`)
        .sort(compareNaturally);
      const effects = await planRoleChanges(scope, (groups) =>
        groups.filter((group) => !isSameName(group.domain, domain.name)),
      );
      const mappings = `It has ${countWithNoun(mapped.length, 'role mapping')}, which HID may want deleted first: ${joinAsShortList(mapped)}.`;
      return {
        write: securityApi.deleteDomain(domain.id),
        parts: [
          warning(`Nobody in ${domain.name} will be able to sign in to HID.`),
          ...(mapped.length > 0 ? [warning(mappings)] : []),
          ...effects.parts,
          ...(await readBotLockOutWarning(domain, scope, 'Without its domain, it cannot sign in.')),
        ],
        basis: { ...effects.basis, 'The list of its mappings': joinAsShortList(mapped, 'and', Infinity) },
      };
    },
  }),
];

/** A column for things that know their domain only by its id. */
export async function readDomainNameColumn({ finder }: CommandScope): Promise<(item: { domainId: string }) => string> {
  const domains = await finder.all(DOMAIN_KIND);
  return ({ domainId }) => domains.find(({ id }) => id === domainId)?.name ?? domainId;
}
