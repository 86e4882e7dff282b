import { describePostgresUrl } from './postgres-url.ts';

export type DatabaseEngine = 'sqlite' | 'postgres';

export const databaseEngineOf = (url: string): DatabaseEngine =>
  /^postgres(ql)?:\/\//i.test(url) ? 'postgres' : 'sqlite';

/** The database's address as it may be shown: a PostgreSQL URL can hold a password. */
export const describeDatabase = (url: string): string =>
  databaseEngineOf(url) === 'sqlite' ? url : describePostgresUrl(url);

/** SQLite's drivers cut text short at a NUL, and PostgreSQL refuses it. */
export const withNulCharactersReplaced = (value: unknown): unknown =>
  typeof value === 'string' ? value.replaceAll('\0', '\uFFFD') : value;
