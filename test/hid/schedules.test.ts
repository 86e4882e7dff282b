import { expect, test } from 'vitest';
import { describeSchedule, requireScheduleInUtc } from '../../src/features/block/protection/snapshot-schedule.ts';
import { parseSchedule } from '../../src/hid/api/snapshot-schedule-parsing.ts';

const now = Date.parse('2026-03-02T09:00Z');
const IN_UTC = { timeZone: 'UTC', now };

test.each([
  ['daily 02:00', 'every day at 02:00'],
  ['Every day at 10:00', 'every day at 10:00'],
  ['nightly at 12am', 'every day at 00:00'],
  ['daily 2:30 pm', 'every day at 14:30'],
  ['every 4h', 'every 4 hours at :00'],
  ['every 12 hours at :45', 'every 12 hours at :45'],
  ['hourly :15', 'every hour at :15'],
  ['every 23h', 'every 23 hours at :00'],
  ['every hour', 'every hour at :00'],
  ['weekly thu,mon 02:00', 'every Monday and Thursday at 02:00'],
  ['every Sunday at 23:59', 'every Sunday at 23:59'],
  ['weekdays 18:00', 'every Monday, Tuesday, Wednesday, Thursday and Friday at 18:00'],
  ['monthly on the 1st at 02:00', 'on day 1 of each month at 02:00'],
])('%j is read as %j', (typed, meaning) => {
  expect(describeSchedule(parseSchedule(typed) ?? expect.unreachable(), IN_UTC)).toBe(`${meaning} UTC`);
});

test.each([
  '',
  'daily',
  'daily 24:00',
  'daily 2',
  'daily 13pm',
  'every 0h',
  'every 24h',
  'every 30m',
  'weekly 02:00',
  'monthly 02:00',
  'monthly 32 02:00',
  'every 2 days 02:00',
  'weekly mon someday 02:00',
])('%j is not guessed at', (typed) => expect(parseSchedule(typed)).toBeUndefined());

test.each([
  ['Asia/Tokyo', 'daily 02:00', 'daily 17:00 UTC'],
  ['Asia/Tokyo', 'weekly sun,thu 02:00', 'weekly wed,sat 17:00 UTC'],
  ['Asia/Tokyo', 'weekly mon 09:00', 'weekly mon 00:00 UTC'],
  ['Asia/Tokyo', 'monthly 2 02:00', 'monthly 1 17:00 UTC'],
  ['Asia/Tokyo', 'monthly 31 12:00', 'monthly 31 03:00 UTC'],
  ['Asia/Tokyo', 'Monthly 1 02:00 utc', 'Monthly 1 02:00 utc'],
  ['America/Los_Angeles', 'weekly fri,sat 22:30', 'weekly sun,sat 06:30 UTC'],
  ['America/Los_Angeles', 'monthly 27 22:00', 'monthly 28 06:00 UTC'],
  ['Asia/Kolkata', 'every 4h :15', 'every 4h :45 UTC'],
  ['Asia/Kathmandu', 'weekly mon 05:30', 'weekly sun 23:45 UTC'],
  ['UTC', 'Every day at 10:00', 'Every day at 10:00'],
])('in %s, %j is stored as %j, which the last check reads as the same', (timeZone, typed, words) => {
  const stored = requireScheduleInUtc(typed, { timeZone, now });
  expect(stored.words).toBe(words);
  expect(requireScheduleInUtc(words, IN_UTC)).toEqual(stored);
});

test.each([
  ['Asia/Tokyo', 'monthly 1 02:00'],
  ['Asia/Tokyo', 'monthly 31 02:00'],
  ['America/Los_Angeles', 'monthly 28 22:00'],
])('in %s, %j has no one day of the month in UTC', (timeZone, typed) =>
  expect(() => requireScheduleInUtc(typed, { timeZone, now })).toThrow(`give it in UTC, as in "${typed} UTC"`),
);

test.each([
  ['Asia/Tokyo', 'weekly sun 17:00', 'every Monday at 02:00 in Asia/Tokyo, which is every Sunday at 17:00 UTC'],
  ['Asia/Tokyo', 'every 4h', 'every 4 hours at :00 UTC'],
  ['Europe/London', 'daily 02:00', 'every day at 02:00 UTC (it keeps to UTC when the clocks change in Europe/London)'],
])('in %s, %j in UTC is shown as %j', (timeZone, words, shown) =>
  expect(describeSchedule(parseSchedule(words) ?? expect.unreachable(), { timeZone, now })).toBe(shown),
);
