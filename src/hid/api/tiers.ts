import { z } from 'zod';
import { many, path, post } from '../endpoint.ts';
import { arrayOf, id, maybe, number } from '../values.ts';
import { diskType } from './disks.ts';

const subTier = z
  .object({ diskType, speed: maybe(number) })
  .transform((wire) => ({ type: wire.diskType, speed: wire.speed }));

const tier = z
  .object({ id, tier: z.string(), subTiers: arrayOf(subTier) })
  .transform((wire) => ({ id: wire.id, name: wire.tier, disks: wire.subTiers.length > 0 ? wire.subTiers : undefined }));
export type Tier = z.infer<typeof tier>;

export const tierApi = {
  list: () => many(path`/templates/tiers`, 'tiers', tier),
  rename: ({ id }: Pick<Tier, 'id'>, tierName: string) => post(path`/templates/tiers/${id}`, { tierName }),
};
