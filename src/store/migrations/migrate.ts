import { type Kysely, type Migration, Migrator, sql } from 'kysely';
import type { DatabaseEngine } from '../engine.ts';
import { createFirstSchema } from './001-first-release.ts';
import { addGuardTables } from './002-guards.ts';
import { addDeliveryColumns } from './003-delivery.ts';
import { addRetentionIndex } from './004-retention.ts';
import { addRecycleBinRecords } from './005-recycle-bin.ts';
import { addOwnersAndAlertTimes } from './006-alerts.ts';
import { convertStoredChanges } from './007-one-format.ts';

/** Add to the end. A released migration is never edited. */
export const migrationsFor = (engine: DatabaseEngine): Record<string, Migration> => ({
  '001-first-release': { up: (db) => createFirstSchema(db, engine) },
  '002-guards': { up: addGuardTables },
  '003-delivery': { up: addDeliveryColumns },
  '004-retention': { up: addRetentionIndex },
  '005-recycle-bin': { up: addRecycleBinRecords },
  '006-alerts': { up: addOwnersAndAlertTimes },
  '007-one-format': { up: convertStoredChanges },
});

/**
 * Kysely's own check takes the write lock, and the operator's tools must be able to read a database that a running bot
 * has locked. False, too, for a database that has no tables yet.
 */
function isUpToDate<T>(db: Kysely<T>, engine: DatabaseEngine): Promise<boolean> {
  return sql<{ name: string }>`select name from kysely_migration order by name`.execute(db).then(
    ({ rows }) => rows.map(({ name }) => name).join() === Object.keys(migrationsFor(engine)).join(),
    () => false,
  );
}

/**
 * The PostgreSQL schema in which the bot has its tables, or else will make them. Without it, Kysely takes another
 * application's record of migrations for the bot's. A pooler that allows no transactions fails here, at the start.
 */
async function findSchema<T>(db: Kysely<T>): Promise<{ name: string; hasBotTables: boolean }> {
  const query = sql<{ used: string | null; first: string | null }>`
    select current_schema() as first, (
      select nspname from pg_namespace join pg_class on relnamespace = pg_namespace.oid
      where pg_class.oid = to_regclass('change_decisions')
    ) as used`;
  const [found] = (await db.transaction().execute((tx) => query.execute(tx))).rows;
  const name = found?.used ?? found?.first;
  if (!name) throw new Error('its search_path names no schema that this user may use. Create one, or grant its use');
  return { name, hasBotTables: name === found?.used };
}

/** Processes that start together migrate once: Kysely holds a lock on PostgreSQL, and SQLite has a single writer. */
export async function migrate<T>(db: Kysely<T>, engine: DatabaseEngine): Promise<void> {
  const schema = engine === 'postgres' ? await findSchema(db) : undefined;
  if (await isUpToDate(db, engine)) return;
  const provider = { getMigrations: async () => migrationsFor(engine) };
  const { error } = await new Migrator({ db, provider, migrationTableSchema: schema?.name }).migrateToLatest();
  if (error instanceof Error && error.message.includes('corrupted migrations')) {
    if (!schema || schema.hasBotTables) throw new Error('it was written by a newer hidbot');
    throw new Error(
      `the schema ${schema.name} has another application's migrations. Give hidbot a schema of its own, named after its user`,
    );
  }
  if (error) throw error;
}
