import { addLink, allLinks, type Link, linkSchema, removeLink, sameGroup } from '../../access/links.ts';
import { roleTitles } from '../../access/standing.ts';
import { facts, footnote, paragraph, warning } from '../../basics/document.ts';
import { Refusal, unlessInDoubt } from '../../basics/refusal.ts';
import { code, joinText, say, strong, type Text } from '../../basics/text.ts';
import { containing, count, listOf, quoted, sameWord } from '../../basics/words.ts';
import type { Role } from '../../hid/api/security.ts';
import { audited } from '../audited.ts';
import { action, change, read } from '../command.ts';
import { type Field, optional, target } from '../fields/field.ts';
import { fullName, mappedGroup, slackIdIn, subject } from '../fields/people.ts';
import { phrase, toggle } from '../fields/plain.ts';
import { LIST_FIELDS, listing } from '../listing.ts';

const REQUESTER = 'may read, and request volumes';

const namesIn = (link: Link): string[] => [link.subject.id, link.subject.name, groupName(link)];

const groupName = ({ group }: Link): string => group?.name ?? 'requester';

const spellingsOf = ({ group }: Link): string[] =>
  group ? [group.name, group.name.replace(/@.*/, ''), fullName(group)] : ['requester'];

function grants({ group }: Link, roles: Role[], doubt: string | undefined): string {
  if (!group) return REQUESTER;
  return roleTitles(roles, 'and') || (doubt ? 'unknown' : 'no role: HID has no mapping for it');
}

export const whoami = read({
  name: 'whoami',
  summary: 'Show your roles, and where they come from',
  open: true,
  fields: {},
  async read(_values, { standing, access }) {
    const { person, roles, chain, admin, requester, doubt } = standing;
    const lines = chain.map((link): Text => {
      const through = link.subject.kind === 'user group' ? [link.subject.name] : [];
      const group = link.group ? `${link.group.name} (${link.group.domain})` : 'requester';
      return joinText([person.name, ...through, group, strong(grants(link, link.roles, doubt))], ' → ');
    });
    if (admin) lines.push(say`${person.name} → HIDBOT_ADMINS → ${strong('Security Administrator')}`);
    const held = roleTitles(roles, 'and') || (requester ? 'requester' : '');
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

export const accessList = read({
  name: 'access list',
  summary: 'List who is linked to which role',
  fields: LIST_FIELDS,
  async read(values, { store, mappings, reader }) {
    const [links, { groups, doubt }] = await Promise.all([allLinks(store.db), mappings.get('recent')]);
    if (doubt) reader.gaps.add(`HID's role mappings cannot be read. ${doubt}`);
    return listing(values, {
      noun: 'link',
      items: links,
      columns: {
        Who: ({ subject }) => subject.name,
        Kind: ({ subject }) => subject.kind,
        Group: groupName,
        Role: (link) => grants(link, groups.find((group) => sameGroup(group, link.group))?.roles ?? [], doubt),
        'Linked by': (link) => link.by,
      },
      empty: say`A Security Administrator makes one with ${code('/hid access link')}.`,
      next: [{ label: 'Link someone', line: 'access link' }],
    });
  },
});

export const accessLink = change({
  name: 'access link',
  summary: 'Give a person or user group the roles of a directory group',
  example: '@storage-team san-ops',
  menu: 'Link someone',
  roles: ['security'],
  risk: 'guarded',
  atOnceFor: ({ admin }) => admin,
  fields: {
    who: target(subject({ label: 'Person', hint: 'Who gets the access: one person, or else a user group.' })),
    group: target(optional(mappedGroup({ label: 'Directory group', hint: 'One that HID has a role mapping for.' }))),
    requester: toggle({ label: 'Requester', hint: 'In place of a group: may read, and request volumes.' }),
  },
  oneOf: ['group', 'requester'],
  memo: linkSchema,

  async plan({ who, group, requester }, { store, workspace }) {
    if (Boolean(group) === requester)
      throw new Refusal('Choose a directory group or requester, and not both.', 'group');
    const link = { subject: who, group: group && { domain: group.domain, name: group.name } };
    const links = await allLinks(store.db);
    if (links.some((other) => other.subject.id === who.id && sameGroup(other.group, group))) {
      throw new Refusal(`${who.name} is already linked ${group ? `to ${group.name}` : 'as a requester'}.`, 'group');
    }
    const team =
      who.kind === 'user group' ? (await workspace.userGroups('recent')).find(({ id }) => id === who.id) : undefined;
    const roles = grants(link, group?.roles.toSorted() ?? [], undefined);
    return {
      title: `Link ${who.name} ${group ? `to ${group.name}` : 'as a requester'}`,
      parts: [
        facts({
          Who: `${who.name} (${team ? count(team.members.length, 'member') : who.id})`,
          Group: group && `${group.name} in ${group.domain}`,
          Role: roles,
        }),
        ...(team ? [warning(`Whoever can edit ${who.name} in Slack can give people this access.`)] : []),
      ],
      calls: [],
      target: who.name,
      names: namesIn(link),
      resources: [`the link of ${who.id} to ${groupName(link)}`],
      basis: { [`The role of ${groupName(link)}`]: roles },
      check: 'access list',
      memo: link,
    };
  },
  apply: (link, tx, by) => addLink(tx, link, by.name, by.at),
});

/** Someone's links, found in the bot's own records so that unlinking works for a deleted account, or with HID down. */
const linked: Field<Link[]> = {
  label: 'Person or user group',
  metavar: '@person-or-group',
  takes: 'word',
  required: true,
  control: {
    kind: 'lookup',
    async search(query, { store }) {
      const links = (await allLinks(store.db)).filter((link) => containing(query)(link.subject.name));
      return [...new Set(links.map((link) => link.subject.id))].flatMap((id) =>
        optionFor(links.filter((link) => link.subject.id === id)),
      );
    },
  },
  async read([typed = ''], { store, access }) {
    const id = slackIdIn(typed);
    const named = (name: string) => sameWord(name.replace(/^@/, ''), typed.replace(/^@/, ''));
    const links = (await allLinks(store.db)).filter(
      (link) => link.subject.id === id || (!id && named(link.subject.name)),
    );
    if (new Set(links.map((link) => link.subject.id)).size > 1)
      throw new Refusal(`Several people are called ${quoted(typed)}. Type @ and pick one.`);
    if (links.length > 0) return links;
    if (id && access.isAdmin(id)) {
      throw new Refusal('They have no link: HIDBOT_ADMINS gives them their role. Whoever runs hidbot can change that.');
    }
    throw new Refusal(
      say`They have no link of their own. If their role comes through a user group, take them out of it. See ${code('/hid access list')}.`,
    );
  },
  chosen: (links) => optionFor(links),
};

const optionFor = (links: Link[]) =>
  links
    .slice(0, 1)
    .map(({ subject }) => ({ value: subject.id, label: subject.name, detail: listOf(links.map(groupName)) }));

export const accessUnlink = action({
  name: 'access unlink',
  summary: 'Take a link away, at once',
  example: '@storage-team san-ops',
  roles: ['security'],
  fields: {
    who: target(linked),
    group: target(
      optional(phrase({ label: 'Directory group', hint: 'Only this link. All of theirs otherwise.' }, 256)),
    ),
  },
  async run({ who, group }, context) {
    const links = who.filter((link) => !group || spellingsOf(link).some((name) => sameWord(name, group)));
    const [first] = links;
    if (!first) throw new Refusal(`They are linked only to ${listOf(who.map(groupName))}.`, 'group');

    const title = `${first.subject.name} from ${listOf(links.map(groupName))}`;
    const event = { event: 'unlinked', summary: `Unlink ${title}`, resources: links.flatMap(namesIn), detail: links };
    await audited(context, event, async (tx) => {
      for (const link of links) await removeLink(tx, link);
    });
    // Unlinking has happened whether or not Slack and HID can say what is left.
    const left =
      first.subject.kind === 'person'
        ? await context.access.standingOf(first.subject.id).catch(unlessInDoubt)
        : undefined;
    const kept = roleTitles(left?.roles ?? [], 'and');
    return { title: `Unlinked ${title}`, parts: kept ? [warning(`They are still a ${kept} by another route.`)] : [] };
  },
});
