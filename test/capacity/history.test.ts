import { expect, onTestFinished, test } from 'vitest';
import { deleteSamplesOfMissingPools, storePoolSamples, thinOldSamples } from '../../src/capacity/history.ts';
import { DAY, HOUR } from '../../src/runtime/clock.ts';
import { Store } from '../../src/store/store.ts';

const NOW = Date.parse('2026-03-05T00:00:00Z');
const POOLS = [
  { systemId: '1', id: '0' },
  { systemId: '1', id: '1' },
  { systemId: '2', id: '0' },
];

async function sampled(ages: number[]) {
  const store = await Store.open(':memory:');
  onTestFinished(() => store.close());
  const samples = ages.map((age) => ({ at: NOW - age, used: 1, capacity: 2 }));
  for (const pool of POOLS) await storePoolSamples(store.db, pool, samples);
  return { db: store.db, rows: () => store.db.selectFrom('pool_samples').selectAll().execute() };
}

test('each pool keeps hours for a week, days for 120 days, and weeks for three years', async () => {
  const hours = Array.from({ length: 140 * 24 }, (_, hour) => (hour + 1) * HOUR);
  const { db, rows } = await sampled([...hours, 1090 * DAY, 1100 * DAY]);
  await thinOldSamples(db, NOW);
  const kept = await rows();
  const aged = (least: number, most: number) =>
    kept.filter(({ at }) => NOW - at > least * DAY && NOW - at <= most * DAY).length / POOLS.length;
  expect([aged(0, 7), aged(7, 120), aged(120, 140), aged(140, 1095), aged(1095, 2000)]).toEqual([168, 113, 2, 1, 0]);

  await thinOldSamples(db, NOW);
  expect(await rows()).toEqual(kept);
});

test('a deleted pool is forgotten, but not the pool with its id on another system', async () => {
  const { db, rows } = await sampled([DAY]);
  await deleteSamplesOfMissingPools(db, '1', [POOLS[1]]);
  expect((await rows()).map((row) => `${row.system_id}:${row.pool_id}`)).toEqual(['1:1', '2:0']);
});

test('adding no samples is no fault', async () => {
  expect(await (await sampled([])).rows()).toEqual([]);
});
