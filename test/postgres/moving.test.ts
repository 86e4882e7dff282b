import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { moveDatabaseToPostgres } from '../../src/operator/move-database.ts';
import { Store } from '../../src/store/store.ts';
import { createDatabase } from '../support/postgres.ts';
import { startWorld, temporaryFolder } from '../support/world.ts';

const emptyDatabase = () => createDatabase(inject('postgres') as string);

async function open(url: string) {
  const store = await Store.open(url);
  onTestFinished(() => store.close());
  return store;
}

async function contentsOf(url: string, tables: string[]) {
  const { db } = await open(url);
  const rowsOf = async (table: string) =>
    (await sql`select * from ${sql.table(table)}`.execute(db)).rows.map((row) => JSON.stringify(row)).sort();
  return Object.fromEntries(await Promise.all(tables.map(async (table) => [table, await rowsOf(table)])));
}

test('replicas that start together migrate once', async () => {
  const url = await emptyDatabase();
  const [{ db }] = await Promise.all([open(url), open(url), open(url), open(url)]);
  expect((await sql`select name from kysely_migration`.execute(db)).rows).toEqual([
    { name: '001-first-release' },
    { name: '002-guards' },
    { name: '003-delivery' },
    { name: '004-retention' },
  ]);
});

test('a database that cannot be opened is named without its password', async () => {
  const url = (await emptyDatabase()).replace('planted', 'wrong-planted');
  const message = await Store.open(url).then(String, (error) => error.message);
  expect(message).toMatch(
    /^Cannot open the database postgres:\/\/127.0.0.1:\d+\/test_\w+: password authentication failed/,
  );
  expect(message).not.toContain('planted');
});

test('a SQLite database moves whole, and the bot carries on from PostgreSQL', async () => {
  const file = join(await temporaryFolder(), 'hidbot.db');
  const world = await startWorld({ linkedByCommand: true, settings: { DATABASE_URL: file } });
  const { type, request, click, pass, cards, first, second, hid } = world;
  await world.carryOut('/hid volume lock ora_tmp1');
  await type(first, '/hid alert subscribe');
  hid.failPart('410395', 'fan');
  await pass(40);
  const deletion = await request(first, '/hid volume delete ora_old');

  const url = await emptyDatabase();
  vi.stubEnv('DATABASE_URL', file);
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => void [vi.unstubAllEnvs(), printed.mockRestore()]);
  await expect(moveDatabaseToPostgres(url)).rejects.toThrow('hidbot is running on this database');
  await world.stop();
  await moveDatabaseToPostgres(url);

  const all = await (await open(file)).db.introspection.getTables();
  const tables = all.map(({ name }) => name).filter((name) => !['gate', 'lease'].includes(name));
  expect(await contentsOf(url, tables)).toEqual(await contentsOf(file, tables));
  await expect(moveDatabaseToPostgres(url)).rejects.toThrow('It already has rows in links');

  await world.start({ DATABASE_URL: url });
  await click(second, deletion, 'Approve');
  hid.repairParts('410395', 'fan');
  await pass(40);
  expect(cards().map(({ text }) => text.replace(/:.*/, ''))).toEqual(['Succeeded', 'Resolved', 'Succeeded']);
  expect(await world.ask(first, '/hid volume delete ora_tmp1')).toContain('is locked');
});
