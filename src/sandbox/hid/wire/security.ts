import type { Domain, Mapping } from '../state/estate.ts';

export const domainBody = ({ id, name, type, username }: Domain) => ({ id, domain: name, type, username });

export const mappingBody = ({ id, domainId, groupName, role }: Mapping) => ({
  id,
  accountDomainId: domainId,
  groupName,
  userRole: role,
});
