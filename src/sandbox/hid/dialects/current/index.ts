import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { MONITORING_ROLE, ROLES } from '../../state/estate.ts';
import { withReplyEnvelope } from '../april-2016/envelopes.ts';
import { APRIL_2016_DIALECT } from '../april-2016/index.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { CURRENT_SEARCH_AMENDMENTS } from './queries.ts';
import { CURRENT_REPLY_BUILDERS } from './replies.ts';
import { CURRENT_REQUEST_SCHEMAS } from './requests.ts';
import { seedCurrentReleaseExtras } from './seed.ts';

const formats: ReleaseFormats = {
  ...APRIL_2016_DIALECT.formats,
  roles: [...ROLES, MONITORING_ROLE],
  requests: CURRENT_REQUEST_SCHEMAS,
  replies: CURRENT_REPLY_BUILDERS,
};

/** The releases of 2018 and after. */
export const CURRENT_DIALECT: Dialect = {
  ...APRIL_2016_DIALECT,
  formats,
  routes: withAmendedRoutes(successorRoutes(formats, '10.9.3'), CURRENT_SEARCH_AMENDMENTS).map(withReplyEnvelope),
  extendSeed: seedCurrentReleaseExtras,
};
