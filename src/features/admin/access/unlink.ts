import { type AccessLink, loadAccessLinks, removeAccessLink } from '../../../access/links.ts';
import { describeRemainingAccess } from '../../../access/remaining-access.ts';
import { runAuditedAction } from '../../../command-kit/audited-action.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { phraseField } from '../../../command-kit/fields/basic.ts';
import { type Field, optional, positional } from '../../../command-kit/fields/field.ts';
import { parseSlackId, qualifiedGroupName } from '../../../command-kit/fields/people.ts';
import { paragraph, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { createNameContainsTest, isSameName, joinAsShortList, quoteAndTruncate } from '../../../text/words.ts';
import { auditSearchTermsOfLink, linkedGroupName } from './link-wording.ts';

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
    const who = id ? ({ id, kind: id.startsWith('S') ? 'user group' : 'person' } as const) : undefined;
    const routes = who ? describeRemainingAccess(who, await access.routesOf(who)) : [];
    throw new Refusal(
      richText`${['They have no link of their own.', ...routes].join('\n')} See ${commandToType('access list')}.`,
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
    const left = describeRemainingAccess(first.subject, await context.access.routesOf(first.subject));
    const none = first.subject.kind === 'person' ? 'They have no other access.' : 'No member has any other access.';
    return { title: `Unlinked ${title}`, parts: left.length > 0 ? left.map(warning) : [paragraph(none)] };
  },
});
