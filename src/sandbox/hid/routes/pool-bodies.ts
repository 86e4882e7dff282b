import { z } from 'zod';
import { DISK_TYPES } from '../state/disk-and-raid-specs.ts';
import { POOL_TYPES, type Pool } from '../state/estate.ts';
import type { PoolCapacityRequest } from '../state/pool-templates.ts';
import { digitStringSchema, hasNoDuplicates, labelSchema, nonEmptyTextSchema, raidLayoutSchema } from './fields.ts';
import type { ReleaseFormats } from './release-formats.ts';

const limitPercent = z.int().min(1).max(65_534);

/** Null is no limit. */
const subscriptionLimit = z.union(
  [
    z.strictObject({ unlimited: z.literal(true), value: z.null() }).transform(() => null),
    z.strictObject({ unlimited: z.literal(false), value: limitPercent }).transform(({ value }) => value),
  ],
  'it must be unlimited with a null value, or have a value from 1 to 65534',
);

const poolLabel = labelSchema.min(1);
const poolType = z.enum(POOL_TYPES);
const threshold = z.int().min(1).max(100);
export const parityGroupIdsSchema = z
  .array(nonEmptyTextSchema)
  .refine(hasNoDuplicates, 'a parity group is listed twice');

const limits = z
  .strictObject({ utilizationThreshold1: threshold, utilizationThreshold2: threshold, subscriptionLimit })
  .partial();

export const poolCreationBodySchema = limits.extend({
  label: poolLabel,
  type: poolType,
  parityGroupIds: parityGroupIdsSchema.min(1),
});

export const poolUpdateBodySchemaFor = ({ addedParityGroups }: ReleaseFormats['requests']) =>
  limits.extend({ label: poolLabel.optional(), poolType, parityGroupIds: addedParityGroups });

const subTier = ({ raidLevel }: ReleaseFormats['requests']) =>
  z
    .strictObject({
      name: nonEmptyTextSchema,
      capacity: z.strictObject({ bytes: z.int().positive() }).transform(({ bytes }) => bytes),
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
    label: poolLabel,
    utilizationThreshold1: templateThreshold,
    utilizationThreshold2: templateThreshold,
    subscriptionLimit,
    htiPool: z.boolean().optional(),
    poolTemplateSubTiers: z.array(subTier(requests)).min(1),
  });

export const expandFromTemplateBodySchemaFor = (requests: ReleaseFormats['requests']) =>
  poolFromTemplateBodySchemaFor(requests).partial().required({ poolTemplateSubTiers: true });

type Limits = Pick<Pool, 'thresholds' | 'subscriptionLimit'>;

export const poolLimitsInBody = (body: z.infer<typeof limits>, otherwise: Limits): Limits => ({
  thresholds: [
    body.utilizationThreshold1 ?? otherwise.thresholds[0],
    body.utilizationThreshold2 ?? otherwise.thresholds[1],
  ],
  subscriptionLimit: body.subscriptionLimit === undefined ? otherwise.subscriptionLimit : body.subscriptionLimit,
});
