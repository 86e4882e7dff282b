import fc from 'fast-check';
import { expect, test } from 'vitest';
import { formatLdevId, type Volume } from '../../src/hid/api/volumes.ts';
import { filterByNameOrId } from '../../src/inventory/finder.ts';
import { listsInIdOrder } from '../../src/inventory/id-order.ts';
import { VOLUME_KIND } from '../../src/inventory/kinds/storage.ts';
import { compareNaturally } from '../../src/text/words.ts';

const SEEDED = { seed: 65_000, numRuns: 150 };

const volume = (id: string, label = '', systemId = '410395'): Volume => ({
  systemId,
  id,
  label,
  poolId: '0',
  size: 1,
  used: 0,
  status: 'Normal',
  type: 'HDP',
  recordedUse: { functions: [], saysIfReplicated: false, unknown: [] },
});

test('the index finds what a plain search does, in the same order', () => {
  // İ grows when it is put in lower case, and tabs and newlines are the index's own separators.
  const name = (maxLength: number) => fc.string({ unit: fc.constantFrom(...'abAB_12İé😀\t\n'), maxLength });
  const volumes = fc.sample(name(8), { ...SEEDED, numRuns: 1500 }).map((label, id) => volume(String(id), label));
  const id = fc.nat(1600).map(String);
  fc.assert(
    fc.property(fc.oneof(name(4), id, id.map(formatLdevId)), (query) => {
      const plain = volumes.filter(
        ({ id, label }) =>
          label.toLowerCase().includes(query.toLowerCase()) ||
          id === query ||
          (query.includes(':') && formatLdevId(id) === query),
      );
      expect(filterByNameOrId(VOLUME_KIND, volumes, query)).toEqual(plain);
    }),
    SEEDED,
  );
});

test("several systems' lists come out as one sort of them all would give", () => {
  const ids = fc.uniqueArray(fc.oneof(fc.nat(2000).map(String), fc.stringMatching(/^[ab]-[1-9]\d?$/)));
  fc.assert(
    fc.property(fc.dictionary(fc.nat(500_000).map(String), ids), (systems) => {
      const lists = Object.entries(systems).map(([systemId, each]) => each.map((id) => volume(id, '', systemId)));
      const plain = lists
        .flat()
        .sort((a, b) => compareNaturally(a.systemId, b.systemId) || compareNaturally(a.id, b.id));
      expect(listsInIdOrder(VOLUME_KIND, lists.toReversed()).flat()).toEqual(plain);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test('the index finds a label whatever a keyboard made of it', () => {
  const labels = ['Bob’s', 'q1—q2', 'cafe\u0301\u00A0data', ...Array.from({ length: 600 }, (_, n) => `v${n}`)];
  const volumes = labels.map((label, id) => volume(String(id), label));
  const found = ["BOB'S", 'q1--q2', 'q1-q2', 'é d'].map((query) =>
    filterByNameOrId(VOLUME_KIND, volumes, query).map(({ id }) => id),
  );
  expect(found).toEqual([['0'], ['1'], ['1'], ['2']]);
});
