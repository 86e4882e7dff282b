import type { CommandScope } from '../../../command-kit/context.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { hostNameOrIpField } from '../../../command-kit/fields/addresses.ts';
import { listField, onOffChoiceField, phraseField } from '../../../command-kit/fields/basic.ts';
import { clearable, type Field, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { nameFromListField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import { PLAIN_LIST_SYNTAX } from '../../../command-kit/resources/list-edits.ts';
import { defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineSingleton } from '../../../command-kit/resources/resource.ts';
import { defineUpdateCommand, editableListSetting, updatableSetting } from '../../../command-kit/resources/updates.ts';
import { clockApi, type SystemClock, type TimeZone } from '../../../hid/api/settings.ts';
import { TIME_ZONE_KIND } from '../../../inventory/kinds/hardware.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatUtc, richText, timeInReadersZone } from '../../../text/rich-text.ts';
import { parseTypedTime } from '../../../text/times.ts';
import { isSameName } from '../../../text/words.ts';

const clock = defineSingleton(
  'clock',
  { noun: 'clock', of: SYSTEM_KIND, read: clockApi.get },
  {
    facts: (now) => ({
      Time: now.time === undefined ? undefined : richText`${timeInReadersZone(now.time)}`,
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
const zonesIn = async ({ finder }: CommandScope): Promise<TimeZone[]> => [
  ...new Map((await finder.all(TIME_ZONE_KIND)).map((zone) => [zone.key, zone])).values(),
];

const zone = nameFromListField(
  { label: 'Time zone', hint: 'One of those that clock zones lists.' },
  'time zone',
  async (scope) => (await zonesIn(scope)).map(({ key, display }) => ({ label: key, detail: display })),
);

const newTime: Field<number | 'now'> = {
  ...phraseField({ label: 'Time', hint: '"now" is the moment of sending. Only without NTP.', example: 'now' }, 100),
  metavar: 'now|time',
  read(words, { clock, timeZone }) {
    const typed = words.join(' ');
    return isSameName(typed, 'now') ? 'now' : parseTypedTime(typed, { now: clock.now(), timeZone, looking: 'ahead' });
  },
  chosen: (at) => [{ value: at === 'now' ? at : new Date(at).toISOString(), label: '' }],
};

export const CLOCK_COMMANDS = [
  defineShowCommand(clock, { summary: "Show a system's time, time zone and NTP servers", example: '410395' }),

  defineReadCommand({
    name: 'clock zones',
    ownsBareVerb: true,
    summary: 'List the time zones that a system knows',
    example: '410395 --match europe',
    fields: { ...clock.fields, ...COMMON_LIST_FIELDS },
    read: async (values, scope) =>
      listAnswer<TimeZone>(values, {
        noun: 'time zone',
        items: await zonesIn(scope),
        columns: { Zone: ({ key }) => key, Description: ({ display }) => display },
      }),
  }),

  defineUpdateCommand(clock, 'update', {
    summary: "Set a system's time, time zone or NTP servers",
    example: '410395 --ntp on --ntp-servers 192.0.2.123',
    roles: ['storage', 'system'],
    risk: 'change',
    settings: {
      zone: updatableSetting(withFlagAliases(zone, 'time-zone'), (now) => now.zone || undefined),
      ntp: updatableSetting(
        onOffChoiceField({ label: 'NTP', hint: 'Whether it takes its time from NTP servers.' }),
        (now) => now.ntp,
      ),
      ntpServers: editableListSetting(
        PLAIN_LIST_SYNTAX,
        updatableSetting(
          clearable(listField(hostNameOrIpField({ label: 'NTP servers', hint: 'Their names or addresses.' }), 16)),
          (now) => now.ntpServers,
        ),
      ),
      time: {
        ...updatableSetting(newTime, () => undefined),
        before: (now: SystemClock) => (now.time === undefined ? 'unknown' : formatUtc(now.time)),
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
