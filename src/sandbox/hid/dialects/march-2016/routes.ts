import { invalid } from '../../api/errors.ts';
import { type Route, read } from '../../api/route.ts';
import { DOMAINS, domainIn } from '../../routes/domains.ts';
import type { Forms } from '../../routes/forms.ts';
import { commonRoutes } from '../../routes/index.ts';
import { GROUPS, initializationRoute } from '../../routes/parity-groups.ts';
import { amended } from '../dialect.ts';
import { byStartDate } from './jobs.ts';
import { successorServerRoutes } from './servers.ts';

const groupsRoute: Route = {
  ...read(`${DOMAINS}/{domain}/groups`, (call) => {
    const filter = call.query.get('filter')?.toLowerCase();
    if (filter === undefined) throw invalid('filter', 'it is required, and is empty for every group');
    return { groups: domainIn(call).groups.filter((name) => name.toLowerCase().includes(filter)) };
  }),
  parameters: ['filter'],
};

/** What every successor offers, before it adds its own queries and paging. */
export const successorRoutes = (forms: Forms, version: string): Route[] => [
  ...amended(commonRoutes(forms), { 'GET /v1/jobs': byStartDate }),
  ...successorServerRoutes(forms),
  initializationRoute(`${GROUPS}/{parityGroup}/initialize`),
  groupsRoute,
  read('/v1/product-version', () => ({ productVersionInfo: version })),
];
