import type { AccessLink } from '../../../access/links.ts';
import { joinRoleTitles } from '../../../access/permissions.ts';
import type { Role } from '../../../hid/api/security.ts';

const REQUESTER = 'may read storage, and request volumes';

export const auditSearchTermsOfLink = (link: AccessLink): string[] => [
  link.subject.id,
  link.subject.name,
  linkedGroupName(link),
];

export const linkedGroupName = ({ group }: AccessLink): string => group?.name ?? 'requester';

export function describeLinkRoles({ group }: AccessLink, roles: Role[], doubt: string | undefined): string {
  if (!group) return REQUESTER;
  return joinRoleTitles(roles, 'and') || (doubt ? 'unknown' : 'no role: HID has no mapping for it');
}
