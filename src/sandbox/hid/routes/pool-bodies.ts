import { z } from 'zod';
import { invalidFieldError } from '../api/errors.ts';
import { isModelOf2018 } from '../state/array-models.ts';
import { POOL_TYPES, type Pool, type StorageSystem } from '../state/estate.ts';
import { DISK_TYPES } from '../state/hardware-specs.ts';
import type { PoolCapacityRequest } from '../state/pool-templates.ts';
import {
  bytesObjectSchema,
  digitStringSchema,
  hasNoDuplicates,
  labelSchema,
  nonEmptyTextSchema,
  raidLayoutSchema,
} from './fields.ts';
import type { PoolLimitsRequest, ReleaseFormats } from './release-formats.ts';

const limitPercent = z.int().min(1).max(65_534);

/** Null is no limit. */
const subscriptionLimit = z.union(
  [
    z.strictObject({ unlimited: z.literal(true), value: z.null() }).transform(() => null),
    z.strictObject({ unlimited: z.literal(false), value: limitPercent }).transform(({ value }) => value),
  ],
  'it must be unlimited with a null value, or have a value from 1 to 65534',
);

export const poolLabelSchema = labelSchema.min(1);
const poolType = z.enum(POOL_TYPES);
const threshold = z.int().min(1).max(100);
export const parityGroupIdsSchema = z
  .array(nonEmptyTextSchema)
  .refine(hasNoDuplicates, 'a parity group is listed twice');

const limits = z
  .strictObject({ utilizationThreshold1: threshold, utilizationThreshold2: threshold, subscriptionLimit })
  .partial();

export const poolCreationBodySchema = limits.extend({
  label: poolLabelSchema,
  type: poolType,
  parityGroupIds: parityGroupIdsSchema.min(1),
});

export const poolUpdateFieldsSchema = limits.extend({ poolType });

const subTier = ({ raidLevel }: ReleaseFormats['requests']) =>
  z
    .strictObject({
      name: nonEmptyTextSchema,
      capacity: bytesObjectSchema,
      diskType: z.enum(DISK_TYPES),
      speed: z.int().nonnegative(),
      raidLevel,
      raidLayout: raidLayoutSchema,
    })
    .partial()
    .extend({ sizeToUseInBytes: digitStringSchema })
    .refine(
      (item) =>
        item.name !== undefined ||
        ![item.capacity, item.diskType, item.speed, item.raidLevel, item.raidLayout].includes(undefined),
      {
        path: ['name'],
        message: 'it is required, unless capacity, diskType, speed, raidLevel and raidLayout are given',
      },
    )
    .transform(
      (item): PoolCapacityRequest => ({
        bytes: Number(item.sizeToUseInBytes),
        tierName: item.name,
        type: item.diskType,
        speed: item.speed,
        size: item.capacity,
        level: item.raidLevel,
        layout: item.raidLayout,
      }),
    );

const templateThreshold = z.int().min(0).max(100);

export const poolFromTemplateBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  z.strictObject({
    label: poolLabelSchema,
    utilizationThreshold1: templateThreshold,
    utilizationThreshold2: templateThreshold,
    subscriptionLimit: subscriptionLimit.optional(),
    htiPool: z.boolean().optional(),
    poolTemplateSubTiers: z.array(subTier(requests)).min(1),
  });

export const expandFromTemplateBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  poolFromTemplateBodySchemaFor(requests)
    .partial()
    .required({ poolTemplateSubTiers: true })
    .extend({ label: requests.updatedPoolLabel });

type Limits = Pick<Pool, 'thresholds' | 'subscriptionLimit'>;

export function poolLimitsInBody(system: StorageSystem, body: PoolLimitsRequest, otherwise: Limits): Limits {
  if (isModelOf2018(system) && body.subscriptionLimit !== undefined) {
    throw invalidFieldError('subscriptionLimit', `a ${system.model} takes none`);
  }
  const { subscriptionLimit = isModelOf2018(system) ? null : otherwise.subscriptionLimit } = body;
  return {
    thresholds: [
      body.utilizationThreshold1 ?? otherwise.thresholds[0],
      body.utilizationThreshold2 ?? otherwise.thresholds[1],
    ],
    subscriptionLimit,
  };
}

/** The label that a pool has after an update. */
export function poolLabelAfterUpdate(
  { checkLabel, checkUpdate }: ReleaseFormats,
  system: StorageSystem,
  pool: Pool,
  label: string | undefined,
): string {
  if (label === undefined) return pool.label;
  checkUpdate?.({ label }, pool);
  checkLabel?.(system, label, 'label');
  return label;
}
