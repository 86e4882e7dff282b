import { facts, paragraph, table, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { count, listOf, naturally, sameWord } from '../../basics/words.ts';
import { type DirectoryGroup, type Domain, isLocal, securityApi } from '../../hid/api/security.ts';
import { DIRECTORY_GROUP, DOMAIN, MAPPING, roleIn } from '../../inventory/site-kinds.ts';
import { read } from '../command.ts';
import { alsoCalled, optional, target } from '../fields/field.ts';
import { accountName, hostName } from '../fields/names.ts';
import { reference } from '../fields/references.ts';
import { secretName } from '../fields/secret.ts';
import { LIST_FIELDS, listing } from '../listing.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { domainNames } from './mapping.ts';
import { lockOutWarning } from './own-account.ts';
import { NOBODY, roleEffects } from './role-effects.ts';

const domains = collection('domain', DOMAIN, {
  columns: {
    Name: (domain) => domain.name,
    Id: (domain) => domain.id,
    Type: (domain) => domain.type,
    'Read as': (domain) => domain.user,
  },
  facts: (domain) => ({ Id: domain.id, Type: domain.type, 'Read as': domain.user }),
  identity: (domain) => ({ 'The name': domain.name }),
  next: (key, domain) =>
    isLocal(domain)
      ? [{ label: 'Users', line: `user list --domain ${key}` }]
      : [
          { label: 'Groups', line: `domain groups ${key}` },
          { label: 'Map a group', line: `mapping create --domain ${key}` },
          { label: 'Update', line: `domain update ${key}` },
        ],
});

const user = alsoCalled(
  accountName({ label: 'User', hint: 'The account with which HID reads the directory.' }),
  'username',
);
const password = secretName({ label: 'Password' });

function requireDirectory(domain: Domain): void {
  if (isLocal(domain)) throw new Refusal(`${domain.name} is HID's own domain, which cannot be updated or deleted.`);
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
      return mappings.length > 0 ? [table(mappings, { Group: ({ group }) => group, Role: roleIn })] : [];
    },
  }),

  read({
    name: 'domain groups',
    summary: "List a directory's groups, and the roles that they are mapped to",
    example: 'corp.example.com',
    fields: {
      domain: target(optional(reference(DOMAIN, { label: 'Domain', hint: 'Every domain otherwise.' }))),
      ...LIST_FIELDS,
    },
    async read(values, scope) {
      const { finder } = scope;
      const [groups, mappings, domainOf] = await Promise.all([
        finder.all(DIRECTORY_GROUP),
        finder.all(MAPPING),
        domainNames(scope),
      ]);
      const rolesOf = ({ domainId, name }: DirectoryGroup) =>
        mappings.filter((mapping) => mapping.domainId === domainId && sameWord(mapping.group, name)).map(roleIn);
      return listing<DirectoryGroup>(values, {
        noun: 'group',
        where: [values.domain && `in ${values.domain.name}`],
        items: groups.toSorted((a, b) => naturally(a.name, b.name)),
        columns: { Group: ({ name }) => name, Domain: domainOf, Roles: (group) => listOf(rolesOf(group)) },
        empty: 'Only a directory has groups. If this is one, check the account with which HID reads it.',
        next: [{ label: 'Map a group', line: 'mapping create' }],
      });
    },
  }),

  makeNew(domains, 'add', {
    summary: 'Add an Active Directory domain',
    example: 'lab.example.com --user svc-hid-bind --password secret:domain',
    roles: ['security'],
    risk: 'guarded',
    fields: { name: target(hostName({ label: 'Domain', example: 'lab.example.com' })), user, password },
    plan: ({ name, user, password }) => ({
      name,
      write: securityApi.addDomain({ name, user }, password),
      parts: [facts({ 'Read as': user }), paragraph(`${NOBODY} Its groups have none until they are mapped.`)],
    }),
  }),

  updateOf(domains, 'update', {
    summary: 'Change the account with which HID reads a directory',
    example: 'corp.example.com --password secret:domain',
    roles: ['security'],
    risk: 'guarded',
    settings: { user: setting(user, (domain) => domain.user), password: setting(password, () => undefined) },
    async plan(domain, { user = domain.user, password }, scope) {
      requireDirectory(domain);
      if (!password) throw new Refusal("HID does not give back a domain's password, so give it too.", 'password');
      const lockOut = await lockOutWarning(domain, scope, 'If these credentials are wrong, HID cannot sign it in.');
      return { write: securityApi.updateDomain({ ...domain, user }, password), parts: [paragraph(NOBODY), ...lockOut] };
    },
  }),

  actOn(domains, 'delete', {
    summary: 'Remove a directory from HID, and with it the roles of its groups',
    example: 'lab.example.com --reason "lab closed"',
    roles: ['security'],
    risk: 'guarded',
    async plan(domain, _values, scope) {
      requireDirectory(domain);
      const mapped = (await scope.finder.all(MAPPING))
        .map((mapping) => `${mapping.group} (${roleIn(mapping)})`)
        .sort(naturally);
      const effects = await roleEffects(scope, (groups) =>
        groups.filter((group) => !sameWord(group.domain, domain.name)),
      );
      const mappings = `It has ${count(mapped.length, 'role mapping')}, which HID may want deleted first: ${listOf(mapped)}.`;
      return {
        write: securityApi.deleteDomain(domain.id),
        parts: [
          warning(`Nobody in ${domain.name} will be able to sign in to HID.`),
          ...(mapped.length > 0 ? [warning(mappings)] : []),
          ...effects.parts,
          ...(await lockOutWarning(domain, scope, 'Without its domain, it cannot sign in.')),
        ],
        basis: { ...effects.basis, 'The list of its mappings': listOf(mapped, 'and', Infinity) },
      };
    },
  }),
];
