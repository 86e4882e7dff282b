import { getRoute, type Route } from '../../api/route.ts';
import { fileRoutes } from '../../file/routes.ts';
import { DOMAINS_PATH, domainInPath } from '../../routes/domains.ts';
import { fabricRoutes } from '../../routes/fabrics.ts';
import { commonRoutes } from '../../routes/index.ts';
import { initializationRoute, PARITY_GROUPS_PATH } from '../../routes/parity-groups.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { createAttachRoute } from '../../routes/volume-manager.ts';
import { ROLES } from '../../state/estate.ts';
import { jobBody } from '../../wire/jobs.ts';
import { snmpManagerBody } from '../../wire/network.ts';
import { poolBody } from '../../wire/pools.ts';
import { pathBody, serverBody } from '../../wire/servers.ts';
import { systemBody } from '../../wire/systems.ts';
import { volumeBody } from '../../wire/volumes.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { requests } from './requests.ts';
import { hidServerRoutes } from './servers.ts';

const formats: ReleaseFormats = {
  roles: ROLES,
  requests,
  replies: {
    job: jobBody,
    system: systemBody,
    pool: poolBody,
    volume: volumeBody,
    path: pathBody,
    server: serverBody,
    snmpManager: snmpManagerBody,
  },
  checksPoolType: false,
};

/** The worst case for a client that filters jobs: the filter is accepted, and does nothing. */
const ignoringFilters = (route: Route): Route => ({ ...route, parameters: ['q', 'fromStartDate', 'toStartDate'] });

/** HID as it shipped. */
export const release2015: Dialect = {
  formats,
  routes: [
    ...withAmendedRoutes(commonRoutes(formats), { 'GET /v1/jobs': ignoringFilters }),
    ...hidServerRoutes(formats),
    ...fileRoutes,
    ...fabricRoutes,
    createAttachRoute(formats),
    initializationRoute(`${PARITY_GROUPS_PATH}/{parityGroup}`),
    getRoute(`${DOMAINS_PATH}/{domain}/groups`, (call) => ({ groups: domainInPath(call).groups })),
  ],
  isSynchronous: () => false,
  reword: (body) => body,
};
