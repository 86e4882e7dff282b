import { getRoute, type Route } from '../../api/route.ts';
import { fileStorageRoutes } from '../../file-storage/routes.ts';
import { jobBody } from '../../reply-bodies/jobs.ts';
import { snmpManagerBody } from '../../reply-bodies/network.ts';
import { poolBody } from '../../reply-bodies/pools.ts';
import { lunPathBody, serverBody } from '../../reply-bodies/servers.ts';
import { systemBody } from '../../reply-bodies/systems.ts';
import { volumeBody } from '../../reply-bodies/volumes.ts';
import { DOMAINS_PATH, requireDomainInPath } from '../../routes/domains.ts';
import { fabricRoutes } from '../../routes/fabrics.ts';
import { commonRoutes } from '../../routes/index.ts';
import { initializeParityGroupRoute, PARITY_GROUPS_PATH } from '../../routes/parity-groups.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { createAndAttachRoute } from '../../routes/volume-manager.ts';
import { ROLES } from '../../state/estate.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { REQUEST_SCHEMAS_2015 } from './requests.ts';
import { serverRoutes2015 } from './servers.ts';

const formats: ReleaseFormats = {
  roles: ROLES,
  requests: REQUEST_SCHEMAS_2015,
  replies: {
    job: jobBody,
    system: systemBody,
    pool: poolBody,
    volume: volumeBody,
    path: lunPathBody,
    server: serverBody,
    snmpManager: snmpManagerBody,
  },
};

/** The worst case for a client that filters jobs: the filter is accepted, and does nothing. */
const ignoringFilters = (route: Route): Route => ({ ...route, parameters: ['q', 'fromStartDate', 'toStartDate'] });

/** HID as it shipped. */
export const DIALECT_2015: Dialect = {
  formats,
  routes: [
    ...withAmendedRoutes(commonRoutes(formats), { 'GET /v1/jobs': ignoringFilters }),
    ...serverRoutes2015(formats),
    ...fileStorageRoutes,
    ...fabricRoutes,
    createAndAttachRoute(formats),
    initializeParityGroupRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`),
    getRoute(`${DOMAINS_PATH}/{domain}/groups`, (call) => ({ groups: requireDomainInPath(call).groups })),
  ],
  isSynchronous: () => false,
  reword: (body) => body,
};
