import { z } from 'zod';

export const text = (max: number) => z.string().min(1).max(max);

export const address = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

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
