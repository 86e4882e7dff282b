import type { ReleaseFormats } from '../../routes/release-formats.ts';
import type { Dialect } from '../dialect.ts';
import { routesFromVersion2_2, VERSION_2_2_DIALECT } from '../version-2.2/index.ts';
import { SEARCH_AMENDMENTS_3_0 } from './queries.ts';
import { REPLY_BUILDERS_3_0 } from './replies.ts';
import { REQUEST_SCHEMAS_3_0 } from './requests.ts';
import { seedExtrasOf2018 } from './seed.ts';

const formats: ReleaseFormats = {
  ...VERSION_2_2_DIALECT.formats,
  requests: REQUEST_SCHEMAS_3_0,
  replies: REPLY_BUILDERS_3_0,
};

/** The first release of 2018. */
export const VERSION_3_0_DIALECT: Dialect = {
  ...VERSION_2_2_DIALECT,
  formats,
  routes: routesFromVersion2_2(formats, '3.0.0', SEARCH_AMENDMENTS_3_0),
  extendSeed: seedExtrasOf2018,
};
