import fc from 'fast-check';
import { expect, test } from 'vitest';
import { medianSlope } from '../../src/capacity/trend.ts';

test('the median slope is the one that sorting every slope gives', () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(3), fc.nat()), { maxLength: 90, size: 'max' }), (uses) => {
      const points = uses.map((used, day) => ({ day, used }));
      const slopes = points
        .flatMap((a) => points.slice(a.day + 1).map((b) => (b.used - a.used) / (b.day - a.day)))
        .sort((a, b) => a - b);
      expect(medianSlope(points)).toBe(
        ((slopes[(slopes.length - 1) >> 1] ?? 0) + (slopes[slopes.length >> 1] ?? 0)) / 2,
      );
    }),
    { seed: 90 },
  );
});
