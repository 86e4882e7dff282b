import {
  type AccountDomain,
  isSameName,
  OperationRefused,
  type Role,
  type RoleMapping,
  type StorageEstate,
} from './estate.ts';

export const mappingsInDomain = (estate: StorageEstate, domain: AccountDomain): RoleMapping[] =>
  estate.mappings.filter(({ domainId }) => domainId === domain.id);

export function createMapping(estate: StorageEstate, domain: AccountDomain, group: string, role: Role): RoleMapping {
  const groupName = domain.groups.find((name) => isSameName(name, group));
  if (groupName === undefined) throw new OperationRefused(`Domain ${domain.name} has no group named ${group}.`);
  if (mappingsInDomain(estate, domain).some((mapping) => mapping.groupName === groupName && mapping.role === role)) {
    throw new OperationRefused(`Group ${groupName} already has the role ${role}.`);
  }
  const mapping = { id: ++estate.lastIds.mapping, domainId: domain.id, groupName, role };
  estate.mappings.push(mapping);
  return mapping;
}
