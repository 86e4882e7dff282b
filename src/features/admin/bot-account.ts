import type { CommandScope } from '../../command-kit/context.ts';
import { type AccountDomain, isLocalDomain } from '../../hid/api/security.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import { DOMAIN_KIND, USER_KIND } from '../../inventory/kinds/administration.ts';
import { type DocumentPart, warning } from '../../text/document.ts';
import { isSameName } from '../../text/words.ts';

/** HID_USERNAME can be name, name@domain or DOMAIN\name. */
export function botAccountName({ hid }: CommandScope): { name: string; domain: string | undefined } {
  const [, before, name = hid.username, after] = /^(?:(.+)\\)?(.+?)(?:@(.+))?$/.exec(hid.username) ?? [];
  return { name, domain: before ?? after };
}

/** Whether the bot's own account lives in a domain. HID does not say, so this goes by its name and the local users. */
async function holdsOwnAccount(domain: AccountDomain, scope: CommandScope): Promise<'yes' | 'perhaps' | 'no'> {
  const { reader, hid } = scope;
  const own = botAccountName(scope);
  const domains = await reader.list(DOMAIN_KIND.list(), DOMAIN_KIND.noun);
  const named = domains.find(({ name }) => own.domain !== undefined && isSameName(name, own.domain));
  if (named) return named.id === domain.id ? 'yes' : 'no';

  for (const local of domains.filter(isLocalDomain)) {
    // Users that cannot be read leave it open, which is the answer that warns.
    const users = await reader.list(USER_KIND.list(local.id), USER_KIND.noun).catch(catchHidFailure);
    if (users instanceof Error) return 'perhaps';
    if (users.some(({ name }) => isSameName(name, hid.username))) return local.id === domain.id ? 'yes' : 'no';
  }
  return isLocalDomain(domain) ? 'no' : 'perhaps';
}

/** A warning for a change to a domain, or to something in it, on which the bot's own account may depend. */
export async function readBotLockOutWarning(
  domain: AccountDomain,
  scope: CommandScope,
  consequence: string,
): Promise<DocumentPart[]> {
  const holds = await holdsOwnAccount(domain, scope);
  if (holds === 'no') return [];
  const account = `hidbot's own account, ${scope.hid.username}, ${holds === 'yes' ? 'is' : 'may be'} in ${domain.name}.`;
  return [warning(`This may lock hidbot out. ${account} ${consequence} Only HID's own console could then undo it.`)];
}
