import type { Route } from '../../api/route.ts';
import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { withReplyEnvelope } from '../april-2016/envelopes.ts';
import { APRIL_2016_DIALECT } from '../april-2016/index.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { SEARCH_AMENDMENTS_2016 } from '../march-2016/queries.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { REPLY_BUILDERS_2_2 } from './replies.ts';
import { REQUEST_SCHEMAS_2_2 } from './requests.ts';
import { UPDATE_WWPNS_ROUTE } from './update-wwpns.ts';

export const routesFromVersion2_2 = (
  formats: ReleaseFormats,
  version: string,
  searches: Record<string, (route: Route) => Route>,
): Route[] =>
  withAmendedRoutes([...successorRoutes(formats, version, 'SNAP'), UPDATE_WWPNS_ROUTE], searches).map(
    withReplyEnvelope,
  );

const formats: ReleaseFormats = {
  ...APRIL_2016_DIALECT.formats,
  requests: REQUEST_SCHEMAS_2_2,
  replies: REPLY_BUILDERS_2_2,
};

/** The release of April 2017, with all that came in the second half of 2016. */
export const VERSION_2_2_DIALECT: Dialect = {
  ...APRIL_2016_DIALECT,
  formats,
  routes: routesFromVersion2_2(formats, '2.2.0', SEARCH_AMENDMENTS_2016),
};
