import { warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { listOf } from '../../basics/words.ts';
import { type Notifications, notificationApi, type SecretSource } from '../../hid/api/notifications.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import { clearable } from '../fields/field.ts';
import { ipAddress } from '../fields/names.ts';
import { onOrOff, requireLength, several, word } from '../fields/plain.ts';
import { secretName } from '../fields/secret.ts';
import { showCommand } from '../resources/reads.ts';
import { aspect } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { host, mailAddress } from './addresses.ts';

const trapAddresses = ({ traps }: Notifications): string[] => traps.map(({ address }) => address);

const notifications = aspect(
  'notification',
  { noun: 'notifications', of: SYSTEM, read: notificationApi.get },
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
function trapsFor(now: Notifications, addresses: string[], name: string | undefined) {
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
  showCommand(notifications, { summary: 'Show where a system sends its own mail and traps', example: '410395' }),

  updateOf(notifications, 'update', {
    summary: 'Change where a system sends its own mail and traps',
    example: '410395 --recipients storage@example.com,oncall@example.com',
    roles: ['storage', 'system'],
    risk: 'guarded',
    settings: {
      smtp: setting(onOrOff({ label: 'SMTP' }), (now) => now.smtp),
      mailServer: setting(clearable(host({ label: 'Mail server' })), (now) => now.mailServer),
      from: setting(clearable(mailAddress({ label: 'From' })), (now) => now.from),
      recipients: setting(
        clearable(several(mailAddress({ label: 'Recipients', hint: 'The whole list.' }), 32)),
        (now) => now.recipients,
      ),
      username: setting(
        clearable(word({ label: 'SMTP user' }, 'name', (typed) => requireLength(typed, 255))),
        (now) => now.username,
      ),
      password: setting(
        secretName({ label: 'SMTP password', hint: 'The current one is kept otherwise.' }),
        () => undefined,
      ),
      traps: setting(
        clearable(several(ipAddress({ label: 'Trap destinations', hint: 'The whole list.' }), 32)),
        trapAddresses,
      ),
      community: setting(
        secretName({ label: 'Community', hint: 'For the new destinations or, if none is new, for all of them.' }),
        () => undefined,
      ),
    },
    plan(now, { password, community, traps = trapAddresses(now), ...changed }) {
      const next = { ...now, ...changed };
      if (changed.smtp && !next.mailServer) throw new Refusal('SMTP needs a mail server.', 'mailServer');
      const mailed = (each: Notifications) => (each.smtp ? each.recipients : []);
      const told = [...mailed(next), ...traps];
      const dropped = [...mailed(now), ...trapAddresses(now)].filter((each) => !told.includes(each));
      const held = changed.username === '' ? 'none' : now.password;
      return {
        write: notificationApi.update({
          ...next,
          password: password ? { name: password } : keep(held, 'SMTP password', 'password'),
          traps: trapsFor(now, traps, community),
        }),
        parts: dropped.length > 0 ? [warning(`${listOf(dropped)} will no longer hear of this system's faults.`)] : [],
      };
    },
  }),
];
