import { Socket } from 'node:net';
import { userInfo } from 'node:os';
import type { PostgresPool } from 'kysely';
import pg from 'pg';
import { SECOND } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { tlsChoicesFor } from './postgres-tls.ts';
import type { PostgresParameters } from './postgres-url.ts';

const MOST_CONNECTIONS = 10;
const LONGEST_SILENCE = 30 * SECOND;

const HAS_NO_TLS = /does not support SSL/;
/** As PostgreSQL, PgBouncer and OpenSSL say it. A server that is only busy or down must not cost the encryption. */
const REFUSES_THIS_WAY = /^28000 |SSL required|does not support SSL|^ERR_SSL_|^EPROTO /;

const EXPLANATIONS: [RegExp, (cause: string) => string][] = [
  [HAS_NO_TLS, (cause) => `${cause}. Turn ssl on in PostgreSQL, or use sslmode=prefer`],
  [
    /^ERR_TLS_CERT_ALTNAME_INVALID/,
    () => 'its certificate is for another name. Give that name as the host, or use sslmode=verify-ca with sslrootcert',
  ],
  [
    /^(UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)|(DEPTH_ZERO_)?SELF_SIGNED)/,
    (cause) => `its certificate is not trusted (${cause}). Name the file of its root CA in sslrootcert`,
  ],
  [
    /client password must be/,
    () => 'it asks for a password. Put that in the URL, or in PGPASSWORD, which is not read from .env',
  ],
];

const codeAndMessage = (error: unknown): string => `${Object(error).code} ${errorMessage(error)}`;

function explained(error: unknown): unknown {
  const explain = EXPLANATIONS.find(([pattern]) => pattern.test(codeAndMessage(error)))?.[1];
  return explain ? new Error(explain(errorMessage(error)), { cause: error }) : error;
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

function createPool(parameters: PostgresParameters, ssl: pg.PoolConfig['ssl']): pg.Pool {
  const { host, port, dbname, user = userInfo().username, password, options, connect_timeout = 5 } = parameters;
  const types = new pg.TypeOverrides();
  // Times and counts are bigints, which pg gives as strings. All of the bot's are far below 2^53.
  types.setTypeParser(pg.types.builtins.INT8, Number);
  const pool = new pg.Pool({
    host,
    port,
    database: dbname,
    user,
    password,
    options,
    ssl,
    sslnegotiation: ssl ? parameters.sslnegotiation : 'postgres',
    enableChannelBinding: parameters.channel_binding === 'prefer',
    types,
    max: MOST_CONNECTIONS,
    application_name: parameters.application_name ?? parameters.fallback_application_name ?? 'hidbot',
    connectionTimeoutMillis: connect_timeout * SECOND,
    keepAlive: parameters.keepalives !== '0',
    keepAliveInitialDelayMillis: (parameters.keepalives_idle ?? 0) * SECOND,
  });
  // A broken connection fails the query that is using it, and the pool replaces it. Unheard, it would end the process.
  pool.on('error', () => {}).on('connect', (client) => client.on('error', () => {}));
  dropSilentConnections(pool);
  return pool;
}

/** pg connects either with TLS or without, so `prefer` and `allow` take a pool for each. */
export function createPostgresPool(parameters: PostgresParameters): PostgresPool {
  const pools = tlsChoicesFor(parameters).map((ssl) => createPool(parameters, ssl));

  async function connect(): Promise<pg.PoolClient> {
    const refusals: unknown[] = [];
    // Each new connection is tried in the mode's own order, as the server may have gained TLS meanwhile.
    const open = pools.filter(({ idleCount, totalCount }) => idleCount > 0 || totalCount >= MOST_CONNECTIONS);
    for (const pool of new Set([...open, ...pools])) {
      try {
        return await pool.connect();
      } catch (error) {
        if (!REFUSES_THIS_WAY.test(codeAndMessage(error))) throw explained(error);
        refusals.push(error);
      }
    }
    throw explained(refusals.find((error) => !HAS_NO_TLS.test(errorMessage(error))) ?? refusals[0]);
  }

  return { connect, end: async () => void (await Promise.all(pools.map((pool) => pool.end()))) };
}
