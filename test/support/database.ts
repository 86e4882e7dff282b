import { join } from 'node:path';
import { inject } from 'vitest';

/** A new, empty database: on PostgreSQL in that engine's project, and otherwise a SQLite file in the folder. */
export async function newDatabase(folder: string) {
  const server = inject('postgres');
  return server ? (await import('./postgres.ts')).createDatabase(server) : join(folder, 'hidbot.db');
}
