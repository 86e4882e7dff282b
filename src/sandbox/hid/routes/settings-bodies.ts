import { z } from 'zod';
import { TIME_ZONES } from '../state/settings.ts';
import { ipAddressSchema, nonEmptyTextSchema, snmpCommunitySchema } from './fields.ts';

/** A count this large is a date in milliseconds, and millennia away in seconds. */
const MILLISECONDS_FROM = 1e11;

// The guide's yen sign is how Japanese fonts draw a backslash.
const caption = z
  .string()
  .max(180)
  .regex(/^[^¥\\,/;:*?"<>|&%^]*$/, 'it cannot contain any of \\ , / ; : * ? " < > | & % ^');

export const commonSettingsBodySchema = z.strictObject({
  storageSystemName: caption.min(1),
  contact: caption.default(''),
  location: caption.default(''),
});

export const clockSettingsBodySchema = z.strictObject({
  time: z
    .int()
    .nonnegative()
    .lt(MILLISECONDS_FROM, 'it must be in epoch seconds')
    .transform((time) => time * 1000),
  timeZone: z.string().refine((key) => Object.hasOwn(TIME_ZONES, key), 'it must be the key of a listed time zone'),
  ntp: z
    .strictObject({ enabled: z.boolean(), ntpServers: z.array(nonEmptyTextSchema).default([]) })
    .refine(({ enabled, ntpServers }) => !enabled || ntpServers.length > 0, {
      path: ['ntpServers'],
      message: 'NTP needs a server',
    }),
});

const blank = z.string().default('');

/** Whatever is left out is erased, secrets included. */
export const notificationSettingsBodySchema = z.strictObject({
  email: z.strictObject({ from: blank, mailServer: blank, recipients: z.array(z.string()).default([]) }).prefault({}),
  smtp: z.strictObject({ enabled: z.boolean(), username: blank, password: blank }),
  snmp: z
    .strictObject({
      trapDestinations: z
        .array(z.strictObject({ community: snmpCommunitySchema.default(''), ipAddress: ipAddressSchema.default('') }))
        .default([]),
    })
    .prefault({}),
});

export const licenseKeysBodySchema = z.strictObject({ licenseKeys: z.array(nonEmptyTextSchema).min(1) });
