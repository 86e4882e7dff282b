import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, inject, onTestFinished, test, vi } from 'vitest';
import { moveDatabaseToPostgres } from '../../src/operator/move-database.ts';
import { markLiveDatabaseRestored } from '../../src/operator/restore.ts';
import { MINUTE } from '../../src/runtime/clock.ts';
import { Store } from '../../src/store/store.ts';
import { createDatabase } from '../support/postgres.ts';
import { buttonsOf, startWorld, temporaryFolder } from '../support/world.ts';
import { upgrade } from '../upgrade/restore.ts';
import { IN_USE } from '../upgrade/site.ts';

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

function operateOn(file: string) {
  vi.stubEnv('DATABASE_URL', file);
  const printed = vi.spyOn(console, 'log').mockImplementation(() => {});
  onTestFinished(() => void [vi.unstubAllEnvs(), printed.mockRestore()]);
}

/** A bot that was stopped on SQLite, with a delete agreed for ten minutes later. */
async function stoppedWithPendingDelete() {
  const file = join(await temporaryFolder(), 'hidbot.db');
  const world = await startWorld({ linkedByCommand: true, settings: { DATABASE_URL: file } });
  const deletion = await world.request(world.first, '/hid volume delete ora_old --at 10m');
  await world.click(world.second, deletion, 'Approve');
  await world.stop();
  operateOn(file);
  async function runPastItsTime(database: string) {
    await world.start({ DATABASE_URL: database });
    await world.skip(10 * MINUTE);
    await world.pass();
    await world.stop();
  }
  return { ...world, file, url: await emptyDatabase(), deletion, runPastItsTime };
}

async function execute(url: string, ...statements: string[]) {
  const { db } = await open(url);
  for (const statement of statements) await sql.raw(statement).execute(db);
}

test('replicas that start together migrate once', async () => {
  const url = await emptyDatabase();
  const [{ db }] = await Promise.all([open(url), open(url), open(url), open(url)]);
  expect((await sql`select name from kysely_migration`.execute(db)).rows).toEqual([
    { name: '001-first-release' },
    { name: '002-guards' },
    { name: '003-delivery' },
    { name: '004-retention' },
    { name: '005-recycle-bin' },
    { name: '006-alerts' },
    { name: '007-one-format' },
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
  operateOn(file);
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

test("the first release's database is converted as it is moved", async () => {
  async function move(file: string, { environment }) {
    operateOn(file);
    environment.DATABASE_URL = await emptyDatabase();
    await moveDatabaseToPostgres(environment.DATABASE_URL);
  }
  const world = await upgrade(IN_USE, move, async (folder) => join(folder, 'hidbot.db'));
  for (const time of ['10T10:25', '10T12:00', '10T13:00']) await world.skipTo(time);
  expect(['scheduled', 'running', 'scheduled freeze'].map(world.stateOf)).toEqual(['Stale', 'Succeeded', 'Succeeded']);
  expect(world.writesSinceUpgrade()).toEqual([]);
  await world.expectAuditIntact();
});

test('the file that is left holds its pending changes, and PostgreSQL sends them', async () => {
  const { file, url, deletion, runPastItsTime, hid } = await stoppedWithPendingDelete();
  await moveDatabaseToPostgres(url);
  await runPastItsTime(file);
  expect([hid.writes(), buttonsOf(deletion)]).toEqual([[], expect.arrayContaining(['Confirm again'])]);
  await runPastItsTime(url);
  expect(hid.volume('ora_old')).toBeUndefined();
});

test('the file that is left does not delete a retired volume', async () => {
  const file = join(await temporaryFolder(), 'hidbot.db');
  const { request, click, pass, skip, start, stop, first, second, hid } = await startWorld({
    linkedByCommand: true,
    settings: { DATABASE_URL: file },
  });
  const retirement = await request(first, '/hid volume retire ora_redo1 --for 1h');
  await click(second, retirement, 'Approve');
  await pass();
  await stop();
  operateOn(file);
  await moveDatabaseToPostgres(await emptyDatabase());
  await start();
  for (let minutes = 0; minutes < 180; minutes += 10) await skip(10 * MINUTE);
  expect([hid.volume('ora_redo1')?.label, buttonsOf(retirement)]).toEqual([
    'ora_redo1',
    expect.arrayContaining(['Confirm again']),
  ]);
});

const REFUSE = "create function refuse() returns trigger language plpgsql as $$ begin raise 'No room.'; end $$";

test.for([
  [
    'the copy is refused',
    'postgres',
    [REFUSE, 'create trigger refusal before insert on outbox execute function refuse()'],
  ],
  [
    'its commit is refused',
    'postgres',
    [
      REFUSE,
      'create constraint trigger refusal after insert on outbox initially deferred for each row execute function refuse()',
    ],
  ],
  [
    'the file cannot be marked',
    'sqlite',
    ["create trigger refusal before update of restored on gate begin select raise(abort, 'No room.'); end"],
  ],
] as const)('when %s, nothing is copied and the file works as before', async ([, engine, statements]) => {
  const { file, url, runPastItsTime, hid } = await stoppedWithPendingDelete();
  await execute(engine === 'sqlite' ? file : url, ...statements);
  await expect(moveDatabaseToPostgres(url)).rejects.toThrow(/^Nothing was copied.*No room/);
  expect(await contentsOf(url, ['changes'])).toEqual({ changes: [] });
  await runPastItsTime(file);
  expect(hid.volume('ora_old')).toBeUndefined();
});

test('when the mark is lost after the copy, the operator is told how to hold the file', async () => {
  const { file, url, runPastItsTime, hid } = await stoppedWithPendingDelete();
  // A deferred constraint fails at the commit, as a full disk would.
  await execute(
    file,
    'create table orphans (id text references changes (id) deferrable initially deferred)',
    "create trigger refusal after update of restored on gate begin insert into orphans values ('none'); end",
  );
  await expect(moveDatabaseToPostgres(url)).rejects.toThrow(/^Everything was copied.*hidbot restore --mark-only/);
  expect((await contentsOf(url, ['changes'])).changes).toHaveLength(1);

  await execute(file, 'drop trigger refusal');
  await markLiveDatabaseRestored({ DATABASE_URL: file });
  await runPastItsTime(file);
  expect(hid.writes()).toEqual([]);
});
