import { expect, test } from 'vitest';
import { forecastPoolUse } from '../../src/capacity/forecast.ts';
import { describeForecastTimeToFull } from '../../src/capacity/forecast-description.ts';
import { DAY } from '../../src/runtime/clock.ts';
import { syntheticPool } from './synthetic.ts';

/** Day 0 is today, and the pool holds 2,000. */
const after = (days: number, usedOn: (day: number) => number, capacityOn = (_day: number) => 2000) =>
  forecastPoolUse(
    Array.from({ length: days + 1 }, (_, index) => ({
      at: index * DAY,
      used: usedOn(index - days),
      capacity: capacityOn(index - days),
    })),
  );
const steady = (day: number) => 1500 + 10 * day;

test('a forecast needs seven days', () => {
  expect(forecastPoolUse([])).toEqual({ kind: 'too short', days: 0 });
  expect(after(6, steady)).toEqual({ kind: 'too short', days: 6 });
  expect(after(7, steady)).toMatchObject({ growth: 10, fullIn: 50 });
});

test.each<[string, (day: number) => number]>([
  ['still', () => 1000],
  ['shrinking', (day) => 1000 - day],
  ['only noisy', (day) => 1000 + 50 * Math.sin(day * day)],
  ['still but for one migration', (day) => (day < -40 ? 500 : 1500)],
])('a pool that is %s is flat', (_, usedOn) => {
  expect(after(90, usedOn).kind).toBe('flat');
});

test.each([
  [-45, 400],
  [-1, 400],
  [0, 400],
  [-3, -400],
  [0, -400],
])('a jump on day %i of %i leaves the trend alone', (when, by) => {
  expect(after(90, (day) => steady(day) - (day < when ? by : 0))).toMatchObject({ growth: 10, fullIn: 50, jumps: 1 });
});

test('an expansion leaves the trend alone', () => {
  expect(after(90, steady, (day) => (day < -5 ? 1600 : 2000))).toMatchObject({ growth: 10, fullIn: 50 });
});

test.each([7, 30])('a load every %i days is growth', (period) => {
  const result = after(90, (day) => 1500 + 10 * period * Math.floor((day + 4) / period));
  expect(result).toMatchObject({
    jumps: 0,
    latest: expect.toSatisfy((days) => days < 90),
    growth: expect.toSatisfy((growth) => growth > 8 && growth < 12),
  });
});

test('a faster last month sets the trend, and a slower one does not', () => {
  const turning = (lately: number) => after(90, (day) => 1500 + lately * day + (10 - lately) * Math.min(0, day + 30));
  expect(turning(20)).toMatchObject({ growth: 20, fullIn: 25 });
  expect(turning(5)).toMatchObject({ growth: expect.toSatisfy((growth) => growth > 8) });
});

test.each(['steady', 'stepped', 'weekly load', 'noisy'] as const)('the range holds for most %s pools', (kind) => {
  const held = Array.from({ length: 40 }, (_, seed) => syntheticPool(kind, 5000 + seed)).filter((pool) => {
    const result = forecastPoolUse(pool.samples);
    return result.kind === 'growing' && result.soonest <= pool.fullIn && pool.fullIn <= result.latest;
  });
  expect(held.length).toBeGreaterThanOrEqual(32);
});

test.each([
  [[0.2, 0.1, 0.5], 'under a day'],
  [[50, 50, 50], 'about 50 days'],
  [[50, 42, 61], 'about 50 days (42 to 61 days)'],
  [[110, 90, 150], 'about 110 days (90 days to 5 months)'],
  [[50, 30, Infinity], 'about 50 days (30 days to never)'],
])('%j reads as %s', ([days, soonest, latest], words) => {
  const trend = { kind: 'growing', days: 90, growth: 1, fastest: 1, slowest: 1, jumps: 0 } as const;
  expect(describeForecastTimeToFull({ ...trend, fullIn: days, soonest, latest })).toBe(words);
});
