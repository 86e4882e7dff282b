import { z } from 'zod';
import { apiPath, defineListRead, postCall } from '../endpoint.ts';
import { arrayOfValidItems, hidIdSchema, hidNumberSchema, undefinedIfInvalid } from '../reply-values.ts';
import { diskTypeSchema } from './disks.ts';

const subTier = z
  .object({ diskType: diskTypeSchema, speed: undefinedIfInvalid(hidNumberSchema) })
  .transform((wire) => ({ type: wire.diskType, speed: wire.speed }));

const tier = z
  .object({ id: hidIdSchema, tier: z.string(), subTiers: arrayOfValidItems(subTier) })
  .transform((wire) => ({ id: wire.id, name: wire.tier, disks: wire.subTiers.length > 0 ? wire.subTiers : undefined }));
export type Tier = z.infer<typeof tier>;

export const tierApi = {
  list: () => defineListRead(apiPath`/templates/tiers`, 'tiers', tier),
  rename: ({ id }: Pick<Tier, 'id'>, tierName: string) => postCall(apiPath`/templates/tiers/${id}`, { tierName }),
};
