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

/** Processes that start together migrate once: Kysely holds a lock on PostgreSQL, and SQLite has a single writer. */
export async function migrate<T>(db: Kysely<T>, engine: DatabaseEngine): Promise<void> {
  if (await isUpToDate(db, engine)) return;
  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrationsFor(engine) } });
  const { error } = await migrator.migrateToLatest();
  if (error instanceof Error && error.message.includes('corrupted migrations')) {
    throw new Error('it was written by a newer hidbot');
  }
  if (error) throw error;
}
