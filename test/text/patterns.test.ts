import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseNumberRange } from '../../src/inventory/number-ranges.ts';
import { createNameFitsPatternTest } from '../../src/text/wildcards.ts';

const textOf = (letters: string) => fc.string({ unit: fc.constantFrom(...letters), maxLength: 8 });

test('a pattern matches what the same regular expression would', () => {
  const property = fc.property(textOf('ab*?'), textOf('abAB'), (pattern, name) => {
    const expression = new RegExp(`^${pattern.replaceAll('*', '.*').replaceAll('?', '.')}$`, 'i');
    return createNameFitsPatternTest(pattern)(name) === expression.test(name);
  });
  fc.assert(property, { seed: 1, numRuns: 3000 });
});

test.each([
  ['a9..11', 'a9 a10 a11'],
  ['a09..11', 'a09 a10 a11'],
  ['db2_1..db2_2', 'db2_1 db2_2'],
  ['n1..2_log', 'n1_log n2_log'],
  ['17..18', '17 18'],
])('%s is %s', (range, names) => {
  expect(parseNumberRange(range, 10).join(' ')).toBe(names);
});
