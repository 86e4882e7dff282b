import { invalidFieldError } from '../../api/errors.ts';
import { getRoute, type Route } from '../../api/route.ts';
import { DOMAINS_PATH, requireDomainInPath } from '../../routes/domains.ts';
import { commonRoutes } from '../../routes/index.ts';
import { initializeParityGroupRoute, PARITY_GROUPS_PATH } from '../../routes/parity-groups.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { withAmendedRoutes } from '../dialect.ts';
import { withStartDateFilter } from './jobs.ts';
import { successorServerRoutes } from './servers.ts';

const groupsRoute: Route = {
  ...getRoute(`${DOMAINS_PATH}/{domain}/groups`, (call) => {
    const filter = call.query.get('filter')?.toLowerCase();
    if (filter === undefined) throw invalidFieldError('filter', 'it is required, and is empty for every group');
    return { groups: requireDomainInPath(call).groups.filter((name) => name.toLowerCase().includes(filter)) };
  }),
  parameters: ['filter'],
};

/** What every successor offers, before it adds its own queries and paging. */
export const successorRoutes = (formats: ReleaseFormats, version: string): Route[] => [
  ...withAmendedRoutes(commonRoutes(formats), { 'GET /v1/jobs': withStartDateFilter }),
  ...successorServerRoutes(formats),
  initializeParityGroupRoute(`${PARITY_GROUPS_PATH}/{parityGroup}/initialize`),
  groupsRoute,
  getRoute('/v1/product-version', () => ({ productVersionInfo: version })),
];
