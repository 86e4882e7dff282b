import { type Domain, type Estate, OperationRefused, sameName } from './estate.ts';
import { signInTo } from './logins.ts';
import type { Login } from './network.ts';

export function addDomain(estate: Estate, name: string, login: Login): Domain {
  if (estate.domains.some((other) => sameName(other.name, name)))
    throw new OperationRefused(`Domain ${name} has already been added.`);
  const { groups } = signInTo(estate.network.directories, 'directory', name, login);
  const id = ++estate.lastIds.domain;
  const domain: Domain = { id, name, type: 'ACTIVE_DIRECTORY', username: login.username, groups: [...groups] };
  estate.domains.push(domain);
  return domain;
}

export function updateDomain(estate: Estate, domain: Domain, name: string, login: Login): Domain {
  if (domain.type === 'LOCAL') throw new OperationRefused('The local domain has no credentials to change.');
  if (!sameName(name, domain.name)) throw new OperationRefused(`Domain ${domain.name} cannot be renamed.`);
  signInTo(estate.network.directories, 'directory', domain.name, login);
  domain.username = login.username;
  return domain;
}

/** The domain's groups lose their roles with it. */
export function deleteDomain(estate: Estate, domain: Domain): void {
  if (domain.type === 'LOCAL') throw new OperationRefused('The local domain cannot be deleted.');
  estate.domains = estate.domains.filter((other) => other !== domain);
  estate.mappings = estate.mappings.filter(({ domainId }) => domainId !== domain.id);
}
