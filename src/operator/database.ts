import { existsSync } from 'node:fs';
import { sql } from 'kysely';
import { readEnvironment } from '../app/env-file.ts';
import { parseSetting } from '../config.ts';
import { databaseEngineOf } from '../store/engine.ts';
import { Store } from '../store/store.ts';

/** Runs an operator's task on the bot's database. It needs no other setting, and makes no database where there is none. */
export async function withDatabase<T>(
  task: (store: Store) => Promise<T>,
  url = parseSetting('DATABASE_URL', readEnvironment()),
): Promise<T> {
  if (databaseEngineOf(url) === 'sqlite' && !existsSync(url))
    throw new Error(`There is no database at ${url}. Check DATABASE_URL, and the working folder.`);
  const store = await Store.open(url);
  try {
    return await task(store);
  } finally {
    await store.close();
  }
}

/** The first thing that SQLite finds wrong with its file, if anything. */
export async function findSqliteDamage({ db }: Store): Promise<string | undefined> {
  const { rows } = await sql<{ integrity_check: string }>`pragma integrity_check(1)`.execute(db);
  return rows.map((row) => row.integrity_check.replaceAll('\n', ' ')).find((verdict) => verdict !== 'ok');
}
