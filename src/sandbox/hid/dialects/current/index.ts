import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { MONITORING_ROLE, ROLES } from '../../state/estate.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { withEnvelope } from '../later/envelopes.ts';
import { later } from '../later/index.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { QUERIES } from './queries.ts';
import { replies } from './replies.ts';
import { requests } from './requests.ts';
import { extendSeed } from './seed.ts';

const formats: ReleaseFormats = { ...later.formats, roles: [...ROLES, MONITORING_ROLE], requests, replies };

/** The releases of 2018 and after. */
export const current: Dialect = {
  ...later,
  formats,
  routes: withAmendedRoutes(successorRoutes(formats, '10.9.3'), QUERIES).map(withEnvelope),
  extendSeed,
};
