import type { Dialect } from '../dialect.ts';
import { MARCH_2016_DIALECT } from '../march-2016/index.ts';
import { routesOfSpring2016 } from '../march-2016/routes.ts';
import { withReplyEnvelope } from './envelopes.ts';

/** The release of April 2016. It takes the same bodies as that of March. */
export const APRIL_2016_DIALECT: Dialect = {
  ...MARCH_2016_DIALECT,
  routes: routesOfSpring2016(MARCH_2016_DIALECT.formats, '2.0.0').map(withReplyEnvelope),
};
