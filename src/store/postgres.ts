import {
  CompiledQuery,
  type DatabaseConnection,
  type Dialect,
  type Kysely,
  PostgresAdapter,
  PostgresDriver,
  PostgresIntrospector,
  PostgresQueryCompiler,
  sql,
} from 'kysely';
import { errorMessage } from '../runtime/error-message.ts';
import { withNulCharactersReplaced } from './engine.ts';
import { createPostgresPool } from './postgres-pool.ts';
import { readPostgresUrl } from './postgres-url.ts';

// Nothing here outlasts its transaction, because a pooler may give the next one another session.

/** A replica that freezes inside a transaction would otherwise hold its lock, and stop all the others. */
const BEGIN = "begin; set local idle_in_transaction_session_timeout = '5s'";

/** Kysely's own, which replicas of an earlier release take too. */
const MIGRATION_LOCK = 3_853_314_791_062_309_107n;

class WithoutNul extends PostgresQueryCompiler {
  protected override addParameter(value: unknown): void {
    super.addParameter(withNulCharactersReplaced(value));
  }
}

class WithIdleTimeout extends PostgresDriver {
  override async beginTransaction(connection: DatabaseConnection): Promise<void> {
    await connection.executeQuery(CompiledQuery.raw(BEGIN)).catch((error: unknown) => {
      if (!errorMessage(error).includes('statement pooling')) throw error;
      throw new Error('its pooler allows no transactions. Set its pool_mode to session or transaction');
    });
  }
}

/** Kysely locks for the session, just before its transaction. This begins that early, and the lock ends with it. */
class WithTransactionLock extends PostgresAdapter {
  override async acquireMigrationLock(db: Kysely<unknown>): Promise<void> {
    await sql.raw(`${BEGIN}; select pg_advisory_xact_lock(${MIGRATION_LOCK})`).execute(db);
  }

  override async releaseMigrationLock(): Promise<void> {}
}

export function postgresDialect(url: string): Dialect {
  const pool = createPostgresPool(readPostgresUrl(url));
  return {
    createDriver: () => new WithIdleTimeout({ pool }),
    createAdapter: () => new WithTransactionLock(),
    createQueryCompiler: () => new WithoutNul(),
    createIntrospector: (db) => new PostgresIntrospector(db),
  };
}
