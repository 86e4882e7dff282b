import { hostNameOrIpField, ipAddressField, mailAddressField } from '../../../command-kit/fields/addresses.ts';
import { listField, onOffChoiceField, requireMaxLength, wordField } from '../../../command-kit/fields/basic.ts';
import { clearable } from '../../../command-kit/fields/field.ts';
import { secretField } from '../../../command-kit/fields/secret.ts';
import { PLAIN_LIST_SYNTAX } from '../../../command-kit/resources/list-edits.ts';
import { defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineSingleton } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, editableListSetting, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { type NotificationSettings, notificationApi, type SecretSource } from '../../../hid/api/notifications.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { joinAsShortList } from '../../../text/words.ts';

const trapAddresses = ({ traps }: NotificationSettings): string[] => traps.map(({ address }) => address);

const notifications = defineSingleton(
  'notification',
  { noun: 'notifications', of: SYSTEM_KIND, read: notificationApi.get },
  {
    facts: (now) => ({
      SMTP: now.smtp ? 'on' : 'off',
      'Mail server': now.mailServer,
      'SMTP user': now.username,
      From: now.from,
      Recipients: now.recipients.join(', ') || 'none',
      'Trap destinations': trapAddresses(now).join(', ') || 'none',
    }),
    identity: () => ({}),
    next: (key) => [{ label: 'Update', line: `notification update ${key}` }],
  },
);

function keep(held: string, what: string, field: string): SecretSource {
  if (held !== 'withheld') return held === 'none' ? 'none' : 'kept';
  throw new Refusal(`HID does not give back the ${what}, so an update would wipe it. Give it again.`, field);
}

/** A community goes to the destinations that need one or, when none does, to all of them. */
function trapsFor(now: NotificationSettings, addresses: string[], name: string | undefined) {
  if (name && addresses.length === 0) throw new Refusal('There is no trap destination to give it to.', 'community');
  const twice = addresses.find((address) => trapAddresses(now).filter((each) => each === address).length > 1);
  if (twice && !name) throw new Refusal(`${twice} is listed twice, so its community must be given again.`, 'community');

  const held = (address: string) =>
    address === twice ? undefined : now.traps.find((trap) => trap.address === address);
  const needy = addresses.filter((address) => (held(address)?.community ?? 'withheld') === 'withheld');
  return addresses.map((address) => {
    if (name && (needy.length === 0 || needy.includes(address))) return { address, community: { name } };
    const trap = held(address);
    if (!trap) throw new Refusal(`${address} is a new destination, so it needs a community.`, 'community');
    return { address, community: keep(trap.community, `community of ${address}`, 'community') };
  });
}

export const NOTIFICATION_COMMANDS = [
  defineShowCommand(notifications, { summary: 'Show where a system sends its own mail and traps', example: '410395' }),

  defineUpdateCommand(notifications, 'update', {
    summary: 'Change where a system sends its own mail and traps',
    example: '410395 --recipients storage@example.com,oncall@example.com',
    roles: ['storage', 'system'],
    risk: 'guarded',
    settings: {
      smtp: updatableSetting(
        onOffChoiceField({ label: 'SMTP', hint: 'Whether it sends mail at all.' }),
        (now) => now.smtp,
      ),
      mailServer: updatableSetting(
        clearable(hostNameOrIpField({ label: 'Mail server', hint: 'Its name or address.' })),
        (now) => now.mailServer,
      ),
      from: updatableSetting(
        clearable(mailAddressField({ label: 'From', hint: 'The address that its mail comes from.' })),
        (now) => now.from,
      ),
      recipients: editableListSetting(
        PLAIN_LIST_SYNTAX,
        updatableSetting(
          clearable(listField(mailAddressField({ label: 'Recipients', hint: 'Who gets its mail.' }), 32)),
          (now) => now.recipients,
        ),
      ),
      username: updatableSetting(
        clearable(
          wordField(
            { label: 'SMTP user', hint: 'The account on the mail server, if it asks for one.' },
            'name',
            (typed) => requireMaxLength(typed, 255),
          ),
        ),
        (now) => now.username,
      ),
      password: updatableSetting(
        secretField({ label: 'SMTP password', hint: 'The current one is kept otherwise.' }),
        () => undefined,
      ),
      traps: editableListSetting(
        PLAIN_LIST_SYNTAX,
        updatableSetting(
          clearable(listField(ipAddressField({ label: 'Trap destinations', hint: 'Where it sends SNMP traps.' }), 32)),
          trapAddresses,
        ),
      ),
      community: updatableSetting(
        secretField({ label: 'Community', hint: 'For the new destinations or, if none is new, for all of them.' }),
        () => undefined,
      ),
    },
    plan(now, { password, community, traps = trapAddresses(now), ...changed }) {
      const next = { ...now, ...changed };
      if (changed.smtp && !next.mailServer) throw new Refusal('SMTP needs a mail server.', 'mailServer');
      const mailed = (each: NotificationSettings) => (each.smtp ? each.recipients : []);
      const told = [...mailed(next), ...traps];
      const dropped = [...mailed(now), ...trapAddresses(now)].filter((each) => !told.includes(each));
      const held = changed.username === '' ? 'none' : now.password;
      return {
        write: notificationApi.update({
          ...next,
          password: password ? { name: password } : keep(held, 'SMTP password', 'password'),
          traps: trapsFor(now, traps, community),
        }),
        parts:
          dropped.length > 0
            ? [warning(`${joinAsShortList(dropped)} will no longer hear of this system's faults.`)]
            : [],
      };
    },
  }),
];
