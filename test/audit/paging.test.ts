import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { loadAuditPagesNewestFirst, loadLatestNameOfActor } from '../../src/audit/search.ts';
import { Store } from '../../src/store/store.ts';

test('pages of a long audit log run on unbroken from one stretch of it to the next', async () => {
  const store = await Store.open(':memory:');
  onTestFinished(() => store.close());
  await sql`
    with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < 45000)
    insert into audit (seq, at, event, actor_id, actor_name, channel, change_id, summary, resources, detail, hash)
    select n, n, 'applied', iif(n % 1000 = 0, 'U1', 'U' || (n + 1)), 'name-' || n, '', '', '', '[]', '{}', ''
    from numbers`.execute(store.db);

  const { length, rows } = await loadAuditPagesNewestFirst(store.db, { person: 'U1' });

  const all = Array.from({ length: 45 }, (_, place) => 45_000 - place * 1000);
  expect(length).toBe(45);
  for (const first of [0, 7, 20, 39, 44])
    expect((await rows(first, 22)).map(({ seq }) => seq)).toEqual(all.slice(first, first + 22));
  expect(await loadLatestNameOfActor(store.db, 'U3')).toBe('name-2');
});

test.each([
  ['CHG-7 ', 1],
  ['CHG-', 1500],
])('the reason "%s" finds the entries of its changes in later stretches', async (match, changes) => {
  const store = await Store.open(':memory:');
  onTestFinished(() => store.close());
  await sql`
    with recursive numbers(n) as (select 1 union all select n + 1 from numbers where n < 22000)
    insert into audit (seq, at, event, actor_id, actor_name, channel, change_id, summary, resources, detail, hash)
    select n, n, iif(n <= 1500, 'planned', 'approved'), 'U1', '', '', 'c' || (n % 20500), '', '[]',
      iif(n <= 1500, json_object('reason', 'CHG-' || n || ' agreed'), '{}'), ''
    from numbers`.execute(store.db);

  const { length, rows } = await loadAuditPagesNewestFirst(store.db, { match });

  expect(length).toBe(2 * changes);
  expect((await rows(changes - 1, 2)).map(({ event }) => event)).toEqual(['approved', 'planned']);
});
