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

const SETTINGS = ['listen_addresses=127.0.0.1', 'unix_socket_directories='];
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

/** Debian keeps the server's programs off the PATH, in a folder for each version. */
function programsFolder() {
  const debian = '/usr/lib/postgresql';
  const versions = existsSync(debian) ? readdirSync(debian).sort((a, b) => Number(b) - Number(a)) : [];
  const folders = [...(process.env.PATH ?? '').split(delimiter), ...versions.map((each) => join(debian, each, 'bin'))];
  const found = folders.find((folder) => ['initdb', 'postgres'].every((name) => existsSync(join(folder, name))));
  if (!found) throw new Error('These tests need the programs initdb and postgres. Install PostgreSQL 15 or later.');
  return found;
}

/** PostgreSQL will not run as root. */
function serverAccount() {
  if (process.getuid?.() !== 0) return undefined;
  const idOf = (flag: string) => Number(execFileSync('id', [flag, 'nobody']));
  return { uid: idOf('-u'), gid: idOf('-g') };
}

/** Starts a real PostgreSQL on loopback. `durable` keeps its syncs to disk, for tests that restart it. */
export async function startPostgres({ durable = false } = {}) {
  const programs = programsFolder();
  const probe = createServer();
  const port = await startListening(probe);
  await closeServer(probe);
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-postgres-'));
  const account = serverAccount();
  if (account) await chown(folder, account.uid, account.gid);
  const options = { ...account, cwd: folder, env: { ...process.env, LC_ALL: 'C.UTF-8' } };
  await writeFile(join(folder, 'password'), PASSWORD);
  // With the default, SCRAM, each new connection would cost more than most tests' queries.
  await promisify(execFile)(
    join(programs, 'initdb'),
    ['--pgdata=data', '--username=hidbot', '--pwfile=password', '--auth=md5', '--encoding=UTF8', '--no-sync'],
    options,
  );

  const settings = [`port=${port}`, ...SETTINGS, ...(durable ? [] : DISPOSABLE)].flatMap((each) => ['-c', each]);
  let stop = async () => {};
  async function start() {
    const server = spawn(join(programs, 'postgres'), ['-D', 'data', ...settings], {
      ...options,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    const exited = once(server, 'exit');
    const shutDown = () => server.kill('SIGINT');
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
        if (log.includes('ready to accept connections')) resolve();
      });
      exited.then(() => reject(new Error(`PostgreSQL did not start:\n${log}`)), reject);
    });
  }
  await start();
  return {
    url: `postgres://hidbot:${PASSWORD}@127.0.0.1:${port}/postgres`,
    stop: () => stop(),
    start,
    async close() {
      await stop();
      await rm(folder, { recursive: true, force: true });
    },
  };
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
