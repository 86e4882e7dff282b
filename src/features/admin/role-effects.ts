import type { GroupWithRoles } from '../../access/role-mappings.ts';
import type { CommandScope } from '../../command-kit/context.ts';
import { ROLES, roleTitle } from '../../hid/api/security.ts';
import { type DocumentPart, paragraph, warning } from '../../text/document.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import { compareNaturally, joinAsShortList } from '../../text/words.ts';

// Each name can cost a call to Slack.
const MOST_NAMED = 30;

export const NO_ROLE_CHANGES_MESSAGE = 'Nobody in Slack gains or loses a role.';

/** Guests and the like are left out: they hold no role, whatever they are linked to. */
async function namesOf(personIds: string[], { workspace }: CommandScope): Promise<string> {
  const people = await Promise.all(
    personIds
      .toSorted()
      .slice(0, MOST_NAMED)
      .map((id) => workspace.profile(id, 'recent')),
  );
  const names = people.flatMap(({ name, barred }) => (barred ? [] : name)).sort(compareNaturally);
  const more = personIds.length - people.length;
  return joinAsShortList(more > 0 ? [...names, `${more} more`] : names, 'and', Infinity);
}

/** Who gains or loses a role if HID's mappings are altered. A role that is also held by another route is neither. */
export async function planRoleChanges(
  scope: CommandScope,
  altered: (groups: GroupWithRoles[]) => GroupWithRoles[],
): Promise<{ parts: DocumentPart[]; basis: Record<string, string> }> {
  const { groups, doubt } = await scope.mappings.get('current');
  if (doubt) throw new CouldNotCheck(`HID's role mappings cannot be read. ${doubt}`);
  const [before, after] = await Promise.all([
    scope.access.rolesUnder(groups),
    scope.access.rolesUnder(altered(groups)),
  ]);

  const parts: DocumentPart[] = [];
  const basis: Record<string, string> = {};
  const directions = [
    ['gain', after, before],
    ['lose', before, after],
  ] as const;
  for (const role of ROLES) {
    for (const [verb, having, lacking] of directions) {
      const ids = [...having].flatMap(([id, roles]) =>
        roles.includes(role) && !lacking.get(id)?.includes(role) ? id : [],
      );
      const names = await namesOf(ids, scope);
      if (!names) continue;
      parts.push(paragraph(`Will ${verb} ${roleTitle(role)} in Slack: ${names}.`));
      basis[`The list of people who ${verb} ${roleTitle(role)}`] = names;
      if (verb === 'lose' && ![...after.values()].some((roles) => roles.includes(role))) {
        parts.push(warning(`No ${roleTitle(role)} will be left in Slack.`));
      }
    }
  }
  return { parts: parts.length > 0 ? parts : [paragraph(NO_ROLE_CHANGES_MESSAGE)], basis };
}
