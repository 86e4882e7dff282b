import { type AccessLink, loadAccessLinks, removeAccessLink } from '../../access/links.ts';
import { joinRoleTitles } from '../../access/permissions.ts';
import { auditSearchTermsOfLink, linkedGroupName } from '../../command-kit/access/link-wording.ts';
import { runAuditedAction } from '../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { phraseField } from '../../command-kit/fields/basic.ts';
import { type Field, optional, positional } from '../../command-kit/fields/field.ts';
import { parseSlackId, qualifiedGroupName } from '../../command-kit/fields/people.ts';
import { warning } from '../../text/document.ts';
import { ignoreCouldNotCheck, Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';
import { createNameContainsTest, isSameName, joinAsShortList, quoteAndTruncate } from '../../text/words.ts';

const spellingsOf = ({ group }: AccessLink): string[] =>
  group ? [group.name, group.name.replace(/@.*/, ''), qualifiedGroupName(group)] : ['requester'];

/** Someone's links, found in the bot's own records so that unlinking works for a deleted account, or with HID down. */
const linked: Field<AccessLink[]> = {
  label: 'Person or user group',
  hint: 'Whose access ends.',
  metavar: '@person-or-group',
  takes: 'word',
  required: true,
  control: {
    kind: 'lookup',
    async search(query, { store }) {
      const links = (await loadAccessLinks(store.db)).filter((link) =>
        createNameContainsTest(query)(link.subject.name),
      );
      return [...new Set(links.map((link) => link.subject.id))].flatMap((id) =>
        optionFor(links.filter((link) => link.subject.id === id)),
      );
    },
  },
  async read([typed = ''], { store, access }) {
    const id = parseSlackId(typed);
    const named = (name: string) => isSameName(name.replace(/^@/, ''), typed.replace(/^@/, ''));
    const links = (await loadAccessLinks(store.db)).filter(
      (link) => link.subject.id === id || (!id && named(link.subject.name)),
    );
    if (new Set(links.map((link) => link.subject.id)).size > 1)
      throw new Refusal(`Several people are called ${quoteAndTruncate(typed)}. Type @ and pick one.`);
    if (links.length > 0) return links;
    if (id && access.isAdmin(id)) {
      throw new Refusal('They have no link: HIDBOT_ADMINS gives them their role. Whoever runs hidbot can change that.');
    }
    throw new Refusal(
      richText`They have no link of their own. If their role comes through a user group, take them out of it. See ${inlineCode('/hid access list')}.`,
    );
  },
  chosen: (links) => optionFor(links),
};

const optionFor = (links: AccessLink[]) =>
  links.slice(0, 1).map(({ subject }) => ({
    value: subject.id,
    label: subject.name,
    detail: joinAsShortList(links.map(linkedGroupName)),
  }));

export const accessUnlink = defineActionCommand({
  name: 'access unlink',
  summary: 'Take a link away, at once',
  example: '@storage-team san-ops',
  roles: ['security'],
  isStop: true,
  fields: {
    who: positional(linked),
    group: positional(
      optional(phraseField({ label: 'Directory group', hint: 'Only this link. All of theirs otherwise.' }, 256)),
    ),
  },
  async run({ who, group }, context) {
    const links = who.filter((link) => !group || spellingsOf(link).some((name) => isSameName(name, group)));
    const [first] = links;
    if (!first) throw new Refusal(`They are linked only to ${joinAsShortList(who.map(linkedGroupName))}.`, 'group');

    const title = `${first.subject.name} from ${joinAsShortList(links.map(linkedGroupName))}`;
    const event = {
      event: 'unlinked',
      summary: `Unlink ${title}`,
      resources: links.flatMap(auditSearchTermsOfLink),
      detail: links,
    };
    await runAuditedAction(context, event, async (tx) => {
      for (const link of links) await removeAccessLink(tx, link);
    });
    // Unlinking has happened whether or not Slack and HID can say what is left.
    const left =
      first.subject.kind === 'person'
        ? await context.access.permissionsOf(first.subject.id).catch(ignoreCouldNotCheck)
        : undefined;
    const kept = joinRoleTitles(left?.roles ?? [], 'and');
    return { title: `Unlinked ${title}`, parts: kept ? [warning(`They are still a ${kept} by another route.`)] : [] };
  },
});
