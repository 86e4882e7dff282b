import { z } from 'zod';
import { post, type Route, read, SYSTEM } from '../api/route.ts';
import { task } from '../jobs/tasks.ts';
import { renameTier } from '../state/tiers.ts';
import { tierBody } from '../wire/pools.ts';
import { text } from './fields.ts';
import { byId } from './lookup.ts';

const TIERS = '/v1/templates/tiers';

const renaming = z.strictObject({
  tierName: text.max(256).regex(/^[^-_]/, 'it cannot start with a dash or an underscore'),
});

export const tierRoutes: Route[] = [
  read(TIERS, ({ estate }) => ({ tiers: estate.tiers.map(tierBody) })),

  post(`${TIERS}/{tier}`, SYSTEM, renaming, ({ estate, param, startJob }, { tierName }) => {
    const tier = byId(estate.tiers, param('tier'), 'Tier');
    return startJob(task(`Rename tier ${tier.name}`, () => renameTier(estate, tier, tierName)));
  }),
];
