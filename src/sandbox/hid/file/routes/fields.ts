import { z } from 'zod';

export const text = (max: number) => z.string().min(1).max(max);

export const address = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

/** For a number that the guide quotes in its example and calls an integer in its table. */
export const quotable = <Value extends number>(schema: z.ZodType<Value>) =>
  z.preprocess((value) => (typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value), schema);

export const driveIds = z
  .array(z.int().nonnegative())
  .min(1)
  .refine((ids) => new Set(ids).size === ids.length, 'a drive is listed twice');

/** The guide's pool examples put the whole list in quotes. */
export const quotableDriveIds = z.preprocess(
  (value) =>
    typeof value === 'string' && /^\[\s*\d+(\s*,\s*\d+)*\s*\]$/.test(value) ? value.match(/\d+/g)?.map(Number) : value,
  driveIds,
);

export const transferCode = z.literal([0, 1, 2]);

export const accessPointFields = {
  fileSystemId: z.string().min(1),
  fileSystemPath: text(255).optional(),
  accessConfiguration: text(5957).optional(),
};
