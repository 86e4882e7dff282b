import { z } from 'zod';
import { POOL_TYPES, type Pool } from '../state/estate.ts';
import { DISK_TYPES } from '../state/media.ts';
import type { Choice } from '../state/pool-templates.ts';
import { digits, label, numberOrDigits, raidLayout, raidLevel, text } from './fields.ts';

const limitPercent = z.int().min(1).max(65_534);

/** The examples show an object where the tables say a plain value. Null is no limit. */
const subscriptionLimit = z.union(
  [
    z.strictObject({ unlimited: z.literal(true), value: z.int().nullish() }).transform(() => null),
    z.strictObject({ unlimited: z.literal(false), value: limitPercent }).transform(({ value }) => value),
    numberOrDigits.pipe(limitPercent),
  ],
  'it must be unlimited, or have a value from 1 to 65534',
);

const poolLabel = label.min(1);
const poolType = z.enum(POOL_TYPES);
const threshold = z.int().min(1).max(100);
const parityGroupIds = z
  .array(text)
  .refine((ids) => new Set(ids).size === ids.length, 'a parity group is listed twice');

const limits = z
  .strictObject({ utilizationThreshold1: threshold, utilizationThreshold2: threshold, subscriptionLimit })
  .partial();

export const poolCreation = limits.extend({ label: poolLabel, type: poolType, parityGroupIds: parityGroupIds.min(1) });

/** The example names the type `poolType`. The table requires that and `type` too, so either will do. */
export const poolUpdate = limits
  .extend({ label: poolLabel.optional(), poolType: poolType.optional(), type: poolType.optional(), parityGroupIds })
  .refine((body) => (body.poolType ?? body.type) !== undefined, { path: ['poolType'], message: 'it is required' });

const subTier = z
  .strictObject({
    name: text,
    capacity: z.union([
      z.strictObject({ bytes: numberOrDigits }).transform(({ bytes }) => bytes),
      digits.transform(Number),
    ]),
    diskType: z.enum(DISK_TYPES),
    speed: numberOrDigits,
    raidLevel,
    raidLayout,
  })
  .partial()
  .extend({ sizeToUseInBytes: digits })
  .refine(
    (item) =>
      item.name !== undefined ||
      ![item.capacity, item.diskType, item.speed, item.raidLevel, item.raidLayout].includes(undefined),
    { path: ['name'], message: 'it is required, unless capacity, diskType, speed, raidLevel and raidLayout are given' },
  )
  .transform(
    (item): Choice => ({
      bytes: Number(item.sizeToUseInBytes),
      tierName: item.name,
      type: item.diskType,
      speed: item.speed,
      size: item.capacity,
      level: item.raidLevel,
      layout: item.raidLayout,
    }),
  );

const templateThreshold = numberOrDigits.pipe(z.int().max(100));

export const templateCreation = z.strictObject({
  label: poolLabel,
  utilizationThreshold1: templateThreshold,
  utilizationThreshold2: templateThreshold,
  subscriptionLimit,
  htiPool: z.boolean().optional(),
  poolTemplateSubTiers: z.array(subTier).min(1),
});

export const templateExpansion = templateCreation.partial().required({ poolTemplateSubTiers: true });

type Limits = Pick<Pool, 'thresholds' | 'subscriptionLimit'>;

export const limitsIn = (body: z.infer<typeof limits>, otherwise: Limits): Limits => ({
  thresholds: [
    body.utilizationThreshold1 ?? otherwise.thresholds[0],
    body.utilizationThreshold2 ?? otherwise.thresholds[1],
  ],
  subscriptionLimit: body.subscriptionLimit === undefined ? otherwise.subscriptionLimit : body.subscriptionLimit,
});
