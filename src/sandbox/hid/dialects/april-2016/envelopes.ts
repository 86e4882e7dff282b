import type { Route } from '../../api/route.ts';
import type { LocalAccount, Role } from '../../state/estate.ts';
import { listInReply, listRouteWithCustomReply } from '../lists.ts';
import { pageOfItems } from './paging.ts';

/** The last part of a path that lists resources. Jobs, alerts, templates and settings keep their named keys. */
const COLLECTION =
  /\/(storage-systems|disks|parity-groups|storage-pools|volumes|attached-volumes|storage-ports|replication-groups|tiers|servers|snmp-managers|account-domains|group-mappings|users)(\/\{\w+\})?$/;

const TOKEN_ROLES: Record<Role, string> = {
  StorageAdministrator: 'ROLE_STORAGE_ADMIN',
  SystemAdministrator: 'ROLE_SYSTEM_ADMIN',
  SecurityAdministrator: 'ROLE_SECURITY_ADMIN',
  MonitoringRole: 'ROLE_MONITORING',
};

const tokenBody = ({ username, roles }: LocalAccount) => ({
  token: { user: { name: username, roles: roles.map((role) => TOKEN_ROLES[role]) } },
});

/** From April 2016 a token lists its roles, a list comes in pages, and a single resource comes bare. */
export function withReplyEnvelope(route: Route): Route {
  if (route.path === '/v1/security/tokens' && route.method !== 'DELETE') {
    return { ...route, handle: (call) => ({ ...route.handle(call), body: tokenBody(call.account) }) };
  }
  if (route.method !== 'GET' || !COLLECTION.test(route.path)) return route;
  if (!route.path.endsWith('}')) return listRouteWithCustomReply(route, ['nextToken'], pageOfItems);
  return {
    ...route,
    handle: (call) => {
      const reply = route.handle(call);
      return { ...reply, body: listInReply(reply.body)?.rows[0] ?? reply.body };
    },
  };
}
