import { z } from 'zod';
import { kept, secret } from '../blanks.ts';
import { one, post } from '../endpoint.ts';
import { arrayOf, flag, maybe, text } from '../values.ts';
import { settingsOf } from './settings.ts';

/** All that is kept of a secret in a reply: whether there is one, and whether HID gave it or hid it. */
const presence = maybe(z.string()).transform((value) =>
  value === '' ? 'none' : value === undefined || /^[*•]+$/.test(value) ? 'withheld' : 'given',
);

const notificationsOf = (systemId: string) =>
  z
    .object({
      email: maybe(z.object({ from: text, mailServer: text, recipients: arrayOf(text) })),
      smtp: maybe(z.object({ enabled: maybe(flag), username: text, password: presence })),
      snmp: maybe(z.object({ trapDestinations: arrayOf(z.object({ ipAddress: text, community: presence })) })),
    })
    .transform(({ email, smtp, snmp }) => ({
      systemId,
      from: email?.from ?? '',
      mailServer: email?.mailServer ?? '',
      recipients: (email?.recipients ?? []).flatMap((each) => each.split(/[\s,]+/)).filter(Boolean),
      smtp: smtp?.enabled ?? false,
      username: smtp?.username ?? '',
      password: smtp && (smtp.username || smtp.password === 'given') ? smtp.password : 'none',
      traps: (snmp?.trapDestinations ?? [])
        .filter(({ ipAddress }) => ipAddress)
        .map(({ ipAddress, community }) => ({ address: ipAddress, community })),
    }));
export type Notifications = z.infer<ReturnType<typeof notificationsOf>>;

/** Where a secret in an update comes from. */
export type SecretSource = { name: string } | 'kept' | 'none';

export interface NewNotifications extends Omit<Notifications, 'password' | 'traps'> {
  password: SecretSource;
  traps: { address: string; community: SecretSource }[];
}

/** HID takes the whole of the settings each time, so the secrets that are to stay must be sent back. */
function update({ systemId, from, mailServer, recipients, smtp, username, password, traps }: NewNotifications) {
  const path = settingsOf(systemId, 'alert-notifications');
  const blank = (source: SecretSource, ...[key, steps, addressed]: Pointer) =>
    source === 'none' ? '' : source === 'kept' ? kept(path, key, steps, addressed) : secret(source.name, addressed);
  return post(path, {
    email: { from, mailServer, recipients },
    smtp: {
      enabled: smtp,
      username,
      password: blank(password, 'smtp', ['password'], {
        what: 'SMTP password',
        to: mailServer || `system ${systemId}`,
      }),
    },
    snmp: {
      trapDestinations: traps.map(({ address, community }) => ({
        ipAddress: address,
        community: blank(community, 'snmp', ['trapDestinations', { ipAddress: address }, 'community'], {
          what: 'community string',
          to: address,
        }),
      })),
    },
  });
}

type Pointer = Parameters<typeof kept> extends [string, ...infer Rest] ? Rest : never;

export const notificationApi = {
  get: (systemId: string) => one(settingsOf(systemId, 'alert-notifications'), [], notificationsOf(systemId)),
  update,
};
