import { z } from 'zod';
import { defineRecordRead, postCall } from '../endpoint.ts';
import { arrayOfValidItems, hidBooleanSchema, hidTextSchema, undefinedIfInvalid } from '../reply-values.ts';
import { secretHeldByHidPlaceholder, secretPlaceholder } from '../send-time-placeholders.ts';
import { settingsPath } from './settings.ts';

/** All that is kept of a secret in a reply: whether there is one, and whether HID gave it or hid it. */
const presence = undefinedIfInvalid(z.string()).transform((value) =>
  value === '' ? 'none' : value === undefined || /^[*•]+$/.test(value) ? 'withheld' : 'given',
);

const notificationsFields = z.object({
  email: undefinedIfInvalid(
    z.object({ from: hidTextSchema, mailServer: hidTextSchema, recipients: arrayOfValidItems(hidTextSchema) }),
  ),
  smtp: undefinedIfInvalid(
    z.object({ enabled: undefinedIfInvalid(hidBooleanSchema), username: hidTextSchema, password: presence }),
  ),
  snmp: undefinedIfInvalid(
    z.object({ trapDestinations: arrayOfValidItems(z.object({ ipAddress: hidTextSchema, community: presence })) }),
  ),
});

const notificationsOf = (systemId: string) =>
  notificationsFields.transform(({ email, smtp, snmp }) => ({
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
export type NotificationSettings = z.infer<ReturnType<typeof notificationsOf>>;

/** Where a secret in an update comes from. */
export type SecretSource = { name: string } | 'kept' | 'none';

export interface NotificationSettingsUpdate extends Omit<NotificationSettings, 'password' | 'traps'> {
  password: SecretSource;
  traps: { address: string; community: SecretSource }[];
}

/** HID takes the whole of the settings each time, so the secrets that are to stay must be sent back. */
function update({
  systemId,
  from,
  mailServer,
  recipients,
  smtp,
  username,
  password,
  traps,
}: NotificationSettingsUpdate) {
  const path = settingsPath(systemId, 'alert-notifications');
  const blank = (source: SecretSource, ...[key, steps, addressed]: Pointer) =>
    source === 'none'
      ? ''
      : source === 'kept'
        ? secretHeldByHidPlaceholder(path, key, steps, addressed)
        : secretPlaceholder(source.name, addressed);
  return postCall(path, {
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

type Pointer = Parameters<typeof secretHeldByHidPlaceholder> extends [string, ...infer Rest] ? Rest : never;

export const notificationApi = {
  get: (systemId: string) =>
    defineRecordRead(settingsPath(systemId, 'alert-notifications'), [], notificationsOf(systemId)),
  update,
};
