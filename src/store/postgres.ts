import { type Dialect, PostgresDialect, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import { SECOND } from '../basics/clock.ts';
import { storable } from './engine.ts';

class WithoutNul extends PostgresQueryCompiler {
  protected override addParameter(value: unknown): void {
    super.addParameter(storable(value));
  }
}

class Postgres extends PostgresDialect {
  override createQueryCompiler(): PostgresQueryCompiler {
    return new WithoutNul();
  }
}

export function postgresDialect(connectionString: string): Dialect {
  const types = new pg.TypeOverrides();
  // Times and counts are bigints, which pg gives as strings. All of the bot's are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    connectionString,
    types,
    application_name: 'hidbot',
    connectionTimeoutMillis: 5 * SECOND,
    keepAlive: true,
    // A replica that freezes inside a transaction would otherwise hold its lock, and stop all the others.
    idle_in_transaction_session_timeout: 5 * SECOND,
  });
  // A broken connection fails the query that is using it, and the pool replaces it. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  return new Postgres({ pool });
}
