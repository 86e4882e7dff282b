import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { Kysely } from 'kysely';
import { expect, inject, onTestFinished } from 'vitest';
import { type AccessLink, addAccessLink } from '../../src/access/links.ts';
import { openKyselyDialect, Store } from '../../src/store/store.ts';
import type { Tables } from '../../src/store/tables.ts';
import { createDatabase, needsPostgres, resetterOf } from './postgres.ts';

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

async function copyOfSqliteTemplate(file: string) {
  sqliteTemplate ??= migrated(file).then(() => readFile(file));
  await writeFile(file, await sqliteTemplate);
  return file;
}

const sparePostgresDatabases: { url: string; reset(): Promise<void> }[] = [];

/** Making a database takes PostgreSQL as long as a short test does, so each is reset and used again. */
async function borrowPostgresDatabase(server: string) {
  const database =
    sparePostgresDatabases.pop() ??
    (await createDatabase(server)
      .then(migrated)
      .then(async (url) => ({ url, reset: await resetterOf(url) })));
  onTestFinished(async () => {
    await database.reset();
    sparePostgresDatabases.push(database);
  });
  return database.url;
}

/** A database as the bot's own migrations leave it, until the test ends. */
export function newMigratedDatabase(folder: string) {
  const server = postgresServer();
  return server ? borrowPostgresDatabase(server) : copyOfSqliteTemplate(join(folder, 'hidbot.db'));
}

export async function storeLinks(url: string, links: AccessLink[], by: string, at: number) {
  if (links.length === 0) return;
  const db = new Kysely<Tables>({ dialect: await openKyselyDialect(url) });
  await db
    .transaction()
    .execute(async (tx) => {
      for (const link of links) await addAccessLink(tx, link, by, at);
    })
    .finally(() => db.destroy());
}
