import { type Fabric, fabricApi } from '../../hid/api/fabrics.ts';
import {
  type AccountDomain,
  type DirectoryGroup,
  type LocalUser,
  type RoleMapping,
  roleTitle,
  securityApi,
} from '../../hid/api/security.ts';
import { type SnmpManager, snmpApi } from '../../hid/api/snmp.ts';
import type { ResourceKind } from './kind.ts';

export const FABRIC_KIND: ResourceKind<Fabric> = {
  noun: 'fabric',
  list: fabricApi.list,
  get: fabricApi.get,
  ids: (fabric) => [fabric.name],
  name: (fabric) => fabric.name,
  describe: (fabric) => fabric.address,
};

export const SNMP_MANAGER_KIND: ResourceKind<SnmpManager> = {
  noun: 'SNMP manager',
  flag: 'manager',
  list: snmpApi.list,
  ids: (manager) => [manager.name],
  name: (manager) => manager.name,
  describe: (manager) => manager.address,
};

export const DOMAIN_KIND: ResourceKind<AccountDomain> = {
  noun: 'domain',
  list: securityApi.domains,
  get: securityApi.domain,
  ids: (domain) => [domain.id],
  name: (domain) => domain.name,
  describe: (domain) => domain.type,
};

export const DIRECTORY_GROUP_KIND: ResourceKind<DirectoryGroup> = {
  noun: 'group',
  parent: DOMAIN_KIND,
  list: securityApi.groups,
  ids: (group) => [group.domainId, group.name],
  name: (group) => group.name,
  describe: (group) => `in domain ${group.domainId}`,
};

export const mappingRoleName = ({ role, userRole }: RoleMapping): string => (role ? roleTitle(role) : userRole);

export const ROLE_MAPPING_KIND: ResourceKind<RoleMapping> = {
  noun: 'mapping',
  parent: DOMAIN_KIND,
  list: securityApi.mappings,
  get: securityApi.mapping,
  ids: (mapping) => [mapping.domainId, mapping.id],
  name: (mapping) => mapping.group,
  describe: (mapping) => `${mappingRoleName(mapping)}, in domain ${mapping.domainId}`,
  caption: (mapping) => `${mapping.group} (${mappingRoleName(mapping)})`,
};

/** HID keeps users only in its local domain. A directory's are the directory's own business. */
export const USER_KIND: ResourceKind<LocalUser> = {
  noun: 'user',
  parent: { ...DOMAIN_KIND, noun: 'local domain', flag: 'domain', list: securityApi.localDomains },
  list: securityApi.users,
  get: securityApi.user,
  ids: (user) => [user.domainId, user.id],
  name: (user) => user.name,
  describe: () => 'Local',
};
