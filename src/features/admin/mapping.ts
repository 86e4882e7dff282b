import { isSameDirectoryGroup, loadAccessLinks } from '../../access/links.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { enumField } from '../../command-kit/fields/basic.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { resourceField } from '../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sortedById } from '../../command-kit/lists.ts';
import { defineCreateCommand, defineResourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { defineShowCommand } from '../../command-kit/resources/reads.ts';
import { defineCollection, fieldsThatChooseParents } from '../../command-kit/resources/resource.ts';
import { ADMINISTRATOR_ROLES, type RoleMapping, roleTitle, securityApi } from '../../hid/api/security.ts';
import {
  DIRECTORY_GROUP_KIND,
  DOMAIN_KIND,
  mappingRoleName,
  ROLE_MAPPING_KIND,
} from '../../inventory/kinds/administration.ts';
import { factList, paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, richText } from '../../text/rich-text.ts';
import { isSameName, joinAsShortList } from '../../text/words.ts';
import { readBotLockOutWarning } from './bot-account.ts';
import { readDomainNameColumn } from './domain.ts';
import { planRoleChanges } from './role-effects.ts';

const mappings = defineCollection('mapping', ROLE_MAPPING_KIND, {
  columns: { Group: (mapping) => mapping.group, Role: mappingRoleName, Id: (mapping) => mapping.id },
  facts: (mapping) => ({ Id: mapping.id, Group: mapping.group, Role: mappingRoleName(mapping) }),
  identity: (mapping) => ({ 'The group': mapping.group, 'The role': mappingRoleName(mapping) }),
  checkWith: 'list',
  next: (key) => [
    { label: 'Link someone', line: 'access link' },
    { label: 'Delete', line: `mapping delete ${key}` },
  ],
});

export const MAPPING_COMMANDS = [
  defineReadCommand({
    name: 'mapping list',
    summary: 'List which directory groups hold which roles',
    fields: { ...fieldsThatChooseParents(ROLE_MAPPING_KIND), ...COMMON_LIST_FIELDS },
    read: async (values, scope) =>
      listAnswer<RoleMapping>(values, {
        noun: 'mapping',
        open: nextStepForRow('mapping show', ROLE_MAPPING_KIND),
        items: sortedById(ROLE_MAPPING_KIND, await scope.finder.all(ROLE_MAPPING_KIND)),
        columns: { ...mappings.columns, Domain: await readDomainNameColumn(scope) },
        empty: richText`A Security Administrator gives a group a role with ${commandToType('mapping create')}.`,
        next: [{ label: 'Map a group', line: 'mapping create' }],
      }),
  }),

  defineShowCommand(mappings, {
    summary: 'Show a role mapping, and who is linked to its group',
    example: 'san-ops',
    async more({ group }, { finder, store }) {
      const domain = (await finder.chosen(DOMAIN_KIND)).name;
      const links = (await loadAccessLinks(store.db)).filter((link) =>
        isSameDirectoryGroup(link.group, { domain, name: group }),
      );
      const linked = links.map(({ subject }) => subject.name);
      return [factList({ Domain: domain, 'Linked in Slack': joinAsShortList(linked, 'and', 30) || 'nobody' })];
    },
  }),

  defineCreateCommand(mappings, 'create', {
    summary: 'Give a directory group a role',
    example: 'app-team --role storage',
    roles: ['security'],
    risk: 'guarded',
    fields: {
      group: positional(
        resourceField(DIRECTORY_GROUP_KIND, { label: 'Group', hint: 'A group in one of the directories.' }),
      ),
      role: enumField({ label: 'Role', hint: "What the group's members may do." }, ADMINISTRATOR_ROLES),
    },
    // A group has one mapping for each of its roles.
    namesakesAllowed: true,
    async plan({ group, role }, _homeIds, scope) {
      const { name } = group;
      const domain = (await scope.finder.chosen(DOMAIN_KIND)).name;
      if (
        (await scope.finder.all(ROLE_MAPPING_KIND)).some(
          (other) => isSameName(other.group, name) && other.role === role,
        )
      ) {
        throw new Refusal(`${name} is already mapped to ${roleTitle(role)}.`, 'role');
      }
      const { parts, basis } = await planRoleChanges(scope, (groups) => [...groups, { domain, name, roles: [role] }]);
      return {
        name,
        title: `Map ${name} to ${roleTitle(role)}`,
        write: securityApi.createMapping(group, role),
        parts: [paragraph(`Everyone in ${name}, in ${domain}, gets this role in HID itself.`), ...parts],
        basis,
      };
    },
  }),

  defineResourceChangeCommand(mappings, 'delete', {
    summary: 'Take a role away from a directory group',
    example: 'san-platform --reason "team merged"',
    roles: ['security'],
    risk: 'guarded',
    async plan(mapping, _values, scope) {
      const domain = await scope.finder.chosen(DOMAIN_KIND);
      const group = { domain: domain.name, name: mapping.group };
      const others = (await scope.finder.all(ROLE_MAPPING_KIND)).filter(({ id }) => id !== mapping.id);
      const roles = others.flatMap((other) => (isSameName(other.group, mapping.group) && other.role) || []);
      const { parts, basis } = await planRoleChanges(scope, (groups) =>
        groups.map((each) => (isSameDirectoryGroup(each, group) ? { ...each, roles } : each)),
      );
      const consequence = `If it has ${mappingRoleName(mapping)} through ${mapping.group}, it loses that role.`;
      return {
        title: `Delete the mapping of ${mapping.group} to ${mappingRoleName(mapping)}`,
        write: securityApi.deleteMapping(mapping),
        parts: [
          factList({ Domain: domain.name }),
          ...parts,
          ...(await readBotLockOutWarning(domain, scope, consequence)),
        ],
        basis,
      };
    },
  }),
];
