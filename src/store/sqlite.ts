import type { DatabaseSync } from '@photostructure/sqlite';
import { type Dialect, SqliteAdapter, type SqliteDatabase, SqliteDialect, type SqliteStatement } from 'kysely';
import { withNulCharactersReplaced } from './engine.ts';

/** Caches and paging cursors, one of which is written for every list that is shown. */
const HARMLESS_TO_LOSE = 'insert into "expiring"';

type Driver = { DatabaseSync: typeof DatabaseSync };

async function loadDriver(): Promise<Driver> {
  // Kysely needs a statement's columns(), which node:sqlite has from Node 22.16. Older Nodes use the backport.
  const builtIn: (Driver & { StatementSync: { prototype: object } }) | undefined = Object(
    process.getBuiltinModule('node:sqlite'),
  );
  return builtIn?.StatementSync && 'columns' in builtIn.StatementSync.prototype
    ? builtIn
    : import('@photostructure/sqlite');
}

/** SQLite can roll back a change of schema, though Kysely assumes not. A killed migration then leaves no trace. */
class AtomicMigrations extends SqliteAdapter {
  override get supportsTransactionalDdl(): boolean {
    return true;
  }
}

class Sqlite extends SqliteDialect {
  override createAdapter(): SqliteAdapter {
    return new AtomicMigrations();
  }
}

export async function openSqliteDialect(file: string): Promise<Dialect> {
  const connection = new (await loadDriver()).DatabaseSync(file);
  try {
    connection.exec('pragma busy_timeout = 5000; pragma journal_mode = wal; pragma synchronous = full');
  } catch (error) {
    connection.close();
    throw error;
  }
  /** Waiting for the disk holds up the whole process. A write made without it is lost only to a power cut, and whole. */
  function unsynced<T>(write: () => T): T {
    if (connection.isTransaction) return write();
    connection.exec('pragma synchronous = normal');
    try {
      return write();
    } finally {
      connection.exec('pragma synchronous = full');
    }
  }
  const prepare = (query: string): SqliteStatement => {
    // A transaction that takes the write lock late fails at once when another process has written meanwhile.
    const statement = connection.prepare(query === 'begin' ? 'begin immediate' : query);
    const run: SqliteStatement['run'] = (values) => statement.run(...values.map(withNulCharactersReplaced));
    return {
      reader: statement.columns().length > 0,
      all: (values) => statement.all(...values.map(withNulCharactersReplaced)),
      run: query.startsWith(HARMLESS_TO_LOSE) ? (values) => unsynced(() => run(values)) : run,
      iterate: (values) => statement.iterate(...values.map(withNulCharactersReplaced)),
    };
  };
  const database: SqliteDatabase = {
    close() {
      try {
        // The backport lets go of the file only once its statements are collected, and would leave the log unmerged.
        connection.exec('pragma wal_checkpoint(passive)');
      } catch {
        // On a full disk the commits stay in the log, where the next process finds them.
      }
      connection.close();
    },
    prepare,
  };
  return new Sqlite({ database });
}
