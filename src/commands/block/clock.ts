import { paragraph } from '../../basics/document.ts';
import { parseMoment } from '../../basics/moments.ts';
import { Refusal } from '../../basics/refusal.ts';
import { say, time, utc } from '../../basics/text.ts';
import { sameWord } from '../../basics/words.ts';
import { clockApi, type SystemClock, type TimeZone } from '../../hid/api/settings.ts';
import { TIME_ZONE } from '../../inventory/block-kinds.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import type { Scope } from '../context.ts';
import { alsoCalled, clearable, type Field } from '../fields/field.ts';
import { onOrOff, phrase, several } from '../fields/plain.ts';
import { nameFrom } from '../fields/references.ts';
import { LIST_FIELDS, listing } from '../listing.ts';
import { showCommand } from '../resources/reads.ts';
import { aspect } from '../resources/resource.ts';
import { setting, updateOf } from '../resources/updates.ts';
import { host } from './addresses.ts';

const clock = aspect(
  'clock',
  { noun: 'clock', of: SYSTEM, read: clockApi.get },
  {
    facts: (now) => ({
      Time: now.time === undefined ? undefined : say`${time(now.time)}`,
      'Time zone': now.zone,
      NTP: now.ntp ? 'on' : 'off',
      'NTP servers': now.ntpServers.join(', '),
    }),
    identity: () => ({}),
    next: (key) => [
      { label: 'Update', line: `clock update ${key}` },
      { label: 'Time zones', line: `clock zones ${key}` },
    ],
  },
);

/** Systems mostly know the same zones, so each is given once. */
const zonesIn = async ({ finder }: Scope): Promise<TimeZone[]> => [
  ...new Map((await finder.all(TIME_ZONE)).map((zone) => [zone.key, zone])).values(),
];

const zone = nameFrom({ label: 'Time zone' }, 'time zone', async (scope) =>
  (await zonesIn(scope)).map(({ key, display }) => ({ label: key, detail: display })),
);

const newTime: Field<number | 'now'> = {
  ...phrase({ label: 'Time', hint: '"now" is the moment of sending. Only without NTP.', example: 'now' }, 100),
  metavar: 'now|time',
  read(words, { clock, timeZone }) {
    const typed = words.join(' ');
    return sameWord(typed, 'now') ? 'now' : parseMoment(typed, { now: clock.now(), timeZone, looking: 'ahead' });
  },
  chosen: (at) => [{ value: at === 'now' ? at : new Date(at).toISOString(), label: '' }],
};

export const CLOCK_COMMANDS = [
  showCommand(clock, { summary: "Show a system's time, time zone and NTP servers", example: '410395' }),

  read({
    name: 'clock zones',
    summary: 'List the time zones that a system knows',
    example: '410395 --match europe',
    fields: { ...clock.fields, ...LIST_FIELDS },
    read: async (values, scope) =>
      listing<TimeZone>(values, {
        noun: 'time zone',
        items: await zonesIn(scope),
        columns: { Zone: ({ key }) => key, Description: ({ display }) => display },
      }),
  }),

  updateOf(clock, 'update', {
    summary: "Set a system's time, time zone or NTP servers",
    example: '410395 --ntp on --ntp-servers 192.0.2.123',
    roles: ['storage', 'system'],
    risk: 'change',
    settings: {
      zone: setting(alsoCalled(zone, 'time-zone'), (now) => now.zone || undefined),
      ntp: setting(onOrOff({ label: 'NTP' }), (now) => now.ntp),
      ntpServers: setting(clearable(several(host({ label: 'NTP servers' }), 16)), (now) => now.ntpServers),
      time: {
        ...setting(newTime, () => undefined),
        before: (now: SystemClock) => (now.time === undefined ? 'unknown' : utc(now.time)),
      },
    },
    plan(now, { time: at, ...changed }) {
      const next = { ...now, ...changed, time: at === 'now' ? undefined : at };
      if (!next.zone) throw new Refusal('The system has no time zone yet, and HID needs one.', 'zone');
      if (next.ntp && next.ntpServers.length === 0) throw new Refusal('NTP needs a server to ask.', 'ntpServers');
      if (next.ntp && at !== undefined)
        throw new Refusal('NTP sets the time. To set it yourself, turn NTP off.', 'time');
      const reset = !next.ntp && at === undefined;
      return {
        write: clockApi.update(next),
        parts: reset ? [paragraph("HID needs a time with every update, so the clock will be set to hidbot's.")] : [],
      };
    },
  }),
];
