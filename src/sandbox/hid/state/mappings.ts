import { type Domain, type Estate, type Mapping, OperationRefused, type Role, sameName } from './estate.ts';

export const mappingsInDomain = (estate: Estate, domain: Domain): Mapping[] =>
  estate.mappings.filter(({ domainId }) => domainId === domain.id);

export function createMapping(estate: Estate, domain: Domain, group: string, role: Role): Mapping {
  const groupName = domain.groups.find((name) => sameName(name, group));
  if (groupName === undefined) throw new OperationRefused(`Domain ${domain.name} has no group named ${group}.`);
  if (mappingsInDomain(estate, domain).some((mapping) => mapping.groupName === groupName && mapping.role === role)) {
    throw new OperationRefused(`Group ${groupName} already has the role ${role}.`);
  }
  const mapping = { id: ++estate.lastIds.mapping, domainId: domain.id, groupName, role };
  estate.mappings.push(mapping);
  return mapping;
}
