import { invalidFieldError } from '../../api/errors.ts';
import { getRoute, type Route } from '../../api/route.ts';
import { DOMAINS_PATH, requireDomainInPath } from '../../routes/domains.ts';
import { commonRoutes } from '../../routes/index.ts';
import { requireReachableSystemIdInPath } from '../../routes/lookup.ts';
import { initializeParityGroupRoute, PARITY_GROUPS_PATH } from '../../routes/parity-groups.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { addAndRemoveWwpnRoutes } from '../../routes/servers.ts';
import { itemsOnSystem } from '../../state/estate.ts';
import { withAmendedRoutes } from '../dialect.ts';
import { withStartDateFilter } from './jobs.ts';
import { SEARCH_AMENDMENTS_2016 } from './queries.ts';
import { replicationGroupBody, type SnapshotWord } from './replies.ts';
import { SUCCESSOR_SERVERS_PATH, successorServerRoutes } from './servers.ts';

const groupsRoute: Route = {
  ...getRoute(`${DOMAINS_PATH}/{domain}/groups`, (call) => {
    const filter = call.query.get('filter')?.toLowerCase();
    if (filter === undefined) throw invalidFieldError('filter', 'it is required, and is empty for every group');
    return { groups: requireDomainInPath(call).groups.filter((name) => name.toLowerCase().includes(filter)) };
  }),
  parameters: ['filter'],
};

/** What every successor offers, before it adds its own queries, its paging and its way to change WWPNs. */
export const successorRoutes = (formats: ReleaseFormats, version: string, snapshotWord: SnapshotWord): Route[] => [
  ...withAmendedRoutes(commonRoutes(formats), { 'GET /v1/jobs': withStartDateFilter }),
  ...successorServerRoutes(formats),
  initializeParityGroupRoute(`${PARITY_GROUPS_PATH}/{parityGroup}/initialize`),
  groupsRoute,
  getRoute('/v1/storage-systems/{system}/replication-groups', (call) => ({
    replicationGroups: itemsOnSystem(call.estate.replicationGroups, requireReachableSystemIdInPath(call)).map((group) =>
      replicationGroupBody(call.estate, group, snapshotWord),
    ),
  })),
  getRoute('/v1/product-version', () => ({ productVersionInfo: version })),
];

export const routesOfSpring2016 = (formats: ReleaseFormats, version: string): Route[] => [
  ...withAmendedRoutes(successorRoutes(formats, version, 'SNAPSHOT'), SEARCH_AMENDMENTS_2016),
  ...addAndRemoveWwpnRoutes(SUCCESSOR_SERVERS_PATH),
];
