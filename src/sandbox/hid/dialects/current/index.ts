import type { Forms } from '../../routes/forms.ts';
import { MONITORING_ROLE, ROLES } from '../../state/estate.ts';
import { amended, type Dialect } from '../dialect.ts';
import { withEnvelope } from '../later/envelopes.ts';
import { later } from '../later/index.ts';
import { successorRoutes } from '../march-2016/routes.ts';
import { QUERIES } from './queries.ts';
import { replies } from './replies.ts';
import { requests } from './requests.ts';
import { extendSeed } from './seed.ts';

const forms: Forms = { ...later.forms, roles: [...ROLES, MONITORING_ROLE], requests, replies };

/** The releases of 2018 and after. */
export const current: Dialect = {
  ...later,
  forms,
  routes: amended(successorRoutes(forms, '10.9.3'), QUERIES).map(withEnvelope),
  extendSeed,
};
