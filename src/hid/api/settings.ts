import { z } from 'zod';
import { SECOND } from '../../basics/clock.ts';
import { NOW, secret } from '../blanks.ts';
import { many, one, path, post } from '../endpoint.ts';
import { arrayOf, bytes, flag, id, instant, maybe, text } from '../values.ts';

export const settingsOf = (systemId: string, which: string): string =>
  path`/storage-systems/${systemId}/settings/${which}`;

const commonOf = (systemId: string) =>
  z
    .object({ storageSystemName: text, location: text, contact: text })
    .transform(({ storageSystemName, ...rest }) => ({ systemId, name: storageSystemName, ...rest }));
export type Settings = z.infer<ReturnType<typeof commonOf>>;

export const settingsApi = {
  get: (systemId: string) => one(settingsOf(systemId, 'common'), [], commonOf(systemId)),
  update: ({ systemId, name, contact, location }: Settings) =>
    post(settingsOf(systemId, 'common'), { storageSystemName: name, contact, location }),
};

const clockOf = (systemId: string) =>
  z
    .object({
      time: maybe(instant),
      timeZone: text,
      timezone: text,
      ntp: maybe(z.object({ enabled: maybe(flag), ntpServers: arrayOf(text) })),
    })
    .transform((wire) => ({
      systemId,
      time: wire.time,
      zone: wire.timeZone || wire.timezone,
      ntp: wire.ntp?.enabled ?? false,
      ntpServers: wire.ntp?.ntpServers.filter(Boolean) ?? [],
    }));
export type SystemClock = z.infer<ReturnType<typeof clockOf>>;

const zoneOn = (systemId: string) => z.object({ key: id, display: text }).transform((wire) => ({ systemId, ...wire }));
export type TimeZone = z.infer<ReturnType<typeof zoneOn>>;

export const clockApi = {
  zones: (systemId: string) => many(settingsOf(systemId, 'time-zones'), 'timeZones', zoneOn(systemId)),
  get: (systemId: string) => one(settingsOf(systemId, 'date-time'), [], clockOf(systemId)),
  /** HID wants a time with every update, in epoch seconds. Without one, it is the time of sending. */
  update: ({ systemId, time, zone, ntp, ntpServers }: SystemClock) =>
    post(settingsOf(systemId, 'date-time'), {
      time: time === undefined ? NOW : Math.round(time / SECOND),
      timeZone: zone,
      ntp: { enabled: ntp, ntpServers },
    }),
};

const licenseOn = (systemId: string) =>
  z
    .object({
      productName: id,
      installed: maybe(flag),
      licenseCapacity: maybe(
        z.object({
          permitted: maybe(z.object({ unlimited: maybe(flag), value: maybe(bytes) })),
          usedCapacity: maybe(bytes),
        }),
      ),
    })
    .transform(({ productName, installed = false, licenseCapacity }) => ({
      systemId,
      product: productName,
      installed,
      permitted: licenseCapacity?.permitted?.unlimited ? Infinity : licenseCapacity?.permitted?.value,
      used: licenseCapacity?.usedCapacity,
    }));
export type License = z.infer<ReturnType<typeof licenseOn>>;

export const licenseApi = {
  list: (systemId: string) =>
    many(settingsOf(systemId, 'licenses'), ['licenses', 'licenseSettings'], licenseOn(systemId)),
  install: (systemId: string, secretNames: string[]) =>
    post(settingsOf(systemId, 'licenses'), {
      licenseKeys: secretNames.map((name) => secret(name, { what: 'licence key', to: `system ${systemId}` })),
    }),
};
