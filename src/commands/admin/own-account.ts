import { type Part, warning } from '../../basics/document.ts';
import { sameWord } from '../../basics/words.ts';
import { type Domain, isLocal } from '../../hid/api/security.ts';
import { asFailure } from '../../hid/errors.ts';
import { DOMAIN, USER } from '../../inventory/site-kinds.ts';
import type { Scope } from '../context.ts';

/** HID_USERNAME can be name, name@domain or DOMAIN\name. */
export function ownAccount({ hid }: Scope): { name: string; domain: string | undefined } {
  const [, before, name = hid.username, after] = /^(?:(.+)\\)?(.+?)(?:@(.+))?$/.exec(hid.username) ?? [];
  return { name, domain: before ?? after };
}

/** Whether the bot's own account lives in a domain. HID does not say, so this goes by its name and the local users. */
async function holdsOwnAccount(domain: Domain, scope: Scope): Promise<'yes' | 'perhaps' | 'no'> {
  const { reader, hid } = scope;
  const own = ownAccount(scope);
  const domains = await reader.list(DOMAIN.list(), DOMAIN.noun);
  const named = domains.find(({ name }) => own.domain !== undefined && sameWord(name, own.domain));
  if (named) return named.id === domain.id ? 'yes' : 'no';

  for (const local of domains.filter(isLocal)) {
    // Users that cannot be read leave it open, which is the answer that warns.
    const users = await reader.list(USER.list(local.id), USER.noun).catch(asFailure);
    if (users instanceof Error) return 'perhaps';
    if (users.some(({ name }) => sameWord(name, hid.username))) return local.id === domain.id ? 'yes' : 'no';
  }
  return isLocal(domain) ? 'no' : 'perhaps';
}

/** A warning for a change to a domain, or to something in it, on which the bot's own account may depend. */
export async function lockOutWarning(domain: Domain, scope: Scope, consequence: string): Promise<Part[]> {
  const holds = await holdsOwnAccount(domain, scope);
  if (holds === 'no') return [];
  const account = `hidbot's own account, ${scope.hid.username}, ${holds === 'yes' ? 'is' : 'may be'} in ${domain.name}.`;
  return [warning(`This may lock hidbot out. ${account} ${consequence} Only HID's own console could then undo it.`)];
}
