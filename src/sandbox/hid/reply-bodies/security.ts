import type { AccountDomain, LocalAccount, RoleMapping } from '../state/estate.ts';

export const domainBody = ({ id, name, type, username }: AccountDomain) => ({ id, domain: name, type, username });

export const roleMappingBody = ({ id, domainId, groupName, role }: RoleMapping) => ({
  id,
  accountDomainId: domainId,
  groupName,
  userRole: role,
});

export const userBody = (domain: AccountDomain, { id, username }: LocalAccount) => ({
  id,
  accountDomainId: domain.id,
  loginName: username,
});
