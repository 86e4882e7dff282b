import { allLinks, isSameGroup } from '../../access/links.ts';
import { describeLinkRoles, linkedGroupName } from '../../command-kit/access/link-wording.ts';
import { readCommand } from '../../command-kit/declaration.ts';
import { LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { code, say } from '../../text/rich-text.ts';

export const accessList = readCommand({
  name: 'access list',
  summary: 'List who is linked to which role',
  fields: LIST_FIELDS,
  async read(values, { store, mappings, reader }) {
    const [links, { groups, doubt }] = await Promise.all([allLinks(store.db), mappings.get('recent')]);
    if (doubt) reader.gaps.add(`HID's role mappings cannot be read. ${doubt}`);
    return listAnswer(values, {
      noun: 'link',
      items: links,
      columns: {
        Who: ({ subject }) => subject.name,
        Kind: ({ subject }) => subject.kind,
        Group: linkedGroupName,
        Role: (link) =>
          describeLinkRoles(link, groups.find((group) => isSameGroup(group, link.group))?.roles ?? [], doubt),
        'Linked by': (link) => link.by,
      },
      empty: say`A Security Administrator makes one with ${code('/hid access link')}.`,
      next: [{ label: 'Link someone', line: 'access link' }],
    });
  },
});
