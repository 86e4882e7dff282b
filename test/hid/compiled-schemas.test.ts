import fc from 'fast-check';
import { expect, test } from 'vitest';
import { z } from 'zod';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../../src/hid/reply-values.ts';

test('a compiled schema accepts, converts and refuses exactly as the plain one does', () => {
  const shape = {
    id: hidIdSchema,
    label: hidTextSchema,
    size: undefinedIfInvalid(hidBytesSchema),
    thin: hidBooleanSchema.catch(false),
    state: hidEnumSchemaFor('Normal'),
    ports: arrayOfValidItems(z.object({ id: hidIdSchema })),
  };
  const plain = z.object(shape);
  const compiled = z.compile(plain);
  const value = fc.oneof(fc.jsonValue({ maxDepth: 1 }), fc.constantFrom(0, '12', 'true', 'NORMAL', [{ id: 1 }, 7]));
  const row = fc.record(Object.fromEntries(Object.keys(shape).map((key) => [key, value])), { requiredKeys: [] });
  const outcomes = new Set<boolean>();
  fc.assert(
    fc.property(row, (wire) => {
      const [expected, actual] = [plain.safeParse(wire), compiled.safeParse(wire)];
      outcomes.add(expected.success);
      expect([actual.data, actual.error?.message]).toStrictEqual([expected.data, expected.error?.message]);
    }),
    { seed: 1, numRuns: 200 },
  );
  expect(outcomes.size).toBe(2);
});
