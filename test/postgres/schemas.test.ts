import { Kysely, Migrator, sql } from 'kysely';
import { expect, inject, onTestFinished, test } from 'vitest';
import { migrationsFor } from '../../src/store/migrations/migrate.ts';
import { openKyselyDialect, Store } from '../../src/store/store.ts';
import { createDatabase } from '../support/postgres.ts';

async function sharedDatabase() {
  const url = await createDatabase(inject('postgres'));
  const db = new Kysely({ dialect: await openKyselyDialect(url) });
  onTestFinished(() => db.destroy());
  const rows = async (query: string) => (await sql.raw(query).execute(db)).rows;
  return {
    url,
    db,
    rows,
    async addBillingApplication(schema: string) {
      const up = ({ schema: tables }) =>
        tables.withSchema(schema).createTable('bills').addColumn('id', 'serial').execute();
      const provider = { getMigrations: async () => ({ '001-bills': { up } }) };
      const { error } = await new Migrator({ db, provider, migrationTableSchema: schema }).migrateToLatest();
      expect(error).toBeUndefined();
    },
    schemasOfBot: () => rows(`select schemaname from pg_tables where tablename = 'audit'`),
  };
}

async function expectToOpen(url: string) {
  const store = await Store.open(url);
  expect(await store.takesWrites().finally(() => store.close())).toBe(true);
}

test.each([
  { theirs: 'billing', ours: 'public', query: '' },
  { theirs: 'public', ours: 'hidbot', query: '' },
  { theirs: 'public', ours: 'Storage', query: '?options=-csearch_path%3D%22Storage%22' },
])("with another application's Kysely tables in $theirs, the bot starts in $ours", async ({ theirs, ours, query }) => {
  const { url, rows, addBillingApplication, schemasOfBot } = await sharedDatabase();
  await addBillingApplication(theirs);
  await rows(`create schema if not exists "${ours}"`);

  await expectToOpen(url + query);
  await expectToOpen(url + query);
  expect(await schemasOfBot()).toEqual([{ schemaname: ours }]);
  expect(await rows(`select name from ${theirs}.kysely_migration`)).toEqual([{ name: '001-bills' }]);
});

test("the bot starts as a user who may not look into the other application's schema", async () => {
  const { url, rows, addBillingApplication, schemasOfBot } = await sharedDatabase();
  await addBillingApplication('billing');
  await rows(`create user confined password 'confined'; create schema authorization confined`);
  await expectToOpen(url.replace(/hidbot:.*@/, 'confined:confined@'));
  expect(await schemasOfBot()).toEqual([{ schemaname: 'confined' }]);
});

test('an upgrade finds its tables behind a schema that has since been put ahead of them', async () => {
  const { url, db, rows, schemasOfBot } = await sharedDatabase();
  const provider = { getMigrations: async () => migrationsFor('postgres') };
  await new Migrator({ db, provider }).migrateTo('004-retention');
  await rows('create schema hidbot');
  await expectToOpen(url);
  expect(await schemasOfBot()).toEqual([{ schemaname: 'public' }]);
});

test("a schema that has another application's migrations, or does not exist, is refused with the fix", async () => {
  const { url, addBillingApplication, schemasOfBot } = await sharedDatabase();
  await addBillingApplication('public');
  await expect(Store.open(url)).rejects.toThrow(/public has another application's migrations.*schema of its own/);
  await expect(Store.open(`${url}?options=-csearch_path%3Dnone`)).rejects.toThrow(/search_path.*Create/);
  expect(await schemasOfBot()).toEqual([]);
});
