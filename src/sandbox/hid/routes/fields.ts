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

/** For a field that the guide shows as a number in one place and as text in another. */
export const numberOrDigits = z.union([z.int().nonnegative(), digits.transform(Number)], 'it must be a whole number');

export const ipAddress = z.union([z.ipv4(), z.ipv6()], 'it must be an IP address');

export const text = z.string().min(1, 'it cannot be empty');

export const login = z.strictObject({ username: text, password: text });

export const community = text.max(180).regex(/^[^\\,/;:*?"<>|]*$/, 'it cannot contain any of \\ , / ; : * ? " < > |');

/** The guide writes both `RAID 5` and `RAID5`. */
export const raidLevel = z
  .string()
  .regex(/^RAID ?[056]$/, 'it must be RAID 0, RAID 5 or RAID 6')
  .transform((level) => level.replace(' ', ''));

/** The guide leaves the P off `6D+2P`. */
export const raidLayout = z
  .string()
  .regex(/^\d+D\+\d[DP]?$/, 'it must look like 6D+2P')
  .transform((layout) => layout.replace(/\d$/, '$&P'));
