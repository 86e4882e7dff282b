import type { Account, Role } from '../state/estate.ts';
import { type Dialect, type Exchange, release2015 } from './dialect.ts';
import { type Fields, isObject, mapFields, mapObjects } from './json.ts';
import { isJob, laterJob, matchingJobs } from './later-jobs.ts';
import { pageOf } from './paging.ts';

const WITHDRAWN = /^\/v1\/(file|san-management|compute\/0|volume-manager\/create-attach)(\/|$)/;

/** The last part of a path that lists resources. Alerts, templates and settings keep their named keys. */
const COLLECTION =
  /\/(storage-systems|disks|parity-groups|storage-pools|volumes|storage-ports|tiers|servers|snmp-managers|account-domains|group-mappings|users)(\/\{\w+\})?$/;

const RENAMED = new Map([
  ['physicalUsedCapacity', 'allocatedToPool'],
  ['physicalAvailableCapacity', 'unallocatedToPool'],
  ['licenses', 'licenseSettings'],
]);

const TOKEN_ROLES: Record<Role, string> = {
  StorageAdministrator: 'ROLE_STORAGE_ADMIN',
  SystemAdministrator: 'ROLE_SYSTEM_ADMIN',
  SecurityAdministrator: 'ROLE_SECURITY_ADMIN',
};

const only = (key: string) => (value: unknown) => (isObject(value) && key in value ? value[key] : value);
const PLAIN_STRINGS = { raidLevel: only('level'), raidLayout: only('layout'), type: only('media') };

const renamed = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([key, value]) => [RENAMED.get(key) ?? key, value]));

const tokenBody = ({ username, roles }: Account) => ({
  token: { user: { name: username, roles: roles.map((role) => TOKEN_ROLES[role]) } },
});

/** The items of a reply that is a list, whether bare or under a single key. */
function itemsOf(body: unknown): unknown[] | undefined {
  const [list, ...others] = isObject(body) ? Object.values(body) : [body];
  return Array.isArray(list) && others.length === 0 ? list : undefined;
}

function reshaped(body: unknown, { operation, query, account }: Exchange): unknown {
  if (/^(GET|POST) \/v1\/security\/tokens$/.test(operation)) return tokenBody(account);
  const items = itemsOf(body);
  if (!items) return body;
  if (operation === 'GET /v1/jobs') return { jobs: matchingJobs(items.filter(isObject), query) };
  if (!COLLECTION.test(operation)) return body;
  return operation.startsWith('GET') && !operation.endsWith('}') ? pageOf(items, query) : items[0];
}

/** HID's successors, from 2016 on. */
export const later: Dialect = {
  ...release2015,
  path: (path) => (WITHDRAWN.test(path) ? undefined : path.replace(/^\/v1\/compute\//, '$&0/')),
  reply: (body, exchange) =>
    mapObjects(mapFields(reshaped(body, exchange), PLAIN_STRINGS), (fields) =>
      isJob(fields) ? laterJob(fields) : renamed(fields),
    ),
};
