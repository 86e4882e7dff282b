import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { ROLES } from '../../state/estate.ts';
import { requireNotReplicated } from '../../state/protection.ts';
import type { Dialect } from '../dialect.ts';
import { requireOnlyChangedFields, requirePlainLabel, requireSnapshotGroup, tierNameOrHdt } from './checks.ts';
import { REPLY_BUILDERS_2016 } from './replies.ts';
import { REQUEST_SCHEMAS_2016 } from './requests.ts';
import { routesOfSpring2016 } from './routes.ts';
import { withSuccessorSpellings } from './spellings.ts';

const formats: ReleaseFormats = {
  roles: ROLES,
  requests: REQUEST_SCHEMAS_2016,
  replies: REPLY_BUILDERS_2016,
  poolTypeOf: tierNameOrHdt,
  checkLabel: requirePlainLabel,
  checkUpdate: requireOnlyChangedFields,
  checkGroupToJoin: requireSnapshotGroup,
  checkVolumeChange: requireNotReplicated,
};

/** HID's first successor, and the base of the others. Its tokens and lists still look like HID's. */
export const MARCH_2016_DIALECT: Dialect = {
  formats,
  routes: routesOfSpring2016(formats, '1.1.0'),
  isSynchronous: () => false,
  reword: withSuccessorSpellings,
};
