import { readdir, readFile, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { backUpDatabase } from '../../src/operator/backup.ts';
import { withDatabase } from '../../src/operator/database.ts';
import { Store } from '../../src/store/store.ts';
import { temporaryFolder } from '../support/world.ts';

async function liveDatabase() {
  const settings = { DATABASE_URL: join(await temporaryFolder(), 'hidbot.db') };
  const store = await Store.open(settings.DATABASE_URL);
  onTestFinished(() => store.close());
  const folder = await temporaryFolder();
  return { settings, store, folder, copy: join(folder, "monday's copy.db") };
}

test('a backup of an open database holds what is still in its journal, as one private file', async () => {
  const { settings, store, folder, copy } = await liveDatabase();
  await sql`create table notes as select 'committed' as note`.execute(store.db);
  expect(await backUpDatabase(copy, settings)).toContain('The copy is sound');
  await sql`insert into notes values ('later')`.execute(store.db);

  expect(await readdir(folder)).toEqual(["monday's copy.db"]);
  expect((await stat(copy)).mode & 0o777).toBe(0o600);
  const { rows } = await withDatabase(({ db }) => sql`select note from notes`.execute(db), copy);
  expect(rows).toEqual([{ note: 'committed' }]);
});

test('a backup overwrites nothing, and leaves nothing behind when it cannot be made', async () => {
  const { settings, folder, copy } = await liveDatabase();
  await expect(backUpDatabase(copy, { DATABASE_URL: join(folder, 'absent.db') })).rejects.toThrow(
    'There is no database',
  );
  await expect(backUpDatabase(join(folder, 'absent', 'a.db'), settings)).rejects.toThrow('a folder that exists');
  await expect(backUpDatabase(copy, { DATABASE_URL: 'postgres://db.example.com/hidbot' })).rejects.toThrow('pg_dump');
  expect(await readdir(folder)).toEqual([]);

  await writeFile(copy, 'earlier');
  await expect(backUpDatabase(copy, settings)).rejects.toThrow('already exists');
  expect(await readFile(copy, 'utf8')).toBe('earlier');
});

test('a copy that fails its check is not kept', async () => {
  const { settings, store, folder, copy } = await liveDatabase();
  for (const statement of [
    'create table sizes (size integer check (size > 0))',
    'pragma ignore_check_constraints = on',
    'insert into sizes values (-1)',
  ])
    await sql.raw(statement).execute(store.db);
  await expect(backUpDatabase(copy, settings)).rejects.toThrow('No backup was made. The copy is damaged');
  expect(await readdir(folder)).toEqual([]);
});
