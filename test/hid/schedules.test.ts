import { expect, test } from 'vitest';
import { describeSchedule, parseSchedule } from '../../src/hid/api/snapshot-schedule-parsing.ts';

test.each([
  ['daily 02:00', 'every day at 02:00'],
  ['Every day at 10:00', 'every day at 10:00'],
  ['nightly at 12am', 'every day at 00:00'],
  ['daily 2:30 pm', 'every day at 14:30'],
  ['every 4h', 'every 4 hours at :00'],
  ['every 12 hours at :45', 'every 12 hours at :45'],
  ['hourly :15', 'every hour at :15'],
  ['every hour', 'every hour at :00'],
  ['weekly thu,mon 02:00', 'every Monday and Thursday at 02:00'],
  ['every Sunday at 23:59', 'every Sunday at 23:59'],
  ['weekdays 18:00', 'every Monday, Tuesday, Wednesday, Thursday and Friday at 18:00'],
  ['monthly on the 1st at 02:00', 'on day 1 of each month at 02:00'],
])('%j is read as %j', (typed, meaning) => {
  expect(describeSchedule(parseSchedule(typed) ?? expect.unreachable())).toContain(meaning);
});

test.each([
  '',
  'daily',
  'daily 24:00',
  'daily 2',
  'daily 13pm',
  'every 0h',
  'every 25h',
  'every 30m',
  'weekly 02:00',
  'monthly 02:00',
  'monthly 32 02:00',
  'every 2 days 02:00',
  'weekly mon someday 02:00',
])('%j is not guessed at', (typed) => expect(parseSchedule(typed)).toBeUndefined());
