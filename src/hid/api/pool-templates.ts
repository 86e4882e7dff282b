import { z } from 'zod';
import { apiPath, defineRecordRead, type HidListResult, postCall } from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBytesSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';
import { diskTypeSchema } from './disks.ts';
import { raidLevelToSend } from './parity-groups.ts';
import { type PoolLabelAndLimits, poolLabelAndLimitsRequestBody, subscriptionLimitSchema } from './pools.ts';

const subTier = z.object({
  availableSizesInBytes: arrayOfValidItems(hidBytesSchema),
  diskType: diskTypeSchema,
  speed: undefinedIfInvalid(hidNumberSchema),
  capacity: undefinedIfInvalid(hidBytesSchema),
  raidLevel: hidTextSchema,
  raidLayout: hidTextSchema,
});

const template = z.object({
  label: hidTextSchema,
  utilizationThreshold1: undefinedIfInvalid(hidNumberSchema),
  utilizationThreshold2: undefinedIfInvalid(hidNumberSchema),
  subscriptionLimit: subscriptionLimitSchema,
  tiers: z.preprocess(
    (wire) => wire ?? [],
    z.array(z.object({ name: hidTextSchema, templateSubTiers: arrayOfValidItems(subTier) })),
  ),
});

const optionsIn = (wire: z.infer<typeof template>, systemId: string, poolId: string | undefined) =>
  wire.tiers.flatMap(({ name, templateSubTiers }) =>
    templateSubTiers.flatMap((each) =>
      each.availableSizesInBytes.map((size) => ({
        systemId,
        /** The pool that it would be added to. Undefined for a new one. */
        pool: poolId === undefined ? undefined : { id: poolId, label: wire.label },
        tier: name,
        size,
        disk: { type: each.diskType, speed: each.speed, capacity: each.capacity },
        level: each.raidLevel,
        layout: each.raidLayout,
        suggested: {
          warningThreshold: wire.utilizationThreshold1,
          criticalThreshold: wire.utilizationThreshold2,
          subscriptionLimit: wire.subscriptionLimit,
        },
      })),
    ),
  );
/** One size that HID's template can make from the free parity groups of one kind. */
export type PoolSizeOption = ReturnType<typeof optionsIn>[number];

const pathOf = (systemId: string, poolId?: string): string =>
  poolId === undefined
    ? apiPath`/storage-systems/${systemId}/templates/pool`
    : apiPath`/storage-systems/${systemId}/templates/pool/${poolId}`;

export const poolTemplateApi = {
  options: (systemId: string, poolId?: string) =>
    defineRecordRead(
      pathOf(systemId, poolId),
      [],
      template.transform(
        (wire): HidListResult<PoolSizeOption> => ({ rows: optionsIn(wire, systemId, poolId), unreadable: [] }),
      ),
    ),
  /** Creates a pool or, given an id, expands that one. */
  apply: (pool: PoolLabelAndLimits & { systemId: string; id?: string; type: string }, options: PoolSizeOption[]) =>
    postCall(pathOf(pool.systemId, pool.id), {
      ...poolLabelAndLimitsRequestBody(pool),
      htiPool: pool.type === 'HTI',
      // The guide takes either a tier's name or its disks. A tier can hold several kinds, so only the disks are exact.
      poolTemplateSubTiers: options.map(({ tier, size, disk, level, layout }) => ({
        sizeToUseInBytes: String(size),
        ...(disk.type && disk.capacity !== undefined && level && layout
          ? {
              diskType: disk.type,
              speed: disk.speed ?? 0,
              capacity: { bytes: disk.capacity },
              raidLevel: raidLevelToSend(level),
              raidLayout: layout,
            }
          : { name: tier }),
      })),
    }),
};
