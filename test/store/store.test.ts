import { copyFile, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { z } from 'zod';
import { HOUR } from '../../src/runtime/clock.ts';
import { createExpiringCache, dropExpiredCacheEntries } from '../../src/store/expiring-cache.ts';
import { type Db, Store } from '../../src/store/store.ts';
import { TestClock } from '../support/clock.ts';
import { temporaryFolder } from '../support/world.ts';

const newFile = async () => join(await temporaryFolder(), 'hidbot.db');

async function open(file = ':memory:') {
  const store = await Store.open(file);
  onTestFinished(() => store.close());
  return store;
}

const rowsOf = async (db: Db, query: string) => (await sql.raw(query).execute(db)).rows;
const put = (db: Db, key: string, value = '') =>
  db
    .insertInto('expiring')
    .values({ key, value, expires_at: Date.UTC(2100, 0) })
    .execute();

test('a new database gets its folder, is migrated once, and keeps its data when reopened', async () => {
  const file = join(await temporaryFolder(), 'not', 'yet made', 'hidbot.db');
  const first = await open(file);
  const applied = await rowsOf(first.db, 'select * from kysely_migration');
  await put(first.db, 'a', 'before\0after');
  await first.close();

  const { db } = await open(file);
  expect(applied).not.toEqual([]);
  expect(await rowsOf(db, 'select * from kysely_migration')).toEqual(applied);
  expect(await rowsOf(db, 'select value, expires_at from expiring')).toEqual([
    { value: 'before\uFFFDafter', expires_at: Date.UTC(2100, 0) },
  ]);
});

test('once the database is closed, its file alone holds everything', async () => {
  const [file, copy] = [await newFile(), await newFile()];
  const store = await open(file);
  await put(store.db, 'a', 'kept');
  await store.close();
  await copyFile(file, copy);
  expect(await rowsOf((await open(copy)).db, 'select value from expiring')).toEqual([{ value: 'kept' }]);
});

test('every commit is synced to disk, and references are enforced', async () => {
  const { db } = await open(await newFile());
  expect(await rowsOf(db, 'select * from pragma_journal_mode, pragma_synchronous, pragma_foreign_keys')).toEqual([
    { journal_mode: 'wal', synchronous: 2, foreign_keys: 1 },
  ]);
});

test('a database from a newer release is refused in so many words', async () => {
  const file = await newFile();
  const store = await open(file);
  await rowsOf(store.db, "insert into kysely_migration values ('999-later', '2100-01-01T00:00:00.000Z')");
  await store.close();
  await expect(Store.open(file)).rejects.toThrow(`Cannot open the database ${file}: it was written by a newer hidbot`);
});

test('a folder, or a file of another kind, is refused with the setting to check and left as it was', async () => {
  const file = await newFile();
  const notes = 'Not a database. '.repeat(20);
  await writeFile(file, notes);
  await expect(Store.open(file)).rejects.toThrow(/not a database.*Check DATABASE_URL/);
  expect(await readFile(file, 'utf8')).toBe(notes);
  await expect(Store.open(await temporaryFolder())).rejects.toThrow('Check DATABASE_URL');
});

test('a failed transaction leaves nothing and wakes nobody, and spares those beside it', async () => {
  const store = await open();
  let commits = 0;
  store.onCommit(() => commits++);
  const results = await Promise.allSettled([
    store.transact((tx) => put(tx, 'a').then(() => put(tx, 'a'))),
    store.transact((tx) => put(tx, 'b')),
    put(store.db, 'c'),
  ]);
  expect(results.map(({ status }) => status)).toEqual(['rejected', 'fulfilled', 'fulfilled']);
  expect(await rowsOf(store.db, 'select key from expiring order by key')).toEqual([{ key: 'b' }, { key: 'c' }]);
  expect(commits).toBe(1);
});

test('expiring data lasts from its last write, and is then dropped', async () => {
  const { db } = await open();
  const clock = new TestClock();
  const drafts = createExpiringCache({ db, clock }, 'drafts', HOUR, z.number());
  await drafts.set('old', 0);
  await drafts.set('renewed', 1);
  clock.jump(HOUR - 1);
  expect(await drafts.get('old')).toBe(0);
  await drafts.set('renewed', 2);
  clock.jump(1);
  expect([await drafts.get('old'), await drafts.get('renewed')]).toEqual([undefined, 2]);
  await dropExpiredCacheEntries(db, clock.now());
  expect(await rowsOf(db, 'select key from expiring')).toEqual([{ key: 'drafts:renewed' }]);
});

test('expiring data comes back as it went in, under its own key, or not at all once its shape has changed', async () => {
  const place = { db: (await open()).db, clock: new TestClock() };
  const drafts = createExpiringCache(place, 'drafts', HOUR, z.array(z.string()));
  const awkward = ['', ':base64:AAAA', '::a', 'a\0b', '\uD800', '"\\'];
  await drafts.set('a', awkward);
  expect(await drafts.get('a')).toEqual(awkward);
  expect(await drafts.get('drafts:a')).toBeUndefined();
  expect(await createExpiringCache(place, 'pages', HOUR, z.unknown()).get('a')).toBeUndefined();
  expect(await createExpiringCache(place, 'drafts', HOUR, z.number()).get('a')).toBeUndefined();
});
