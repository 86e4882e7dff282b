import { expect, test } from 'vitest';
import { parseTypedTime, type TimeContext } from '../../src/text/times.ts';

/** A Monday, at 10:00 in Berlin. */
const MONDAY: TimeContext = { now: Date.parse('2026-03-02T09:00Z'), timeZone: 'Europe/Berlin', looking: 'ahead' };

const read = (typed: string, viewpoint: Partial<TimeContext> = {}) =>
  new Date(parseTypedTime(typed, { ...MONDAY, ...viewpoint })).toISOString().slice(0, 16);

test.each([
  ['22:00', '2026-03-02T21:00'],
  ['at 22:00', '2026-03-02T21:00'],
  ['9:30', '2026-03-03T08:30'],
  ['10:00', '2026-03-03T09:00'],
  ['10pm', '2026-03-02T21:00'],
  ['12am', '2026-03-02T23:00'],
  ['12:15 PM', '2026-03-02T11:15'],
  ['tonight 11pm', '2026-03-02T22:00'],
  ['tonight at 2am', '2026-03-03T01:00'],
  ['  Tomorrow,  02:30 ', '2026-03-03T01:30'],
  ['sat 10pm', '2026-03-07T21:00'],
  ['thurs', '2026-03-04T23:00'],
  ['monday 18:00', '2026-03-02T17:00'],
  ['monday 06:00', '2026-03-09T05:00'],
  ['2026-04-01 22:00', '2026-04-01T20:00'],
  ['2026-04-01T22:00:00.000Z', '2026-04-01T22:00'],
  ['22:00 UTC', '2026-03-02T22:00'],
  ['2026-04-01 22:00 +0530', '2026-04-01T16:30'],
  ['2026-04-01 22:00-03:30', '2026-04-02T01:30'],
  ['2h', '2026-03-02T11:00'],
  ['in 30m', '2026-03-02T09:30'],
  ['+1d', '2026-03-03T09:00'],
  ['in 2 hours', '2026-03-02T11:00'],
  ['in an hour', '2026-03-02T10:00'],
  ['in 1 hour and 30 minutes', '2026-03-02T10:30'],
  ['1h30m', '2026-03-02T10:30'],
  ['1.5 hrs', '2026-03-02T10:30'],
  ['in 2 weeks', '2026-03-16T09:00'],
  ['22:00 GMT', '2026-03-02T22:00'],
  ['22:00 GMT+2', '2026-03-02T20:00'],
  ['22:00 UTC-3:30', '2026-03-03T01:30'],
  ['22:00 America/New_York', '2026-03-03T03:00'],
  ['tomorrow 2am america/argentina/buenos_aires', '2026-03-03T05:00'],
  ['22:00 CET', '2026-03-02T21:00'],
  ['2026-07-01 22:00 CEST', '2026-07-01T20:00'],
  ['2026-07-01 10pm ET', '2026-07-02T02:00'],
])('looking ahead, "%s" is %s UTC', (typed, instant) => expect(read(typed)).toBe(instant));

test.each([
  ['7d', '2026-02-23T09:00'],
  ['2h ago', '2026-03-02T07:00'],
  ['today', '2026-03-01T23:00'],
  ['yesterday', '2026-02-28T23:00'],
  ['22:00', '2026-03-01T21:00'],
  ['friday 09:00', '2026-02-27T08:00'],
  ['2026-01-01', '2025-12-31T23:00'],
])('looking back, "%s" is %s UTC', (typed, instant) => expect(read(typed, { looking: 'back' })).toBe(instant));

test("days are the person's own, on either side of the date line", () => {
  expect(read('tomorrow 02:00', { timeZone: 'Pacific/Honolulu' })).toBe('2026-03-02T12:00');
  expect(read('tomorrow 02:00', { timeZone: 'Pacific/Kiritimati' })).toBe('2026-03-02T12:00');
  expect(read('tomorrow 02:00', { timeZone: 'Asia/Kathmandu' })).toBe('2026-03-02T20:15');
});

test.each([
  ...[
    '',
    'soon',
    '22',
    '2h ago',
    '01/02',
    '03/04/2026 10:00',
    'tu 10:00',
    'tonight',
    'tonight 10:00',
    'in 2 months',
    'in 2',
  ],
  ...['tomorrow+2', 'today-7', '9pm-11', 'tomorrow noon', 'next sat', '10pm fri', '22:00 ART'],
  ...['24:00', '10:60', '13pm', '0am', '2026-02-30', '2026-13-01 10:00', '22:00 +99:99', '22:00 +0575', 'utc'],
])('"%s" is refused, with forms that work', (typed) => {
  expect(() => read(typed)).toThrow(/is not a time\. Write it like 22:00/);
});

test.each([
  ['22:00 IST', 'IST has several meanings. Write Asia/Kolkata, Asia/Jerusalem or Europe/Dublin'],
  ['22:00 bst', 'BST has several meanings'],
  ['2026-07-01 22:00 CET', 'Europe/Berlin is not on CET at that time. Write Europe/Berlin, or UTC+1,'],
  ['22:00 Europe/Atlantis', 'is not a time zone'],
])('the zone in "%s" is refused by name', (typed, reason) => expect(() => read(typed)).toThrow(reason));

test('a time that the clocks skip or repeat is refused, and those around it are exact', () => {
  expect(() => read('2026-03-29 02:30')).toThrow('does not happen in Europe/Berlin');
  expect(() => read('2026-10-25 02:30')).toThrow('happens twice in Europe/Berlin');
  expect(['2026-03-29 01:59', '2026-03-29 03:00', '2026-10-25 02:30 +01:00'].map((typed) => read(typed))).toEqual([
    '2026-03-29T00:59',
    '2026-03-29T01:00',
    '2026-10-25T01:30',
  ]);
  expect(read('tomorrow 10:00', { now: Date.parse('2026-03-28T09:00Z') })).toBe('2026-03-29T08:00');
});
