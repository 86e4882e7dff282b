import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { march2016 } from '../march-2016/index.ts';
import { QUERIES_2016 } from '../march-2016/queries.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { withEnvelope } from './envelopes.ts';

/** The release of April 2016. It takes the same bodies as that of March. */
export const later: Dialect = {
  ...march2016,
  routes: withAmendedRoutes(successorRoutes(march2016.formats, '2.0.0'), QUERIES_2016).map(withEnvelope),
};
