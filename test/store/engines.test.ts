import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { BOT_ACTOR, recordAuditEvent } from '../../src/audit/record.ts';
import { streamAuditEntries } from '../../src/audit/search.ts';
import { verifyAuditHashChain } from '../../src/audit/verify.ts';
import { LeaseLost } from '../../src/runtime/loop.ts';
import { RateLimitBudget } from '../../src/slack/rate-budget.ts';
import { databaseEngineOf } from '../../src/store/engine.ts';
import { createExpiringCache } from '../../src/store/expiring-cache.ts';
import { BackgroundWorkLease } from '../../src/store/lease.ts';
import { Store } from '../../src/store/store.ts';
import { TestClock } from '../support/clock.ts';
import { newDatabase } from '../support/database.ts';
import { startWorld, temporaryFolder } from '../support/world.ts';

/** Two connections to one new database, as two processes would have. */
async function twoStores() {
  const url = await newDatabase(await temporaryFolder());
  const stores = [await Store.open(url), await Store.open(url)] as const;
  onTestFinished(async () => void (await Promise.all(stores.map((store) => store.close()))));
  return stores;
}

const note = (store: Store, summary: string) =>
  store.transact((tx) => recordAuditEvent(tx, Date.UTC(2100, 0), { event: 'noted', actor: BOT_ACTOR, summary }));

test('a file in test/postgres runs on PostgreSQL, and any other on SQLite', async () => {
  const engine = /test.postgres/.test(expect.getState().testPath ?? '') ? 'postgres' : 'sqlite';
  const [store] = await twoStores();
  const { environment } = await startWorld();
  expect([store.engine, databaseEngineOf(environment.DATABASE_URL)]).toEqual([engine, engine]);
});

test('text stays text in a query, and a NUL is stored and found as the replacement character', async () => {
  const [store] = await twoStores();
  for (const summary of ["it's", '$1 ?', 'a\0b', 'a']) await note(store, summary);
  const found = store.db.selectFrom('audit').select('summary').where('summary', 'in', ["it's", '$1 ?', 'a\0b']);
  expect((await found.orderBy('seq').execute()).map(({ summary }) => summary)).toEqual(["it's", '$1 ?', 'a\uFFFDb']);
});

test('a database can be opened and read while another process is writing to it', async () => {
  const url = await newDatabase(await temporaryFolder());
  const writer = await Store.open(url);
  onTestFinished(() => writer.close());
  await note(writer, 'committed');
  await writer.transact(async () => {
    const reader = await Store.open(url);
    onTestFinished(() => reader.close());
    expect(await reader.db.selectFrom('audit').select('summary').execute()).toEqual([{ summary: 'committed' }]);
  });
});

test('transactions that race leave one unbroken audit chain, which cannot be altered', async () => {
  const [store] = await twoStores();
  await Promise.all(Array.from({ length: 30 }, (_, n) => note(store, `entry\0${n}`)));
  expect(await verifyAuditHashChain(streamAuditEntries(store.db))).toMatchObject({ intact: true, entries: 30 });
  await expect(sql`update audit set summary = 'x'`.execute(store.db)).rejects.toThrow('append-only');
  await expect(sql`delete from audit`.execute(store.db)).rejects.toThrow('append-only');
});

test('a transaction that throws leaves nothing, and wakes nobody', async () => {
  const [store] = await twoStores();
  let woken = 0;
  store.onCommit(() => woken++);
  const failing = store.transact((tx) =>
    recordAuditEvent(tx, 0, { event: 'noted', actor: BOT_ACTOR, summary: '' }).then(() =>
      Promise.reject(new Error('no')),
    ),
  );
  await expect(failing).rejects.toThrow('no');
  expect([woken, await store.db.selectFrom('audit').select('seq').execute()]).toEqual([0, []]);
});

test("one process notices another's commit, once", async () => {
  const [mine, theirs] = await twoStores();
  let woken = 0;
  mine.onCommit(() => woken++);
  await note(theirs, 'theirs');
  await mine.noticeOthers();
  await mine.noticeOthers();
  expect(woken).toBe(1);
});

test('one process holds the lease, and when it runs out its old holder can write nothing', async () => {
  const [mine, theirs] = await twoStores();
  const lease = (await BackgroundWorkLease.take(mine)) as BackgroundWorkLease;
  expect(await BackgroundWorkLease.take(theirs)).toBeUndefined();
  await note(lease.store, 'while held');

  await mine.db.updateTable('lease').set({ until: 1 }).execute();
  const successor = await BackgroundWorkLease.take(theirs);
  await expect(note(lease.store, 'too late')).rejects.toThrow(LeaseLost);
  await lease.release();
  expect(await BackgroundWorkLease.take(mine)).toBeUndefined();

  await successor?.release();
  expect(await BackgroundWorkLease.take(mine)).toBeDefined();
  expect(await mine.db.selectFrom('audit').select('summary').execute()).toEqual([{ summary: 'while held' }]);
});

test("Slack's budgets and cached answers are shared", async () => {
  const clock = new TestClock();
  const [mine, theirs] = (await twoStores()).map(({ db }) => ({
    budget: new RateLimitBudget({ db, clock: new TestClock() }, { name: 'edits', burst: 2, interval: 1500 }),
    cache: createExpiringCache({ db, clock }, 'test', 1000, z.string()),
  }));
  await mine.budget.spend();
  await theirs.budget.spend();
  expect(await mine.budget.wait()).toBe(1500);
  await theirs.budget.pause(20_000);
  expect(await mine.budget.wait()).toBe(20_000);

  await mine.cache.set('key', 'value');
  expect(await theirs.cache.get('key')).toBe('value');
  clock.jump(1000);
  expect(await theirs.cache.get('key')).toBeUndefined();
});

test('the probe for readiness really writes', async () => {
  const [store] = await twoStores();
  expect(await store.takesWrites()).toBe(true);
  expect(await store.db.selectFrom('gate').selectAll().execute()).toEqual([
    { id: 1, commits: 0, probes: 1, restored: 0 },
  ]);
});
