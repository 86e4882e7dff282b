import { accessLinkSchema, addAccessLink, isSameDirectoryGroup, loadAccessLinks } from '../../../access/links.ts';
import { defineChangeCommand } from '../../../command-kit/declaration.ts';
import { toggleField } from '../../../command-kit/fields/basic.ts';
import { optional, positional } from '../../../command-kit/fields/field.ts';
import { mappedGroupField, personOrUserGroupField } from '../../../command-kit/fields/people.ts';
import { factList, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun } from '../../../text/words.ts';
import { auditSearchTermsOfLink, describeLinkRoles, linkedGroupName } from './link-wording.ts';

export const accessLink = defineChangeCommand({
  name: 'access link',
  summary: 'Give a person or user group the roles of a directory group',
  example: '@storage-team san-ops',
  menu: 'Link someone',
  roles: ['security'],
  risk: 'guarded',
  atOnceFor: ({ admin }) => admin,
  fields: {
    who: positional(
      personOrUserGroupField({ label: 'Person', hint: 'Who gets the access: one person, or else a user group.' }),
    ),
    group: positional(
      optional(mappedGroupField({ label: 'Directory group', hint: 'One that HID has a role mapping for.' })),
    ),
    requester: toggleField({ label: 'Requester', hint: 'In place of a group: may read storage, and request volumes.' }),
  },
  oneOf: ['group', 'requester'],
  memo: accessLinkSchema,

  async plan({ who, group, requester }, { store, workspace }) {
    if (Boolean(group) === requester)
      throw new Refusal('Choose a directory group or requester, and not both.', 'group');
    const link = { subject: who, group: group && { domain: group.domain, name: group.name } };
    const links = await loadAccessLinks(store.db);
    if (links.some((other) => other.subject.id === who.id && isSameDirectoryGroup(other.group, group))) {
      throw new Refusal(`${who.name} is already linked ${group ? `to ${group.name}` : 'as a requester'}.`, 'group');
    }
    const team =
      who.kind === 'user group' ? (await workspace.userGroups('recent')).find(({ id }) => id === who.id) : undefined;
    const roles = describeLinkRoles(link, group?.roles.toSorted() ?? [], undefined);
    return {
      title: `Link ${who.name} ${group ? `to ${group.name}` : 'as a requester'}`,
      parts: [
        factList({
          Who: `${who.name} (${team ? countWithNoun(team.members.length, 'member') : who.id})`,
          Group: group && `${group.name} in ${group.domain}`,
          Role: roles,
        }),
        ...(team ? [warning(`Whoever can edit ${who.name} in Slack can give people this access.`)] : []),
      ],
      calls: [],
      target: who.name,
      names: auditSearchTermsOfLink(link),
      resources: [`the link of ${who.id} to ${linkedGroupName(link)}`],
      basis: { [`The role of ${linkedGroupName(link)}`]: roles },
      check: 'access list',
      memo: link,
    };
  },
  apply: (link, tx, by) => addAccessLink(tx, link, by.name, by.at),
});
