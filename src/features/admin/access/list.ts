import { isSameDirectoryGroup, loadAccessLinks } from '../../../access/links.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { describeLinkRoles, linkedGroupName } from './link-wording.ts';

export const accessList = defineReadCommand({
  name: 'access list',
  summary: 'List who is linked to which role',
  fields: COMMON_LIST_FIELDS,
  async read(values, { store, mappings, reader }) {
    const [links, { groups, doubt }] = await Promise.all([loadAccessLinks(store.db), mappings.get('recent')]);
    if (doubt) reader.gaps.add(`HID's role mappings cannot be read. ${doubt}`);
    return listAnswer(values, {
      noun: 'link',
      items: links,
      columns: {
        Who: ({ subject }) => subject.name,
        Kind: ({ subject }) => subject.kind,
        Group: linkedGroupName,
        Role: (link) =>
          describeLinkRoles(link, groups.find((group) => isSameDirectoryGroup(group, link.group))?.roles ?? [], doubt),
        'Linked by': (link) => link.by,
      },
      empty: richText`A Security Administrator makes one with ${commandToType('access link')}.`,
      next: [{ label: 'Link someone', line: 'access link' }],
    });
  },
});
