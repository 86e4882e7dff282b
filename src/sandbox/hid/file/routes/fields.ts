import { z } from 'zod';
import { digits } from '../../routes/fields.ts';

export const text = (max: number) => z.string().min(1).max(max);

export const address = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

/** For a number that the guide's request shows in quotes. */
export const quoted = <Value extends number>(schema: z.ZodType<Value, number>) => digits.transform(Number).pipe(schema);

export const driveIds = z
  .array(z.int().nonnegative())
  .min(1)
  .refine((ids) => new Set(ids).size === ids.length, 'a drive is listed twice');

export const transferCode = z.literal([0, 1, 2]);

export const accessPointFields = {
  fileSystemId: z.string().min(1),
  fileSystemPath: text(255).optional(),
  accessConfiguration: text(5957).optional(),
};
