import { CouldNotCheck, Refusal } from '../text/refusal.ts';
import { commandToType, joinRichText, mention, type RichText, richText } from '../text/rich-text.ts';
import {
  type AccessDecision,
  describeRoleHolder,
  type PersonPermissions,
  type RoleRequirement,
} from './permissions.ts';
import type { PersonProfile } from './workspace.ts';

/** A refusal for who the person is, which the audit log records. */
export class AccessDenied extends Refusal {}

/** What a person is told when they may not do what they attempted. */
export async function buildAccessRefusal(
  { because }: AccessDecision & { allowed: false },
  { permissions, need, attempted }: { permissions: PersonPermissions; need: RoleRequirement; attempted: string },
  whomToAsk: () => Promise<RichText>,
): Promise<Refusal> {
  switch (because) {
    case 'barred':
      return new AccessDenied(`You cannot use hidbot: your account ${permissions.person.barred}.`);
    case 'doubt':
      return new CouldNotCheck(`Your roles cannot be checked just now, so nothing was done. ${permissions.doubt}`);
    case 'unlinked':
      return new AccessDenied(
        richText`You are not linked to a HID role, so you cannot ${attempted}. ${await whomToAsk()}`,
      );
    case 'role':
      return new AccessDenied(
        richText`Only a ${describeRoleHolder(need)} can ${attempted}. ${commandToType('whoami')} shows your roles.`,
      );
  }
}

export function describeWhomToAsk(securityAdministrators: PersonProfile[]): RichText {
  if (securityAdministrators.length === 0)
    return 'Ask whoever runs hidbot to name a Security Administrator in HIDBOT_ADMINS.';
  const names = joinRichText(
    securityAdministrators.map(({ id }) => mention(id)),
    ' or ',
  );
  return richText`Ask a Security Administrator to link you: ${names}.`;
}
