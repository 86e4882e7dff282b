import { allLinks, sameGroup } from '../../access/links.ts';
import { facts, paragraph } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { listOf, sameWord } from '../../basics/words.ts';
import { ADMINISTRATOR_ROLES, type Mapping, roleTitle, securityApi } from '../../hid/api/security.ts';
import { DIRECTORY_GROUP, DOMAIN, MAPPING, roleIn } from '../../inventory/site-kinds.ts';
import { read } from '../command.ts';
import type { Scope } from '../context.ts';
import { target } from '../fields/field.ts';
import { oneOf } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { byId, LIST_FIELDS, listing } from '../listing.ts';
import { actOn, makeNew } from '../resources/changes.ts';
import { showCommand } from '../resources/reads.ts';
import { collection, homeFlags } from '../resources/resource.ts';
import { lockOutWarning } from './own-account.ts';
import { roleEffects } from './role-effects.ts';

const mappings = collection('mapping', MAPPING, {
  columns: { Group: (mapping) => mapping.group, Role: roleIn, Id: (mapping) => mapping.id },
  facts: (mapping) => ({ Id: mapping.id, Group: mapping.group, Role: roleIn(mapping) }),
  identity: (mapping) => ({ 'The group': mapping.group, 'The role': roleIn(mapping) }),
  checkWith: 'list',
  next: (key) => [
    { label: 'Link someone', line: 'access link' },
    { label: 'Delete', line: `mapping delete ${key}` },
  ],
});

/** A column for things that know their domain only by its id. */
export async function domainNames({ finder }: Scope): Promise<(item: { domainId: string }) => string> {
  const domains = await finder.all(DOMAIN);
  return ({ domainId }) => domains.find(({ id }) => id === domainId)?.name ?? domainId;
}

export const MAPPING_COMMANDS = [
  read({
    name: 'mapping list',
    summary: 'List which directory groups hold which roles',
    fields: { ...homeFlags(MAPPING), ...LIST_FIELDS },
    read: async (values, scope) =>
      listing<Mapping>(values, {
        noun: 'mapping',
        items: byId(MAPPING, await scope.finder.all(MAPPING)),
        columns: { ...mappings.columns, Domain: await domainNames(scope) },
        empty: say`A Security Administrator gives a group a role with ${code('/hid mapping create')}.`,
        next: [{ label: 'Map a group', line: 'mapping create' }],
      }),
  }),

  showCommand(mappings, {
    summary: 'Show a role mapping, and who is linked to its group',
    example: 'san-ops',
    async more({ group }, { finder, store }) {
      const domain = (await finder.chosen(DOMAIN)).name;
      const links = (await allLinks(store.db)).filter((link) => sameGroup(link.group, { domain, name: group }));
      const linked = links.map(({ subject }) => subject.name);
      return [facts({ Domain: domain, 'Linked in Slack': listOf(linked, 'and', 30) || 'nobody' })];
    },
  }),

  makeNew(mappings, 'create', {
    summary: 'Give a directory group a role',
    example: 'app-team --role storage',
    roles: ['security'],
    risk: 'guarded',
    fields: {
      group: target(reference(DIRECTORY_GROUP, { label: 'Group', hint: 'A group in one of the directories.' })),
      role: oneOf({ label: 'Role' }, ADMINISTRATOR_ROLES),
    },
    // A group has one mapping for each of its roles.
    namesakesAllowed: true,
    async plan({ group, role }, _homeIds, scope) {
      const { name } = group;
      const domain = (await scope.finder.chosen(DOMAIN)).name;
      if ((await scope.finder.all(MAPPING)).some((other) => sameWord(other.group, name) && other.role === role)) {
        throw new Refusal(`${name} is already mapped to ${roleTitle(role)}.`, 'role');
      }
      const { parts, basis } = await roleEffects(scope, (groups) => [...groups, { domain, name, roles: [role] }]);
      return {
        name,
        title: `Map ${name} to ${roleTitle(role)}`,
        write: securityApi.createMapping(group, role),
        parts: [paragraph(`Everyone in ${name}, in ${domain}, gets this role in HID itself.`), ...parts],
        basis,
      };
    },
  }),

  actOn(mappings, 'delete', {
    summary: 'Take a role away from a directory group',
    example: 'san-platform --reason "team merged"',
    roles: ['security'],
    risk: 'guarded',
    async plan(mapping, _values, scope) {
      const domain = await scope.finder.chosen(DOMAIN);
      const group = { domain: domain.name, name: mapping.group };
      const others = (await scope.finder.all(MAPPING)).filter(({ id }) => id !== mapping.id);
      const roles = others.flatMap((other) => (sameWord(other.group, mapping.group) && other.role) || []);
      const { parts, basis } = await roleEffects(scope, (groups) =>
        groups.map((each) => (sameGroup(each, group) ? { ...each, roles } : each)),
      );
      const consequence = `If it has ${roleIn(mapping)} through ${mapping.group}, it loses that role.`;
      return {
        title: `Delete the mapping of ${mapping.group} to ${roleIn(mapping)}`,
        write: securityApi.deleteMapping(mapping),
        parts: [facts({ Domain: domain.name }), ...parts, ...(await lockOutWarning(domain, scope, consequence))],
        basis,
      };
    },
  }),
];
