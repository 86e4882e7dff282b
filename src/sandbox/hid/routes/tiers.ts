import { z } from 'zod';
import { getRoute, postRoute, type Route, SYSTEM_ROLE_ONLY } from '../api/route.ts';
import { singleStepJob } from '../jobs/single-step-jobs.ts';
import { renameTier } from '../state/tiers.ts';
import { tierBody } from '../wire/pools.ts';
import { filledTextSchema } from './fields.ts';
import { byId } from './lookup.ts';

const TIERS = '/v1/templates/tiers';

const renaming = z.strictObject({
  tierName: filledTextSchema.max(256).regex(/^[^-_]/, 'it cannot start with a dash or an underscore'),
});

export const tierRoutes: Route[] = [
  getRoute(TIERS, ({ estate }) => ({ tiers: estate.tiers.map(tierBody) })),

  postRoute(`${TIERS}/{tier}`, SYSTEM_ROLE_ONLY, renaming, ({ estate, param, startJob }, { tierName }) => {
    const tier = byId(estate.tiers, param('tier'), 'Tier');
    return startJob(singleStepJob(`Rename tier ${tier.name}`, () => renameTier(estate, tier, tierName)));
  }),
];
