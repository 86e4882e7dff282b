import { facts, footnote, paragraph } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatPercent, formatSize } from '../../basics/sizes.ts';
import { say, time } from '../../basics/text.ts';
import { count, quoted } from '../../basics/words.ts';
import { type Outlook, outlookFor } from '../../capacity/history.ts';
import { chartOf, growthIn, OUTLOOK_COLUMNS, ranked, whenFull } from '../../capacity/outlook.ts';
import { allSchedules, setSchedule } from '../../capacity/reports.ts';
import { nextRun, parseTimetable } from '../../capacity/timetable.ts';
import { percentOf } from '../../hid/api/pools.ts';
import { ADMINISTRATOR_ROLES } from '../../hid/api/security.ts';
import { keyOf, nameOf, POOL } from '../../inventory/kinds.ts';
import { audited } from '../audited.ts';
import { action, read } from '../command.ts';
import { alsoCalled, optional, target } from '../fields/field.ts';
import { word } from '../fields/plain.ts';
import { reference, systemFlag } from '../fields/references.ts';
import { LIST_FIELDS, listing } from '../listing.ts';
import { requireOwnChannel } from './alert-fields.ts';

export const capacityReport = read({
  name: 'capacity report',
  summary: 'Rank the pools by days until full',
  menu: 'Capacity',
  fields: { system: systemFlag, ...LIST_FIELDS },
  async read(values, { finder, store, clock }) {
    const outlooks = await ranked(store.db, await finder.all(POOL), clock.now());
    const [first] = outlooks;
    return listing<Outlook>(values, {
      noun: 'pool',
      where: [outlooks.length > 0 && 'by days until full'],
      items: outlooks,
      columns: OUTLOOK_COLUMNS,
      next: [
        ...(first
          ? [
              {
                label: `Forecast for ${nameOf(POOL, first.pool)}`,
                line: `capacity forecast ${keyOf(POOL, first.pool)}`,
              },
            ]
          : []),
        { label: 'Space to reclaim', line: 'capacity reclaim' },
      ],
    });
  },
});

export const capacityForecast = read({
  name: 'capacity forecast',
  summary: "Draw a pool's history, and when it will be full",
  example: 'gold-1',
  fields: { pool: target(reference(POOL, { label: 'Pool', hint: 'Its name or id.' })), system: systemFlag },
  async read({ pool }, { store, clock, standing }) {
    const outlook = await outlookFor(store.db, pool, clock.now());
    const { forecast } = outlook;
    const jumps = forecast.kind === 'growing' ? forecast.jumps : 0;
    return {
      title: `Forecast for ${nameOf(POOL, pool)}`,
      parts: [
        facts({
          Used: `${formatPercent(percentOf(pool, pool.used))} of ${formatSize(pool.capacity)}`,
          Growth: growthIn(forecast),
          'Full in': whenFull(outlook),
        }),
        ...chartOf(outlook, standing.person.timeZone),
        footnote(jumps > 0 ? `The trend leaves out ${count(jumps, 'one-off jump')}.` : ''),
      ],
      next: [
        { label: 'Expand pool', line: `pool expand ${keyOf(POOL, pool)}` },
        { label: 'Space to reclaim', line: `capacity reclaim --pool ${keyOf(POOL, pool)}` },
      ],
    };
  },
});

function timeZoneNamed(typed: string): string {
  try {
    return new Intl.DateTimeFormat('en', { timeZone: typed }).resolvedOptions().timeZone;
  } catch {
    throw new Refusal(`${quoted(typed)} is not a time zone. Write it like Europe/Berlin or UTC.`);
  }
}

export const capacitySchedule = action({
  name: 'capacity schedule',
  summary: 'Post the capacity report in this channel, on a timetable',
  example: 'monday 09:00 --time-zone Europe/Berlin',
  roles: ADMINISTRATOR_ROLES,
  fields: {
    when: target({
      ...word(
        {
          label: 'When',
          hint: 'As in monday 09:00, weekdays 8am, daily 17:30 or monthly 09:00. Or off.',
          example: 'monday 09:00',
        },
        'timetable',
        (typed) => (typed.toLowerCase() === 'off' ? 'off' : parseTimetable(typed)),
      ),
      takes: 'phrase',
    }),
    timeZone: alsoCalled(
      optional(
        word({ label: 'Time zone', hint: 'Your own otherwise.', example: 'Europe/Berlin' }, 'zone', timeZoneNamed),
      ),
      'tz',
      'zone',
    ),
  },
  async run({ when, timeZone }, context) {
    const { channel, clock, standing } = context;
    if (when === 'off') {
      await audited(context, { event: 'report unscheduled', summary: 'Stop the capacity report' }, async (tx) => {
        if (!(await allSchedules(tx)).some((each) => each.channel === channel))
          throw new Refusal('This channel has no scheduled report.');
        await setSchedule(tx, channel, undefined, clock.now());
      });
      return { title: 'The capacity report will no longer be posted here.', parts: [] };
    }
    await requireOwnChannel(context, 'reports');
    const timetable = { ...when, timeZone: timeZone ?? standing.person.timeZone };
    const terms = `${timetable.words} (${timetable.timeZone})`;
    await audited(context, { event: 'report scheduled', summary: `Post the capacity report ${terms}` }, (tx) =>
      setSchedule(tx, channel, timetable, clock.now()),
    );
    return {
      title: `The capacity report will be posted here ${terms}`,
      parts: [paragraph(say`The first is due ${time(nextRun(timetable, clock.now()))}.`)],
    };
  },
});
