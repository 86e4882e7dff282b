import type { ReleaseFormats } from '../../routes/release-formats.ts';
import { ROLES } from '../../state/estate.ts';
import { checkNotReplicated } from '../../state/protection.ts';
import { type Dialect, withAmendedRoutes } from '../dialect.ts';
import { QUERIES_2016 } from './queries.ts';
import { replies } from './replies.ts';
import { requests } from './requests.ts';
import { successorRoutes } from './routes.ts';
import { withSuccessorSpellings } from './spellings.ts';

const formats: ReleaseFormats = {
  roles: ROLES,
  requests,
  replies,
  checksPoolType: true,
  checkVolumeChange: checkNotReplicated,
};

/** HID's first successor, and the base of the others. Its tokens and lists still look like HID's. */
export const march2016: Dialect = {
  formats,
  routes: withAmendedRoutes(successorRoutes(formats, '1.1.0'), QUERIES_2016),
  isSynchronous: () => false,
  reword: withSuccessorSpellings,
};
