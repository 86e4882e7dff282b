import { allLinks, isSameGroup } from '../access/links.ts';
import { lockOutWarning } from '../command-kit/access/bot-account.ts';
import { domainNameColumn } from '../command-kit/access/domain-column.ts';
import { describeRoleChanges } from '../command-kit/access/role-effects.ts';
import { readCommand } from '../command-kit/declaration.ts';
import { enumField } from '../command-kit/fields/basic.ts';
import { positional } from '../command-kit/fields/field.ts';
import { resourceField } from '../command-kit/fields/references.ts';
import { LIST_FIELDS, listAnswer, rowOpensCommand, sortedById } from '../command-kit/lists.ts';
import { createCommand, resourceChangeCommand } from '../command-kit/resources/changes.ts';
import { showCommand } from '../command-kit/resources/reads.ts';
import { defineCollection, parentFields } from '../command-kit/resources/resource.ts';
import { alsoCalled } from '../command-kit/vocabulary.ts';
import { ADMINISTRATOR_ROLES, type RoleMapping, roleTitle, securityApi } from '../hid/api/security.ts';
import { DIRECTORY_GROUP, DOMAIN, MAPPING, mappingRoleName } from '../inventory/kinds/administration.ts';
import { facts, paragraph } from '../text/document.ts';
import { Refusal } from '../text/refusal.ts';
import { code, say } from '../text/rich-text.ts';
import { isSameName, joinWords } from '../text/words.ts';

const mappings = defineCollection('mapping', MAPPING, {
  columns: { Group: (mapping) => mapping.group, Role: mappingRoleName, Id: (mapping) => mapping.id },
  facts: (mapping) => ({ Id: mapping.id, Group: mapping.group, Role: mappingRoleName(mapping) }),
  identity: (mapping) => ({ 'The group': mapping.group, 'The role': mappingRoleName(mapping) }),
  checkWith: 'list',
  next: (key) => [
    { label: 'Link someone', line: 'access link' },
    { label: 'Delete', line: `mapping delete ${key}` },
  ],
});

export const MAPPING_COMMANDS = alsoCalled(
  ['role-mapping'],
  [
    readCommand({
      name: 'mapping list',
      summary: 'List which directory groups hold which roles',
      fields: { ...parentFields(MAPPING), ...LIST_FIELDS },
      read: async (values, scope) =>
        listAnswer<RoleMapping>(values, {
          noun: 'mapping',
          open: rowOpensCommand('mapping show', MAPPING),
          items: sortedById(MAPPING, await scope.finder.all(MAPPING)),
          columns: { ...mappings.columns, Domain: await domainNameColumn(scope) },
          empty: say`A Security Administrator gives a group a role with ${code('/hid mapping create')}.`,
          next: [{ label: 'Map a group', line: 'mapping create' }],
        }),
    }),

    showCommand(mappings, {
      summary: 'Show a role mapping, and who is linked to its group',
      example: 'san-ops',
      async more({ group }, { finder, store }) {
        const domain = (await finder.chosen(DOMAIN)).name;
        const links = (await allLinks(store.db)).filter((link) => isSameGroup(link.group, { domain, name: group }));
        const linked = links.map(({ subject }) => subject.name);
        return [facts({ Domain: domain, 'Linked in Slack': joinWords(linked, 'and', 30) || 'nobody' })];
      },
    }),

    createCommand(mappings, 'create', {
      summary: 'Give a directory group a role',
      example: 'app-team --role storage',
      roles: ['security'],
      risk: 'guarded',
      fields: {
        group: positional(
          resourceField(DIRECTORY_GROUP, { label: 'Group', hint: 'A group in one of the directories.' }),
        ),
        role: enumField({ label: 'Role', hint: "What the group's members may do." }, ADMINISTRATOR_ROLES),
      },
      // A group has one mapping for each of its roles.
      namesakesAllowed: true,
      async plan({ group, role }, _homeIds, scope) {
        const { name } = group;
        const domain = (await scope.finder.chosen(DOMAIN)).name;
        if ((await scope.finder.all(MAPPING)).some((other) => isSameName(other.group, name) && other.role === role)) {
          throw new Refusal(`${name} is already mapped to ${roleTitle(role)}.`, 'role');
        }
        const { parts, basis } = await describeRoleChanges(scope, (groups) => [
          ...groups,
          { domain, name, roles: [role] },
        ]);
        return {
          name,
          title: `Map ${name} to ${roleTitle(role)}`,
          write: securityApi.createMapping(group, role),
          parts: [paragraph(`Everyone in ${name}, in ${domain}, gets this role in HID itself.`), ...parts],
          basis,
        };
      },
    }),

    resourceChangeCommand(mappings, 'delete', {
      summary: 'Take a role away from a directory group',
      example: 'san-platform --reason "team merged"',
      roles: ['security'],
      risk: 'guarded',
      async plan(mapping, _values, scope) {
        const domain = await scope.finder.chosen(DOMAIN);
        const group = { domain: domain.name, name: mapping.group };
        const others = (await scope.finder.all(MAPPING)).filter(({ id }) => id !== mapping.id);
        const roles = others.flatMap((other) => (isSameName(other.group, mapping.group) && other.role) || []);
        const { parts, basis } = await describeRoleChanges(scope, (groups) =>
          groups.map((each) => (isSameGroup(each, group) ? { ...each, roles } : each)),
        );
        const consequence = `If it has ${mappingRoleName(mapping)} through ${mapping.group}, it loses that role.`;
        return {
          title: `Delete the mapping of ${mapping.group} to ${mappingRoleName(mapping)}`,
          write: securityApi.deleteMapping(mapping),
          parts: [facts({ Domain: domain.name }), ...parts, ...(await lockOutWarning(domain, scope, consequence))],
          basis,
        };
      },
    }),
  ],
);
