import { z } from 'zod';
import { GiB, TiB } from '../state/estate.ts';

export const MAX_LABEL_LENGTH = 32;

export const labelSchema = z
  .string()
  .max(MAX_LABEL_LENGTH, `it can have at most ${MAX_LABEL_LENGTH} characters`)
  .regex(/^[^:,;*?"<>]*$/, 'it cannot contain any of : , ; * ? " < >');

export const digitStringSchema = z.string().regex(/^\d+$/, 'it must be a string of digits');

export const volumeSizeSchema = digitStringSchema
  .transform(Number)
  .refine((bytes) => bytes >= GiB && bytes <= 60 * TiB, 'it must be from 1 GB to 60 TB');

export const bytesObjectSchema = z.strictObject({ bytes: z.int().positive() }).transform(({ bytes }) => bytes);

export const numericIdSchema = z.int().nonnegative();

export const wwpnSchema = z
  .string()
  .regex(/^[0-9a-f]{16}$/i, 'a WWPN is 16 hexadecimal digits')
  .toUpperCase();

export const hasNoDuplicates = (list: unknown[]): boolean => new Set(list).size === list.length;

export const wwpnsSchema = z.array(wwpnSchema).min(1).refine(hasNoDuplicates, 'a WWPN is listed twice');

export const ipAddressSchema = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

export const nonEmptyTextSchema = z.string().min(1, 'it cannot be empty');

export const loginBodySchema = z.strictObject({ username: nonEmptyTextSchema, password: nonEmptyTextSchema });

export const snmpCommunitySchema = nonEmptyTextSchema
  .max(180)
  .regex(/^[^\\,/;:*?"<>|]*$/, 'it cannot contain any of \\ , / ; : * ? " < > |');

export const raidLayoutSchema = z.string().regex(/^\d+D\+\d[DP]$/, 'it must look like 6D+2P');
