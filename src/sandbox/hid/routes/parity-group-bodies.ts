import { type ZodType, z } from 'zod';
import { DISK_TYPES } from '../state/hardware-specs.ts';
import type { ParityGroupRequest } from '../state/parity-templates.ts';
import { digitStringSchema, hasNoDuplicates, raidLayoutSchema } from './fields.ts';

export const diskIdsSchema = z.array(digitStringSchema).min(1).refine(hasNoDuplicates, 'a disk is listed twice');

export function parityTemplateItemsSchemaFor(
  raidLevel: ZodType<string>,
  size: ZodType<number>,
): ZodType<ParityGroupRequest[]> {
  const item = z.strictObject({
    diskType: z.enum(DISK_TYPES),
    speed: z.int().nonnegative(),
    size,
    numberOfParityGroups: z.int().positive(),
    raidLevel: raidLevel.optional(),
    raidLayout: raidLayoutSchema.optional(),
  });
  const order = item.transform((wanted) => ({
    spec: { type: wanted.diskType, speed: wanted.speed, size: wanted.size },
    count: wanted.numberOfParityGroups,
    level: wanted.raidLevel,
    layout: wanted.raidLayout,
  }));
  return z.array(order).min(1);
}
