import type { Role } from '../hid/api/security.ts';
import { countWithNoun } from '../text/words.ts';
import type { AccessLink, LinkedPersonOrGroup } from './links.ts';
import { joinRoleTitles } from './permissions.ts';

/** The ways in which a person, or a user group's members, have access. */
export interface AccessRoutes {
  /** `reached` is how many of them the link applies to. */
  links: (AccessLink & { roles: Role[]; reached: number })[];
  /** How many of them are in HIDBOT_ADMINS. */
  admins: number;
  /** Why the links' roles may be out of date or missing. */
  doubtAboutRoles: string | undefined;
  /** Why links may be missing. */
  doubtAboutMembers: string | undefined;
}

const MOST_ROUTES = 8;

/** A sentence for each way in which they still have access, and for whatever could not be checked. */
export function describeRemainingAccess(
  who: Pick<LinkedPersonOrGroup, 'id' | 'kind'>,
  { links, admins, doubtAboutRoles, doubtAboutMembers }: AccessRoutes,
): string[] {
  const people = (amount: number): string =>
    who.kind === 'person' ? 'They are' : amount === 1 ? 'One of its members is' : `${amount} of its members are each`;

  const routes = links.map(({ subject, group, roles, reached }) => {
    const standing = !group
      ? 'a requester'
      : roles.length > 0
        ? `a ${joinRoleTitles(roles, 'and')}`
        : `linked to ${group.name}, which has ${doubtAboutRoles ? 'unknown roles' : 'no role in HID now'},`;
    const toGroup = group && roles.length > 0 ? ` to ${group.name}` : '';
    if (subject.id === who.id)
      return `${who.kind === 'person' ? 'They are' : 'Each member is'} still ${standing} by another link${toGroup}.`;
    return subject.kind === 'person'
      ? `Its member ${subject.name} is still ${standing} by their own link${toGroup}.`
      : `${people(reached)} still ${standing} through ${subject.name}. To end that, take them out of it in Slack.`;
  });
  const more = routes.length - MOST_ROUTES;
  return [
    ...routes.slice(0, MOST_ROUTES),
    more > 0 && `That leaves out ${countWithNoun(more, 'more link')}.`,
    admins > 0 &&
      `${people(admins)} still a Security Administrator through HIDBOT_ADMINS. Whoever runs hidbot can change that.`,
    doubtAboutMembers && `Slack's user groups cannot be read, so other access may be left. ${doubtAboutMembers}`,
    doubtAboutRoles && `HID's role mappings cannot be read, so these roles may be out of date. ${doubtAboutRoles}`,
  ].flatMap((line) => line || []);
}
