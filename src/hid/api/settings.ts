import { z } from 'zod';
import { SECOND } from '../../runtime/clock.ts';
import { apiPath, defineListRead, defineRecordRead, postCall } from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidBytesSchema,
  hidIdSchema,
  hidTextSchema,
  hidTimestampSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';
import { CURRENT_TIME_PLACEHOLDER, secretPlaceholder } from '../send-time-placeholders.ts';

export const settingsPath = (systemId: string, which: string): string =>
  apiPath`/storage-systems/${systemId}/settings/${which}`;

const commonFields = z.object({ storageSystemName: hidTextSchema, location: hidTextSchema, contact: hidTextSchema });

const commonOf = (systemId: string) =>
  commonFields.transform(({ storageSystemName, ...rest }) => ({ systemId, name: storageSystemName, ...rest }));
export type SystemSettings = z.infer<ReturnType<typeof commonOf>>;

export const settingsApi = {
  get: (systemId: string) => defineRecordRead(settingsPath(systemId, 'common'), [], commonOf(systemId)),
  update: ({ systemId, name, contact, location }: SystemSettings) =>
    postCall(settingsPath(systemId, 'common'), { storageSystemName: name, contact, location }),
};

const clockFields = z.object({
  time: undefinedIfInvalid(hidTimestampSchema),
  timeZone: hidTextSchema,
  timezone: hidTextSchema,
  ntp: undefinedIfInvalid(
    z.object({ enabled: undefinedIfInvalid(hidBooleanSchema), ntpServers: arrayOfValidItems(hidTextSchema) }),
  ),
});

const clockOf = (systemId: string) =>
  clockFields.transform((wire) => ({
    systemId,
    time: wire.time,
    zone: wire.timeZone || wire.timezone,
    ntp: wire.ntp?.enabled ?? false,
    ntpServers: wire.ntp?.ntpServers.filter(Boolean) ?? [],
  }));
export type SystemClock = z.infer<ReturnType<typeof clockOf>>;

const zoneFields = z.object({ key: hidIdSchema, display: hidTextSchema });

const zoneOn = (systemId: string) => zoneFields.transform((wire) => ({ systemId, ...wire }));
export type TimeZone = z.infer<ReturnType<typeof zoneOn>>;

export const clockApi = {
  zones: (systemId: string) => defineListRead(settingsPath(systemId, 'time-zones'), 'timeZones', zoneOn(systemId)),
  get: (systemId: string) => defineRecordRead(settingsPath(systemId, 'date-time'), [], clockOf(systemId)),
  /** HID wants a time with every update, in epoch seconds. Without one, it is the time of sending. */
  update: ({ systemId, time, zone, ntp, ntpServers }: SystemClock) =>
    postCall(settingsPath(systemId, 'date-time'), {
      time: time === undefined ? CURRENT_TIME_PLACEHOLDER : Math.round(time / SECOND),
      timeZone: zone,
      ntp: { enabled: ntp, ntpServers },
    }),
};

const licenseFields = z.object({
  productName: hidIdSchema,
  installed: undefinedIfInvalid(hidBooleanSchema),
  licenseCapacity: undefinedIfInvalid(
    z.object({
      permitted: undefinedIfInvalid(
        z.object({ unlimited: undefinedIfInvalid(hidBooleanSchema), value: undefinedIfInvalid(hidBytesSchema) }),
      ),
      usedCapacity: undefinedIfInvalid(hidBytesSchema),
    }),
  ),
});

const licenseOn = (systemId: string) =>
  licenseFields.transform(({ productName, installed = false, licenseCapacity }) => ({
    systemId,
    product: productName,
    installed,
    permitted: licenseCapacity?.permitted?.unlimited ? Infinity : licenseCapacity?.permitted?.value,
    used: licenseCapacity?.usedCapacity,
  }));
export type License = z.infer<ReturnType<typeof licenseOn>>;

export const licenseApi = {
  list: (systemId: string) =>
    defineListRead(settingsPath(systemId, 'licenses'), ['licenses', 'licenseSettings'], licenseOn(systemId)),
  install: (systemId: string, secretNames: string[]) =>
    postCall(settingsPath(systemId, 'licenses'), {
      licenseKeys: secretNames.map((name) =>
        secretPlaceholder(name, { what: 'licence key', to: `system ${systemId}` }),
      ),
    }),
};
