import { z } from 'zod';
import { many, path, post } from '../endpoint.ts';
import { id } from '../values.ts';

const tier = z.object({ id, tier: z.string() }).transform((wire) => ({ id: wire.id, name: wire.tier }));
export type Tier = z.infer<typeof tier>;

export const tierApi = {
  list: () => many(path`/templates/tiers`, 'tiers', tier),
  rename: ({ id }: Tier, tierName: string) => post(path`/templates/tiers/${id}`, { tierName }),
};
