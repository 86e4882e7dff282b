import { createHash } from 'node:crypto';
import type { DirectoryGroupName, LinkedPersonOrGroup } from '../../access/links.ts';
import { joinRoleTitles } from '../../access/permissions.ts';
import type { GroupWithRoles } from '../../access/role-mappings.ts';
import { wordReadAs } from '../../text/interpretations.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { inlineCode, joinRichText, richText } from '../../text/rich-text.ts';
import { didYouMean } from '../../text/spelling-suggestions.ts';
import {
  countWithNoun,
  createNameContainsTest,
  isSameName,
  joinAsShortList,
  quoteAndTruncate,
} from '../../text/words.ts';
import type { FieldWording } from './basic.ts';
import type { Field, FieldOption, FieldScope } from './field.ts';

/** The id in a mention of a person or user group, or a bare id. */
export function parseSlackId(typed: string): string | undefined {
  return /^(?:<(?:@|!subteam\^))?([UWS][A-Z\d_]{2,})(?:(?:\|[^>]*)?>)?$/.exec(typed)?.[1];
}

async function readSubject(typed: string, { workspace }: FieldScope): Promise<LinkedPersonOrGroup> {
  const id = parseSlackId(typed);
  if (id && !id.startsWith('S')) {
    const { name, barred } = await workspace.profile(id, 'recent');
    if (barred) throw new Refusal(`${name} cannot be linked: the account ${barred}.`);
    return { kind: 'person', id, name };
  }
  const groups = await workspace.userGroups('current');
  const group = groups.find((each) => each.id === id || isSameName(each.name, typed.replace(/^@?/, '@')));
  if (group) return { kind: 'user group', id: group.id, name: group.name };
  throw new Refusal(`${quoteAndTruncate(typed)} is not a person or user group. Type @ and pick one from Slack's list.`);
}

export function personOrUserGroupField({ label, hint }: FieldWording): Field<LinkedPersonOrGroup> {
  return {
    label,
    hint,
    metavar: '@person-or-group',
    takes: 'word',
    required: true,
    control: {
      kind: 'subject',
      search: async (query, { workspace }) =>
        (await workspace.userGroups('recent'))
          .filter(({ name }) => createNameContainsTest(query)(name))
          .map(({ id, name, members }) => ({
            value: id,
            label: name,
            detail: countWithNoun(members.length, 'member'),
          })),
    },
    read(words, scope) {
      const [typed = '', another] = words;
      if (another) throw new Refusal('Choose a person or a user group, not both.');
      return readSubject(typed, scope);
    },
    chosen: ({ id, name }) => [{ value: id, label: name }],
  };
}

export const qualifiedGroupName = ({ domain, name }: DirectoryGroupName): string => `${domain}\\${name}`;

/** A directory group's name can be longer than Slack lets an option's value be. */
export const hashOfGroupName = (name: string): string =>
  `id:${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;

const groupOption = (group: GroupWithRoles): FieldOption => ({
  value: hashOfGroupName(qualifiedGroupName(group)),
  label: group.name,
  detail: `${joinRoleTitles(group.roles, 'and')}, in ${group.domain}`,
});

/** A directory group that HID has a role mapping for. */
export function mappedGroupField({ label, hint }: FieldWording): Field<GroupWithRoles> {
  return {
    label,
    hint,
    metavar: 'group',
    takes: 'phrase',
    required: true,
    control: {
      kind: 'lookup',
      search: async (query, { mappings }) =>
        (await mappings.get('recent')).groups
          .filter(({ name }) => createNameContainsTest(query)(name))
          .map(groupOption),
    },
    async read(words, { mappings, finder }) {
      const typed = words.join(' ');
      const { groups, doubt } = await mappings.get('current');
      if (doubt) throw new CouldNotCheck(`HID's role mappings cannot be read. ${doubt}`);

      const spellings = (group: GroupWithRoles) => [qualifiedGroupName(group), group.name, groupOption(group).value];
      const exact = groups.filter((group) => spellings(group).some((spelling) => isSameName(spelling, typed)));
      const [found, another] =
        exact.length > 0 ? exact : groups.filter(({ name }) => isSameName(name.replace(/@.*/, ''), typed));
      if (found && another) {
        const choices = joinRichText(
          [inlineCode(qualifiedGroupName(found)), inlineCode(qualifiedGroupName(another))],
          ' or ',
        );
        throw new Refusal(richText`${quoteAndTruncate(typed)} is mapped in more than one domain. Write ${choices}.`);
      }
      if (found && exact.length === 0)
        finder.noteInterpretation(wordReadAs(typed, `group ${found.name}, by adding the domain`));
      if (found) return found;
      const names = groups.map(({ name }) => name);
      const help =
        didYouMean(typed, names) || (names.length > 0 ? ` It has mappings for ${joinAsShortList(names)}.` : '');
      throw new Refusal(`HID has no role mapping for the group ${quoteAndTruncate(typed)}.${help}`);
    },
    chosen: (group) => [groupOption(group)],
  };
}
