import { z } from 'zod';

export const boundedTextSchemaFor = (max: number) => z.string().min(1).max(max);

export const addressSchema = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

export const driveIdsSchema = z
  .array(z.int().nonnegative())
  .min(1)
  .refine((ids) => new Set(ids).size === ids.length, 'a drive is listed twice');

export const replicationTransferCodeSchema = z.literal([0, 1, 2]);

export const shareOrExportFields = {
  fileSystemId: z.string().min(1),
  fileSystemPath: boundedTextSchemaFor(255).optional(),
  accessConfiguration: boundedTextSchemaFor(5957).optional(),
};
