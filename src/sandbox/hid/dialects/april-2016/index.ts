import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { MARCH_2016_DIALECT } from '../march-2016/index.ts';
import { SEARCH_AMENDMENTS_2016 } from '../march-2016/queries.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { withReplyEnvelope } from './envelopes.ts';

/** The release of April 2016. It takes the same bodies as that of March. */
export const APRIL_2016_DIALECT: Dialect = {
  ...MARCH_2016_DIALECT,
  routes: withAmendedRoutes(successorRoutes(MARCH_2016_DIALECT.formats, '2.0.0'), SEARCH_AMENDMENTS_2016).map(
    withReplyEnvelope,
  ),
};
