import type { Account, Domain, Mapping } from '../state/estate.ts';

export const domainBody = ({ id, name, type, username }: Domain) => ({ id, domain: name, type, username });

export const mappingBody = ({ id, domainId, groupName, role }: Mapping) => ({
  id,
  accountDomainId: domainId,
  groupName,
  userRole: role,
});

export const userBody = (domain: Domain, { id, username }: Account) => ({
  id,
  accountDomainId: domain.id,
  loginName: username,
});
