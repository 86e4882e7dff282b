import { expect, test } from 'vitest';
import { nextReportTime, parseTimetable } from '../../src/capacity/timetable.ts';
import { MINUTE } from '../../src/runtime/clock.ts';

test.each([
  ['monday 09:00', 'every Monday at 09:00'],
  ['every weekday at 8am', 'every weekday at 08:00'],
  ['weekly on Fri 5pm', 'every Friday at 17:00'],
  ['weekly at 10:00', 'every Monday at 10:00'],
  ['daily 17:30', 'every day at 17:30'],
  ['at 17:30', 'every day at 17:30'],
  ['monthly', 'on the first of each month at 09:00'],
])('%s is %s', (typed, words) => {
  expect(parseTimetable(typed).words).toBe(words);
});

test.each(['hourly', 'daily 25:00', '0 9 * * 1', 'monday tuesday'])('%s is refused', (typed) => {
  expect(() => parseTimetable(typed)).toThrow('is not a timetable');
});

// A time that the clocks skip comes at the moment they change.
test.each([
  ['Europe/Berlin', '02:30', ['2026-03-28T01:30Z', '2026-03-29T01:00Z', '2026-03-30T00:30Z']],
  ['Europe/Berlin', '02:30', ['2026-10-24T00:30Z', '2026-10-25T00:30Z', '2026-10-26T01:30Z']],
  ['America/New_York', '02:30', ['2026-03-07T07:30Z', '2026-03-08T07:00Z', '2026-03-09T06:30Z']],
  ['America/New_York', '01:30', ['2026-10-31T05:30Z', '2026-11-01T05:30Z', '2026-11-02T06:30Z']],
  ['America/Santiago', '00:30', ['2026-09-05T04:30Z', '2026-09-06T04:00Z', '2026-09-07T03:30Z']],
])('as the clocks change in %s, %s comes once a day, whenever it is asked', (timeZone, clock, times) => {
  const timetable = { ...parseTimetable(`daily ${clock}`), timeZone };
  const runs = times.map((time) => Date.parse(time));
  for (const minutes of [-120, -45, -15, 0, 15, 45, 75]) {
    const now = runs[1] + minutes * MINUTE;
    expect(new Date(nextReportTime(timetable, now)), `${minutes} minutes on`).toEqual(
      new Date(runs[minutes < 0 ? 1 : 2]),
    );
  }
});
