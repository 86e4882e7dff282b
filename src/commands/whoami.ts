import { joinRoleTitles } from '../access/permissions.ts';
import { describeLinkRoles } from '../command-kit/access/link-wording.ts';
import { readCommand } from '../command-kit/declaration.ts';
import { footnote, paragraph, warning } from '../text/document.ts';
import { joinText, say, strong, type Text } from '../text/rich-text.ts';

export const whoami = readCommand({
  name: 'whoami',
  resourceSynonyms: ['who-am-i', 'me', 'my-roles'],
  summary: 'Show your roles, and where they come from',
  open: true,
  fields: {},
  async read(_values, { permissions, access }) {
    const { person, roles, chain, admin, requester, doubt } = permissions;
    const lines = chain.map((link): Text => {
      const through = link.subject.kind === 'user group' ? [link.subject.name] : [];
      const group = link.group ? `${link.group.name} (${link.group.domain})` : 'requester';
      return joinText([person.name, ...through, group, strong(describeLinkRoles(link, link.roles, doubt))], ' → ');
    });
    if (admin) lines.push(say`${person.name} → HIDBOT_ADMINS → ${strong('Security Administrator')}`);
    const held = joinRoleTitles(roles, 'and') || (requester ? 'requester' : '');
    return {
      title: held ? `You are a ${held}` : doubt ? 'Your roles cannot be checked' : 'You are not linked to a HID role',
      parts: [
        paragraph(joinText(lines, '\n')),
        ...(doubt ? [warning(doubt)] : held ? [] : [paragraph(await access.whomToAsk())]),
        footnote(`Your Slack id is ${person.id}.`),
      ],
    };
  },
});
