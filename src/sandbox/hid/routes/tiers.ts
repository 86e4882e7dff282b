import { z } from 'zod';
import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../api/route.ts';
import { defineSingleStepJob } from '../jobs/single-step-jobs.ts';
import { tierBody } from '../reply-bodies/pools.ts';
import { renameTier } from '../state/tiers.ts';
import { nonEmptyTextSchema } from './fields.ts';
import { requireItemWithId } from './lookup.ts';

const TIERS = '/v1/templates/tiers';

const renaming = z.strictObject({
  tierName: nonEmptyTextSchema.max(256).regex(/^[^-_]/, 'it cannot start with a dash or an underscore'),
});

export const tierRoutes: Route[] = [
  getRoute(TIERS, ({ estate }) => ({ tiers: estate.tiers.map(tierBody) })),

  postRoute(`${TIERS}/{tier}`, SYSTEM_ROLE_ONLY, renaming, ({ estate, param, startJob }, { tierName }) => {
    const tier = requireItemWithId(estate.tiers, param('tier'), 'Tier');
    return startJob(defineSingleStepJob(`Rename tier ${tier.name}`, () => renameTier(estate, tier, tierName)));
  }),
];
