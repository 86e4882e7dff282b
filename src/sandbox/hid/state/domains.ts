import { type AccountDomain, isSameName, OperationRefused, type StorageEstate } from './estate.ts';
import { signInToDevice } from './logins.ts';
import type { UsernameAndPassword } from './network.ts';

export function addDomain(estate: StorageEstate, name: string, login: UsernameAndPassword): AccountDomain {
  if (estate.domains.some((other) => isSameName(other.name, name)))
    throw new OperationRefused(`Domain ${name} has already been added.`);
  const { groups } = signInToDevice(estate.network.directories, 'directory', name, login);
  const id = ++estate.lastIds.domain;
  const domain: AccountDomain = { id, name, type: 'ACTIVE_DIRECTORY', username: login.username, groups: [...groups] };
  estate.domains.push(domain);
  return domain;
}

export function updateDomain(
  estate: StorageEstate,
  domain: AccountDomain,
  name: string,
  login: UsernameAndPassword,
): AccountDomain {
  if (domain.type === 'LOCAL') throw new OperationRefused('The local domain has no credentials to change.');
  if (!isSameName(name, domain.name)) throw new OperationRefused(`Domain ${domain.name} cannot be renamed.`);
  signInToDevice(estate.network.directories, 'directory', domain.name, login);
  domain.username = login.username;
  return domain;
}

/** The domain's groups lose their roles with it. */
export function deleteDomain(estate: StorageEstate, domain: AccountDomain): void {
  if (domain.type === 'LOCAL') throw new OperationRefused('The local domain cannot be deleted.');
  estate.domains = estate.domains.filter((other) => other !== domain);
  estate.mappings = estate.mappings.filter(({ domainId }) => domainId !== domain.id);
}
