import { lockOutWarning } from '../command-kit/access/bot-account.ts';
import { domainNameColumn } from '../command-kit/access/domain-column.ts';
import { describeRoleChanges, NO_ROLE_CHANGES_MESSAGE } from '../command-kit/access/role-effects.ts';
import { readCommand } from '../command-kit/declaration.ts';
import { optional, positional, withAliases } from '../command-kit/fields/field.ts';
import { accountNameField, hostNameField } from '../command-kit/fields/names.ts';
import { resourceField } from '../command-kit/fields/references.ts';
import { secretField } from '../command-kit/fields/secret.ts';
import { LIST_FIELDS, listAnswer } from '../command-kit/lists.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { listCommand, showCommand } from '../command-kit/resources/reads.ts';
import { defineCollection } from '../command-kit/resources/resource.ts';
import { updatableSetting, updateCommand } from '../command-kit/resources/updates.ts';
import { type DirectoryGroup, type Domain, isLocalDomain, securityApi } from '../hid/api/security.ts';
import { DIRECTORY_GROUP, DOMAIN, MAPPING, mappingRoleName } from '../inventory/kinds/administration.ts';
import { facts, paragraph, table, warning } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { compareNaturally, countOf, isSameName, joinWords } from '../text/words.ts';

const domains = defineCollection('domain', DOMAIN, {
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

const user = withAliases(
  accountNameField({ label: 'User', hint: 'The account with which HID reads the directory.' }),
  'username',
);
const password = secretField({ label: 'Password' });

function requireDirectory(domain: Domain): void {
  if (isLocalDomain(domain))
    throw new Refusal(`${domain.name} is HID's own domain, which cannot be updated or deleted.`);
}

export const DOMAIN_COMMANDS = [
  listCommand(domains, {
    summary: 'List the account domains',
    next: [{ label: 'Add a domain', line: 'domain add' }],
  }),

  showCommand(domains, {
    summary: 'Show an account domain, and its role mappings',
    example: 'corp.example.com',
    async more(_domain, { finder }) {
      const mappings = await finder.all(MAPPING);
      return mappings.length > 0 ? [table(mappings, { Group: ({ group }) => group, Role: mappingRoleName })] : [];
    },
  }),

  readCommand({
    name: 'domain groups',
    summary: "List a directory's groups, and the roles that they are mapped to",
    example: 'corp.example.com',
    fields: {
      domain: positional(optional(resourceField(DOMAIN, { label: 'Domain', hint: 'Every domain otherwise.' }))),
      ...LIST_FIELDS,
    },
    async read(values, scope) {
      const { finder } = scope;
      const [groups, mappings, domainOf] = await Promise.all([
        finder.all(DIRECTORY_GROUP),
        finder.all(MAPPING),
        domainNameColumn(scope),
      ]);
      const rolesOf = ({ domainId, name }: DirectoryGroup) =>
        mappings
          .filter((mapping) => mapping.domainId === domainId && isSameName(mapping.group, name))
          .map(mappingRoleName);
      return listAnswer<DirectoryGroup>(values, {
        noun: 'group',
        where: [values.domain && `in ${values.domain.name}`],
        items: groups.toSorted((a, b) => compareNaturally(a.name, b.name)),
        columns: { Group: ({ name }) => name, Domain: domainOf, Roles: (group) => joinWords(rolesOf(group)) },
        empty: 'Only a directory has groups. If this is one, check the account with which HID reads it.',
        next: [{ label: 'Map a group', line: 'mapping create' }],
      });
    },
  }),

  createCommand(domains, 'add', {
    summary: 'Add an Active Directory domain',
    example: 'lab.example.com --user svc-hid-bind --password secret:domain',
    roles: ['security'],
    risk: 'guarded',
    fields: {
      name: positional(
        hostNameField({ label: 'Domain', hint: "The directory's DNS name.", example: 'lab.example.com' }),
      ),
      user,
      password,
    },
    plan: ({ name, user, password }) => ({
      name,
      write: securityApi.addDomain({ name, user }, password),
      parts: [
        facts({ 'Read as': user }),
        paragraph(`${NO_ROLE_CHANGES_MESSAGE} Its groups have none until they are mapped.`),
      ],
    }),
  }),

  updateCommand(domains, 'update', {
    summary: 'Change the account with which HID reads a directory',
    example: 'corp.example.com --password secret:domain',
    roles: ['security'],
    risk: 'guarded',
    settings: {
      user: updatableSetting(user, (domain) => domain.user),
      password: updatableSetting(password, () => undefined),
    },
    async plan(domain, { user = domain.user, password }, scope) {
      requireDirectory(domain);
      if (!password) throw new Refusal("HID does not give back a domain's password, so give it too.", 'password');
      const lockOut = await lockOutWarning(domain, scope, 'If these credentials are wrong, HID cannot sign it in.');
      return {
        write: securityApi.updateDomain({ ...domain, user }, password),
        parts: [paragraph(NO_ROLE_CHANGES_MESSAGE), ...lockOut],
      };
    },
  }),

  resourceChangeCommand(domains, 'delete', {
    summary: 'Remove a directory from HID, and with it the roles of its groups',
    example: 'lab.example.com --reason "lab closed"',
    roles: ['security'],
    risk: 'guarded',
    async plan(domain, _values, scope) {
      requireDirectory(domain);
      const mapped = (await scope.finder.all(MAPPING))
        .map((mapping) => `${mapping.group} (${mappingRoleName(mapping)})`)
        .sort(compareNaturally);
      const effects = await describeRoleChanges(scope, (groups) =>
        groups.filter((group) => !isSameName(group.domain, domain.name)),
      );
      const mappings = `It has ${countOf(mapped.length, 'role mapping')}, which HID may want deleted first: ${joinWords(mapped)}.`;
      return {
        write: securityApi.deleteDomain(domain.id),
        parts: [
          warning(`Nobody in ${domain.name} will be able to sign in to HID.`),
          ...(mapped.length > 0 ? [warning(mappings)] : []),
          ...effects.parts,
          ...(await lockOutWarning(domain, scope, 'Without its domain, it cannot sign in.')),
        ],
        basis: { ...effects.basis, 'The list of its mappings': joinWords(mapped, 'and', Infinity) },
      };
    },
  }),
];
