import { z } from 'zod';
import { GiB, TiB } from '../state/estate.ts';

export const MAX_LABEL_LENGTH = 32;

export const label = z
  .string()
  .max(MAX_LABEL_LENGTH, `it can have at most ${MAX_LABEL_LENGTH} characters`)
  .regex(/^[^:,;*?"<>]*$/, 'it cannot contain any of : , ; * ? " < >');

export const digits = z.string().regex(/^\d+$/, 'it must be a string of digits');

export const volumeSize = digits
  .transform(Number)
  .refine((bytes) => bytes >= GiB && bytes <= 60 * TiB, 'it must be from 1 GB to 60 TB');

export const numericId = z.int().nonnegative();

export const wwpns = z
  .array(
    z
      .string()
      .regex(/^[0-9a-f]{16}$/i, 'a WWPN is 16 hexadecimal digits')
      .toUpperCase(),
  )
  .refine((list) => new Set(list).size === list.length, 'a WWPN is listed twice');
