import { Socket } from 'node:net';
import { type Dialect, PostgresDialect, PostgresQueryCompiler } from 'kysely';
import pg from 'pg';
import { SECOND } from '../runtime/clock.ts';
import { withNulCharactersReplaced } from './engine.ts';

const LONGEST_SILENCE = 30 * SECOND;

class WithoutNul extends PostgresQueryCompiler {
  protected override addParameter(value: unknown): void {
    super.addParameter(withNulCharactersReplaced(value));
  }
}

class Postgres extends PostgresDialect {
  override createQueryCompiler(): PostgresQueryCompiler {
    return new WithoutNul();
  }
}

function socketOf(client: pg.ClientBase): Socket | undefined {
  const stream = client instanceof pg.Client ? client.connection.stream : undefined;
  return stream instanceof Socket ? stream : undefined;
}

/** When the network drops packets, TCP would keep a query waiting for a quarter of an hour. */
function dropSilentConnections(pool: pg.Pool): void {
  pool.on('connect', (client) => {
    const socket = socketOf(client);
    socket?.on('timeout', () => socket.destroy(new Error('Connection terminated, as the database does not answer.')));
  });
  pool.on('acquire', (client) => socketOf(client)?.setTimeout(LONGEST_SILENCE));
  pool.on('release', (_error, client) => socketOf(client)?.setTimeout(0));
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
  dropSilentConnections(pool);
  return new Postgres({ pool });
}
