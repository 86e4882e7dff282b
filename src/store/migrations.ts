import { type Kysely, type Migration, Migrator } from 'kysely';
import { addDelivery } from './delivery-schema.ts';
import type { Engine } from './engine.ts';
import { createFirstSchema } from './first-schema.ts';
import { addGuards } from './guards-schema.ts';

/** Add to the end. A released migration is never edited. */
const migrationsFor = (engine: Engine): Record<string, Migration> => ({
  '001-first-release': { up: (db) => createFirstSchema(db, engine) },
  '002-guards': { up: addGuards },
  '003-delivery': { up: addDelivery },
});

/** Processes that start together migrate once: Kysely holds a lock on PostgreSQL, and SQLite has a single writer. */
export async function migrate<T>(db: Kysely<T>, engine: Engine): Promise<void> {
  const migrator = new Migrator({ db, provider: { getMigrations: async () => migrationsFor(engine) } });
  const { error } = await migrator.migrateToLatest();
  if (error instanceof Error && error.message.includes('corrupted migrations')) {
    throw new Error('it was written by a newer hidbot');
  }
  if (error) throw error;
}
