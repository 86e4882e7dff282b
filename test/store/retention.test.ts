import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { DAY } from '../../src/runtime/clock.ts';
import { dropExpiredCacheEntries } from '../../src/store/expiring-cache.ts';
import { dropOldRecords } from '../../src/store/retention.ts';
import { Store } from '../../src/store/store.ts';
import { fillHistory } from '../bench/aged-database.ts';

test('retention reaches every stretch of a long table, and keeps a digest whole while one alert is wanted', async () => {
  const store = await Store.open(':memory:');
  onTestFinished(() => store.close());
  const { db } = store;
  // Alerts 0 to 1,499 are old. The even ones are in digests of 500, and so the second digest has both old and recent.
  await fillHistory(db, { pools: 1, changes: 1000, alerts: 15_000, locks: 1, cursors: 1200 });
  const count = async (from: string) =>
    (await sql<{ total: number }>`select count(*) as total from ${sql.raw(from)}`.execute(db)).rows[0]?.total;

  await dropOldRecords(store, Date.now());
  await dropExpiredCacheEntries(db, DAY);
  const left = ['changes', 'change_resources', "outbox where subject like 'change:%'", 'alerts', 'expiring'];
  expect(await Promise.all(left.map(count))).toEqual([900, 900, 900, 15_000 - 750 - 500, 0]);
  expect(await count("alert_posts where digest_id = 'digest1'")).toBe(500);
  expect(await count("outbox where subject like 'alert:digest%'")).toBe(14);
  expect(await count("outbox where subject like 'alert:%'")).toBe(14 + 7500 - 750);
});
