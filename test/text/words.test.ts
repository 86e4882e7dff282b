import { expect, test } from 'vitest';
import { closestSpelling } from '../../src/text/spelling-suggestions.ts';
import { formatDuration, parseDuration } from '../../src/text/times.ts';
import { compareNaturally, countWithNoun, joinAsShortList, truncate } from '../../src/text/words.ts';

test('durations are read with their unit, and never without', () => {
  expect(['30s', '15M', ' 4 h', '7d'].map(parseDuration)).toEqual([30_000, 900_000, 14_400_000, 604_800_000]);
  expect(['1.5h', '1h30m', '90 minutes'].map(parseDuration)).toEqual([5_400_000, 5_400_000, 5_400_000]);
  for (const typed of ['', '30', '500ms', '-1s', '1h30', '2 months']) expect(parseDuration(typed)).toBeUndefined();
  expect([-5, 1000, 14_400_000].map(formatDuration)).toEqual(['0 seconds', '1 second', '4 hours']);
});

test('lists and counts read as English, and a long list counts what it leaves out', () => {
  expect([[], ['a'], ['a', 'b', 'c']].map((items) => joinAsShortList(items))).toEqual(['', 'a', 'a, b and c']);
  expect(joinAsShortList([...'abcde'], 'or', 3)).toBe('a, b or 3 more');
  expect([0, 1, 1200].map((amount) => countWithNoun(amount, 'pool'))).toEqual(['0 pools', '1 pool', '1,200 pools']);
  expect(['db-10', 'db-2'].sort(compareNaturally)).toEqual(['db-2', 'db-10']);
});

test('clipping keeps within the limit and leaves no half of a character', () => {
  expect([truncate('abc', 3), truncate('abcd', 3), truncate('a😀b', 3)]).toEqual(['abc', 'ab…', 'a…']);
});

test.each([
  ['GLOD', 'Gold'],
  ['plat', 'Platinum'],
  ['tin', undefined],
  ['', undefined],
])('%j is taken for %s', (typed, meant) => {
  expect(closestSpelling(typed, ['Platinum', 'Gold', 'Silver'])).toBe(meant);
});
