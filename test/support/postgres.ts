import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import { chown, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import pg from 'pg';
import { closeServer, startListening } from '../../src/sandbox/http.ts';

const DISPOSABLE = [
  'fsync=off',
  'full_page_writes=off',
  'autovacuum=off',
  'shared_buffers=32MB',
  'synchronous_commit=off',
  'track_counts=off',
];

const PASSWORD = 'postgres-planted-1Aa';

const TESTS_FOLDER = fileURLToPath(new URL('../postgres/', import.meta.url));

export const needsPostgres = (testFile: string) => testFile.startsWith(TESTS_FOLDER);

/** Debian keeps PostgreSQL's programs off the PATH, in a folder for each version, and PgBouncer in sbin. */
export function findProgram(name: string) {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const onPath = (process.env.PATH ?? '').split(delimiter);
  const folders = [...onPath, ...versions.map((each) => join(debian, each, 'bin')), '/usr/sbin'];
  const found = folders.map((folder) => join(folder, name)).find((path) => existsSync(path));
  if (!found) throw new Error(`These tests need ${name}. Install PostgreSQL 15 or later, and PgBouncer.`);
  return found;
}

/** Neither server will run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return undefined;
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** A free port on loopback, and a folder in which a server can be run. */
async function prepareServer() {
  const probe = createServer();
  const port = await startListening(probe);
  await closeServer(probe);
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-postgres-'));
  const account = serverAccount();
  if (account) await chown(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  let stop = async () => {};

  return {
    port,
    folder,
    options,
    async write(name: string, text: string) {
      await writeFile(join(folder, name), text, { mode: 0o600 });
      if (account) await chown(join(folder, name), account.uid, account.gid);
    },
    async run(program: string, args: string[], ready: string, stopSignal: NodeJS.Signals) {
      const server = spawn(findProgram(program), args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
      const exited = once(server, 'exit');
      const shutDown = () => server.kill(stopSignal);
      process.once('exit', shutDown);
      stop = async () => {
        process.off('exit', shutDown);
        shutDown();
        await exited;
      };
      await new Promise<void>((resolve, reject) => {
        let log = '';
        server.stderr.on('data', (chunk) => {
          log = (log + chunk).slice(-4000);
          if (log.includes(ready)) resolve();
        });
        exited.then(() => reject(new Error(`${program} did not start:\n${log}`)), reject);
      });
    },
    stop: () => stop(),
    async close() {
      await stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
}

interface PostgresOptions {
  /** Keeps its syncs to disk, for tests that restart it. */
  durable?: boolean;
  settings?: string[];
  /** Written to its data folder, such as pg_hba.conf. */
  files?: Record<string, string>;
}

/** Starts a real PostgreSQL on loopback, with a socket in its folder. */
export async function startPostgres({ durable = false, settings = [], files = {} }: PostgresOptions = {}) {
  const { port, folder, options, write, run, stop, close } = await prepareServer();
  await write('password', PASSWORD);
  // With the default, SCRAM, each new connection would cost more than most tests' queries.
  await promisify(execFile)(
    findProgram('initdb'),
    ['--pgdata=data', '--username=hidbot', '--pwfile=password', '--auth=md5', '--encoding=UTF8', '--no-sync'],
    options,
  );
  for (const [name, text] of Object.entries(files)) await write(join('data', name), text);

  const address = ['listen_addresses=127.0.0.1', `port=${port}`, `unix_socket_directories=${folder}`];
  const args = [...address, ...(durable ? [] : DISPOSABLE), ...settings].flatMap((each) => ['-c', each]);
  const start = () => run('postgres', ['-D', 'data', ...args], 'ready to accept connections', 'SIGINT');
  await start();
  return { url: `postgres://hidbot:${PASSWORD}@127.0.0.1:${port}/postgres`, port, folder, stop, start, close };
}

/** Starts a real PgBouncer, in front of a database. */
export async function startPgBouncer(databaseUrl: string, mode: 'session' | 'transaction' | 'statement') {
  const { port, write, run, close } = await prepareServer();
  const url = new URL(databaseUrl);
  await write('users', `"${url.username}" "${url.password}"\n`);
  await write(
    'pgbouncer.ini',
    [
      '[databases]',
      `* = host=${url.hostname} port=${url.port}`,
      '[pgbouncer]',
      'listen_addr = 127.0.0.1',
      `listen_port = ${port}`,
      'unix_socket_dir =',
      'auth_file = users',
      `pool_mode = ${mode}`,
      // Otherwise a lone client gets the same connection each time, which would hide a reliance on its session.
      'server_round_robin = 1',
    ].join('\n'),
  );
  await run('pgbouncer', ['pgbouncer.ini'], 'process up', 'SIGTERM');
  url.port = String(port);
  return { url: url.href, close };
}

/** Makes an empty database on the server, and gives its URL. It goes with the server's folder. */
export async function createDatabase(serverUrl: string) {
  const name = `test_${crypto.randomUUID().replaceAll('-', '')}`;
  const client = new pg.Client(serverUrl);
  await client.connect();
  await client.query(`create database ${name} strategy file_copy`).finally(() => client.end());
  return serverUrl.replace(/postgres$/, name);
}

const SCHEMA = `
  select relname || ' ' || relkind::text as part from pg_class where relnamespace = 'public'::regnamespace
  union all select tgname::text from pg_trigger order by part`;

/** Gives a function that puts the database's rows back as they are now. It refuses if a test has changed the tables. */
export async function resetterOf(url: string) {
  // The server stops while this connection is idle. Replica mode turns off the trigger that guards the audit log.
  const options = { connectionString: url, options: '-c session_replication_role=replica', allowExitOnIdle: true };
  const pool = new pg.Pool({ ...options, max: 1, idleTimeoutMillis: 0 }).on('error', () => {});
  const partsOfSchema = async () => (await pool.query(SCHEMA)).rows.map(({ part }) => part).join();
  const schema = await partsOfSchema();
  const { rows } = await pool.query(`select tablename from pg_tables where schemaname = 'public'`);
  const tables = rows.map(({ tablename }) => pg.escapeIdentifier(tablename));
  const forEachTable = (statement: (table: string) => string) => tables.map(statement).join(';');
  await pool.query(`create schema saved; ${forEachTable((table) => `create table saved.${table} as table ${table}`)}`);

  return async () => {
    if ((await partsOfSchema()) !== schema) throw new Error('A test that changes the tables needs newDatabase().');
    // Truncating would make new files for every table and index, which takes far longer for so few rows.
    await pool.query(`${forEachTable((table) => `delete from ${table}; insert into ${table} table saved.${table}`)};
      select setval(oid, 1, false) from pg_class where relkind = 'S'`);
  };
}
