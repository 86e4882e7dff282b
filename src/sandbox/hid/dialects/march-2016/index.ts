import type { Forms } from '../../routes/forms.ts';
import { ROLES } from '../../state/estate.ts';
import { checkNotReplicated } from '../../state/protection.ts';
import { amended, type Dialect } from '../dialect.ts';
import { QUERIES_2016 } from './queries.ts';
import { replies } from './replies.ts';
import { requests } from './requests.ts';
import { successorRoutes } from './routes.ts';
import { reword } from './words.ts';

const forms: Forms = { roles: ROLES, requests, replies, checksPoolType: true, checkVolumeChange: checkNotReplicated };

/** HID's first successor, and the base of the others. Its tokens and lists still look like HID's. */
export const march2016: Dialect = {
  forms,
  routes: amended(successorRoutes(forms, '1.1.0'), QUERIES_2016),
  isSynchronous: () => false,
  reword,
};
