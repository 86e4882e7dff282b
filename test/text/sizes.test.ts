import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Refusal } from '../../src/text/refusal.ts';
import { formatPercent, formatSize, GiB, parseSize, TiB } from '../../src/text/sizes.ts';

const MiB = 2 ** 20;
const SEEDED = { seed: 20150120, numRuns: 500 };

test.each([
  ...['500G', '500GB', '500GiB', '500 gib', ' 500\u00A0gb '].map((typed) => [typed, 500 * GiB] as const),
  ['2tb', 2 * TiB],
  ['2 gigs', 2 * GiB],
  ['2Gi', 2 * GiB],
  ['2.5TiB', 2.5 * TiB],
  ['2,5TiB', 2.5 * TiB],
  ['.5T', 512 * GiB],
  ['0,500T', 512 * GiB],
  ['1,024.5GB', 1024.5 * GiB],
  ['1.024,5GB', 1024.5 * GiB],
  ['1,048,576MB', TiB],
  ['1.1GiB', 1127 * MiB],
  ['1K', MiB],
])('%j is %i bytes', (typed, bytes) => {
  expect(parseSize(typed)).toBe(bytes);
});

test.each([
  ['500', 'needs a unit, as in 500GiB or 500TiB'],
  ['1,500GB', 'could mean 1500 GiB or 1.5 GiB'],
  ['2 gallons', '"gallons" is not a unit'],
  ['2Gbit', '"Gbit" is not a unit'],
  ['1.2.3GB', 'not a number'],
  ['1,2,3GB', 'not a number'],
  ['107374182400GB', 'too large'],
  [`${'9'.repeat(400)}TB`, 'too large'],
  ...['', 'GB', '-5GB', '1e3GB', '0x10GB', '1 500GB', 'Infinity GB'].map((typed) => [typed, 'is not a size']),
])('%j is refused: %s', (typed, reason) => {
  expect(() => parseSize(typed)).toThrow(reason);
});

test.each([
  [0, '0 B'],
  [1000 * GiB, '1000 GiB'],
  [TiB - 1, '1 TiB'],
  [1.5 * TiB, '1.5 TiB'],
  [-GiB, '-1 GiB'],
  [2 ** 61, '2 EiB'],
])('%i bytes are shown as %s', (bytes, shown) => {
  expect(formatSize(bytes)).toBe(shown);
});

test('a percentage never reads as a threshold that it has not reached', () => {
  expect([79.99, 80, 0.29 * 100, 1200].map(formatPercent)).toEqual(['79%', '80%', '29%', '1200%']);
});

test('a whole number of units comes back exactly from its display', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 1023 }), fc.constantFrom(MiB, GiB, TiB), (amount, unit) => {
      expect(parseSize(formatSize(amount * unit))).toBe(amount * unit);
    }),
    SEEDED,
  );
});

test('any size comes back from its display to within the rounding', () => {
  fc.assert(
    fc.property(fc.integer({ min: GiB, max: 2 ** 52 }), fc.nat(20), (large, halvings) => {
      const bytes = Math.max(GiB, large / 2 ** halvings);
      expect(Math.abs(parseSize(formatSize(bytes)) - bytes)).toBeLessThanOrEqual(bytes * 0.005 + MiB);
    }),
    SEEDED,
  );
});

test('anything like a size is a whole number of MiB or a short refusal', () => {
  const figure = fc.oneof(fc.stringMatching(/^[0-9.,]{0,12}$/), fc.stringMatching(/^[0-9]{300,400}$/));
  fc.assert(
    fc.property(figure, fc.constantFrom('', 'k', ' GiB', 'tb', 'P', 'x'), (amount, unit) => {
      let bytes: number;
      try {
        bytes = parseSize(amount + unit);
      } catch (error) {
        return error instanceof Refusal && error.message.length < 200;
      }
      return Number.isSafeInteger(bytes) && bytes >= 0 && bytes % MiB === 0;
    }),
    SEEDED,
  );
});
