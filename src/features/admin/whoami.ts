import { joinRoleTitles } from '../../access/permissions.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { footnote, paragraph, warning } from '../../text/document.ts';
import { boldText, joinRichText, type RichText, richText } from '../../text/rich-text.ts';
import { describeLinkRoles } from './access/link-wording.ts';

export const whoamiCommand = defineReadCommand({
  name: 'whoami',
  summary: 'Show your roles, and where they come from',
  open: true,
  fields: {},
  async read(_values, { permissions, access }) {
    const { person, roles, chain, admin, requester, doubt } = permissions;
    const lines = chain.map((link): RichText => {
      const through = link.subject.kind === 'user group' ? [link.subject.name] : [];
      const group = link.group ? `${link.group.name} (${link.group.domain})` : 'requester';
      return joinRichText(
        [person.name, ...through, group, boldText(describeLinkRoles(link, link.roles, doubt))],
        ' → ',
      );
    });
    if (admin) lines.push(richText`${person.name} → HIDBOT_ADMINS → ${boldText('Security Administrator')}`);
    const held = joinRoleTitles(roles, 'and') || (requester ? 'requester' : '');
    return {
      title: held ? `You are a ${held}` : doubt ? 'Your roles cannot be checked' : 'You are not linked to a HID role',
      parts: [
        paragraph(joinRichText(lines, '\n')),
        ...(doubt ? [warning(doubt)] : held ? [] : [paragraph(await access.whomToAsk())]),
        footnote(`Your Slack id is ${person.id}.`),
      ],
    };
  },
});
