import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { Store } from '../../src/store/store.ts';
import { createDatabase, dropDatabase, needsPostgres } from './postgres.ts';

/** The URL of this run's PostgreSQL for a file in test/postgres, and undefined for any other. */
export function postgresServer() {
  if (!needsPostgres(expect.getState().testPath ?? '')) return undefined;
  return inject('postgres') ?? expect.unreachable('This run has started no PostgreSQL.');
}

/** A new, empty database: on PostgreSQL for a file in test/postgres, and otherwise a SQLite file in the folder. */
export async function newDatabase(folder: string) {
  const server = postgresServer();
  return server ? createDatabase(server) : join(folder, 'hidbot.db');
}

async function migrated(url: string) {
  await (await Store.open(url)).close();
  return url;
}

let sqliteTemplate: Promise<Buffer> | undefined;
let postgresTemplate: Promise<string> | undefined;

/** A new database with the bot's tables: a copy of one that the bot's own migrations made for this worker. */
export async function newMigratedDatabase(folder: string) {
  const server = postgresServer();
  if (server) {
    postgresTemplate ??= createDatabase(server).then(migrated);
    const url = await createDatabase(server, await postgresTemplate);
    onTestFinished(() => dropDatabase(server, url));
    return url;
  }
  const file = join(folder, 'hidbot.db');
  sqliteTemplate ??= migrated(file).then(() => readFile(file));
  await writeFile(file, await sqliteTemplate);
  return file;
}
