import { expect, test } from 'vitest';
import { formatDuration, parseDuration } from '../../src/basics/durations.ts';
import { clip, closest, count, listOf, naturally } from '../../src/basics/words.ts';

test('durations are read with their unit, and never without', () => {
  expect(['30s', '15M', ' 4 h', '7d'].map(parseDuration)).toEqual([30_000, 900_000, 14_400_000, 604_800_000]);
  for (const typed of ['', '30', '500ms', '-1s', '1.5h', '1h30m']) expect(parseDuration(typed)).toBeUndefined();
  expect([-5, 1000, 14_400_000].map(formatDuration)).toEqual(['0 seconds', '1 second', '4 hours']);
});

test('lists and counts read as English, and a long list counts what it leaves out', () => {
  expect([[], ['a'], ['a', 'b', 'c']].map((items) => listOf(items))).toEqual(['', 'a', 'a, b and c']);
  expect(listOf([...'abcde'], 'or', 3)).toBe('a, b or 3 more');
  expect([0, 1, 1200].map((amount) => count(amount, 'pool'))).toEqual(['0 pools', '1 pool', '1,200 pools']);
  expect(['db-10', 'db-2'].sort(naturally)).toEqual(['db-2', 'db-10']);
});

test('clipping keeps within the limit and leaves no half of a character', () => {
  expect([clip('abc', 3), clip('abcd', 3), clip('a😀b', 3)]).toEqual(['abc', 'ab…', 'a…']);
});

test.each([
  ['GLOD', 'Gold'],
  ['plat', 'Platinum'],
  ['tin', undefined],
  ['', undefined],
])('%j is taken for %s', (typed, meant) => {
  expect(closest(typed, ['Platinum', 'Gold', 'Silver'])).toBe(meant);
});
