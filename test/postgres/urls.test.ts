import { execFile } from 'node:child_process';
import { createPrivateKey } from 'node:crypto';
import { mkdir, writeFile } from 'node:fs/promises';
import { userInfo } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import pg from 'pg';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { createPostgresPool } from '../../src/store/postgres-pool.ts';
import { readPostgresUrl } from '../../src/store/postgres-url.ts';
import { Store } from '../../src/store/store.ts';
import { certificate } from '../support/certificates.ts';
import { findProgram, startPostgres } from '../support/postgres.ts';
import { temporaryFolder } from '../support/world.ts';

// Each URL is given to the real psql too, which must reach the same session or fail as well.

const authority = await certificate('Database CA');
const otherAuthority = await certificate('Other CA');
const client = await certificate('by_certificate', { ip: '127.0.0.1', ca: authority });

const ODD_PASSWORD = 'p#ss?w+rd:1';
const HBA = [
  'local all all trust',
  'hostssl all tls_only 127.0.0.1/32 md5',
  'hostnossl all plain_only 127.0.0.1/32 md5',
  'hostssl all by_certificate 127.0.0.1/32 cert',
  'host all ann 127.0.0.1/32 scram-sha-256',
  'host all hidbot,odd 127.0.0.1/32 md5',
].join('\n');

const servers = {};

async function startServer(name: string, ip?: string) {
  const { key, cert } = await certificate('database', { ip, ca: authority });
  const server = await startPostgres({
    settings: ip ? ['ssl=on', 'ssl_ca_file=ca.crt'] : [],
    files: { 'pg_hba.conf': HBA, 'server.key': key, 'server.crt': cert, 'ca.crt': authority.cert },
  });
  servers[name] = server;
  const owner = new pg.Client(server.url);
  await owner.connect();
  await owner.query(`set password_encryption = 'scram-sha-256'`);
  for (const user of ['ann', 'tls_only', 'plain_only', 'by_certificate', userInfo().username])
    await owner.query(`create user "${user}" superuser password 'pw'`);
  await owner.query(`create user odd superuser password '${ODD_PASSWORD}'`);
  for (const database of ['ann', 'a+b c#d']) await owner.query(`create database "${database}"`);
  await owner.end();
  return server.close;
}

beforeAll(() => startServer('plain'), 120_000);
beforeAll(() => startServer('tls', '127.0.0.1'), 120_000);
beforeAll(() => startServer('misnamed', '192.0.2.1'), 120_000);

const SESSION = `select concat_ws(' ', current_user, current_database(),
  case when ssl then 'encrypted' when inet_client_addr() is null then 'socket' else 'plain' end) as session
  from pg_stat_ssl where pid = pg_backend_pid()`;

/** Tries a URL in both programs. In it and in the variables, ~ is a new home folder and PORT and SOCKET are the server's. */
async function connect(server: string, typed: string, { env = {}, files = {}, query = SESSION } = {}) {
  const home = await temporaryFolder();
  const { port, folder } = servers[server];
  const fill = (text: string) =>
    text
      .replaceAll('~', home)
      .replaceAll('PORT', port)
      .replace('ENCODED_SOCKET', encodeURIComponent(folder))
      .replace('SOCKET', folder);
  const pems = {
    'ca.crt': authority.cert,
    'other.crt': otherAuthority.cert,
    'my.crt': client.cert,
    'my.key': client.key,
  };
  for (const [name, text] of Object.entries({ ...pems, ...files })) {
    await mkdir(dirname(join(home, name)), { recursive: true });
    await writeFile(join(home, name), text, { mode: 0o600 });
  }
  onTestFinished(() => void vi.unstubAllEnvs());
  for (const [name, value] of Object.entries({ HOME: '~', ...env })) vi.stubEnv(name, fill(value));

  const url = fill(typed);
  const psql = await promisify(execFile)(findProgram('psql'), ['-XAtw', '-c', query, url]).then(
    ({ stdout }) => stdout.trim(),
    () => 'fails',
  );
  const bot = await Store.open(url).then(
    async (store) =>
      (
        await sql
          .raw(query)
          .execute(store.db)
          .finally(() => store.close())
      ).rows[0].session,
    (error) => error.message,
  );
  return { psql, bot };
}

/** Expects the same session in both, or for a pattern that psql fails and the bot says why. */
function expectOutcome({ psql, bot }, expected: string | RegExp) {
  if (typeof expected === 'string') expect({ psql, bot }).toEqual({ psql: expected, bot: expected });
  else expect({ psql, bot }).toEqual({ psql: 'fails', bot: expect.stringMatching(expected) });
}

const ANN = 'postgres://ann:pw@127.0.0.1:PORT/ann';
const [PLAIN, ENCRYPTED] = ['ann ann plain', 'ann ann encrypted'];
const NO_TLS = /does not support SSL.*sslmode=prefer/;
const UNTRUSTED = /certificate.*sslrootcert/;
const MISNAMED = /certificate.*sslmode=verify-ca/;

describe.each([
  ['', PLAIN, ENCRYPTED, ENCRYPTED],
  ['sslmode=disable', PLAIN, PLAIN, PLAIN],
  ['sslmode=allow', PLAIN, PLAIN, PLAIN],
  ['sslmode=prefer', PLAIN, ENCRYPTED, ENCRYPTED],
  ['sslmode=require', NO_TLS, ENCRYPTED, ENCRYPTED],
  ['sslmode=verify-ca', NO_TLS, UNTRUSTED, UNTRUSTED],
  ['sslmode=verify-full', NO_TLS, UNTRUSTED, UNTRUSTED],
  ['sslrootcert=~/ca.crt', PLAIN, ENCRYPTED, ENCRYPTED],
  ['sslmode=require&sslrootcert=~/ca.crt', NO_TLS, ENCRYPTED, ENCRYPTED],
  ['sslmode=require&sslrootcert=~/other.crt', NO_TLS, UNTRUSTED, UNTRUSTED],
  ['sslmode=verify-ca&sslrootcert=~/ca.crt', NO_TLS, ENCRYPTED, ENCRYPTED],
  ['sslmode=verify-ca&sslrootcert=~/other.crt', NO_TLS, UNTRUSTED, UNTRUSTED],
  ['sslmode=verify-full&sslrootcert=~/ca.crt', NO_TLS, ENCRYPTED, MISNAMED],
  ['sslmode=verify-full&sslrootcert=~/other.crt', NO_TLS, UNTRUSTED, UNTRUSTED],
  ['sslmode=verify-full&sslrootcert=system', NO_TLS, UNTRUSTED, UNTRUSTED],
])('?%s', (query, plain, tls, misnamed) => {
  test.each(Object.entries({ plain, tls, misnamed }))('on the %s server', async (server, expected) => {
    expectOutcome(await connect(server, `${ANN}?${query}`), expected);
  });
});

const BY_CERTIFICATE = 'postgres://by_certificate@127.0.0.1:PORT/ann';

test.each([
  ['postgres://tls_only:pw@127.0.0.1:PORT/ann', 'tls_only ann encrypted'],
  ['postgres://tls_only:pw@127.0.0.1:PORT/ann?sslmode=allow', 'tls_only ann encrypted'],
  ['postgres://tls_only:pw@127.0.0.1:PORT/ann?sslmode=disable', /pg_hba/],
  ['postgres://tls_only:wrong@127.0.0.1:PORT/ann?sslmode=allow', /password authentication failed/],
  ['postgres://plain_only:pw@127.0.0.1:PORT/ann', 'plain_only ann plain'],
  ['postgres://plain_only:pw@127.0.0.1:PORT/ann?sslmode=require', /pg_hba/],
  [`${BY_CERTIFICATE}?sslcert=~/my.crt&sslkey=~/my.key`, 'by_certificate ann encrypted'],
  [BY_CERTIFICATE, /requires a valid client certificate/],
  ['postgresql://ann:pw@127.0.0.1:PORT', ENCRYPTED],
  ['postgres://ann@127.0.0.1:PORT', /asks for a password.*PGPASSWORD/],
  ['postgres://?host=127.0.0.1&port=PORT&user=ann&password=pw&dbname=postgres', 'ann postgres encrypted'],
  [`${ANN}?channel_binding=prefer`, ENCRYPTED],
  [`${ANN}?dbname=postgres`, 'ann postgres encrypted'],
  [`${ANN}?sslmode=require&sslmode=disable`, PLAIN],
  [`${ANN}?connect_timeout=10&keepalives=1&keepalives_idle=30&client_encoding=UTF8&gssencmode=disable`, ENCRYPTED],
  [`postgres://odd:${ODD_PASSWORD}@127.0.0.1:PORT/ann`, 'odd ann encrypted'],
  [`postgres://odd:${encodeURIComponent(ODD_PASSWORD)}@127.0.0.1:PORT/ann`, 'odd ann encrypted'],
  [`postgres://odd@127.0.0.1:PORT/ann?password=${ODD_PASSWORD}`, 'odd ann encrypted'],
  ['postgres://ann:pw@127.0.0.1:PORT/a+b%20c%23d', 'ann a+b c#d encrypted'],
  ['postgres://ann@/ann?host=SOCKET&port=PORT', 'ann ann socket'],
  ['postgres://ann@:PORT/ann?host=SOCKET', 'ann ann socket'],
  ['postgres://ann@ENCODED_SOCKET:PORT/ann?sslmode=verify-full', 'ann ann socket'],
  ['postgres:///ann?host=SOCKET&port=PORT', `${userInfo().username} ann socket`],
])('%s', async (url, expected) => {
  expectOutcome(await connect('tls', url), expected);
});

const EVERYTHING = { PGHOST: '127.0.0.1', PGPORT: 'PORT', PGUSER: 'ann', PGPASSWORD: 'pw', PGDATABASE: 'postgres' };

test.each([
  ['postgres://', EVERYTHING, 'ann postgres encrypted'],
  [ANN, { ...EVERYTHING, PGUSER: 'odd', PGPASSWORD: 'wrong' }, ENCRYPTED],
  [ANN, { PGSSLMODE: 'require' }, ENCRYPTED],
  [ANN, { PGSSLMODE: 'disable' }, PLAIN],
  [ANN, { PGSSLMODE: 'verify-full', PGSSLROOTCERT: '~/ca.crt' }, ENCRYPTED],
  [`${ANN}?sslmode=require`, { PGSSLMODE: 'disable', PGSSLROOTCERT: '~/other.crt' }, UNTRUSTED],
  [`${ANN}?sslrootcert=~/other.crt`, { PGSSLMODE: 'verify-ca' }, UNTRUSTED],
  [BY_CERTIFICATE, { PGSSLCERT: '~/my.crt', PGSSLKEY: '~/my.key' }, 'by_certificate ann encrypted'],
])('%s with %j', async (url, env, expected) => {
  expectOutcome(await connect('tls', url, { env }), expected);
});

test.each([
  ["the CA's file", `${ANN}?sslmode=verify-full`, { '.postgresql/root.crt': authority.cert }, ENCRYPTED],
  ["another CA's file", `${ANN}?sslmode=require`, { '.postgresql/root.crt': otherAuthority.cert }, UNTRUSTED],
  [
    'a client certificate',
    BY_CERTIFICATE,
    { '.postgresql/postgresql.crt': client.cert, '.postgresql/postgresql.key': client.key },
    'by_certificate ann encrypted',
  ],
  ['a password file', 'postgres://ann@127.0.0.1:PORT/ann', { '.pgpass': '127.0.0.1:*:*:ann:pw\n' }, ENCRYPTED],
])('%s is found in the home folder', async (_what, url, files, expected) => {
  expectOutcome(await connect('tls', url, { files }), expected);
});

test("a client's key is unlocked with sslpassword", async () => {
  const locked = createPrivateKey(client.key).export({
    type: 'pkcs8',
    format: 'pem',
    cipher: 'aes-256-cbc',
    passphrase: 'open',
  });
  const url = `${BY_CERTIFICATE}?sslcert=~/my.crt&sslkey=~/my.key&sslpassword=open`;
  expectOutcome(await connect('tls', url, { files: { 'my.key': locked } }), 'by_certificate ann encrypted');
});

test('a session gets the name, options and TLS version that the URL gives', async () => {
  const query = `select concat_ws(' ', current_setting('application_name'), current_setting('work_mem'), version) as session
    from pg_stat_ssl where pid = pg_backend_pid()`;
  const url = `${ANN}?application_name=a+b&options=-c%20work_mem%3D5MB&ssl_max_protocol_version=TLSv1.2`;
  expectOutcome(await connect('tls', url, { query }), 'a+b 5MB TLSv1.2');
});

test('where psql would go on without the CA that was named, the bot refuses with the fix', async () => {
  expect(await connect('tls', `${ANN}?sslrootcert=~/other.crt`)).toEqual({
    psql: PLAIN,
    bot: expect.stringMatching(UNTRUSTED),
  });
  expect(await connect('tls', `${ANN}?sslmode=require&sslrootcert=~/missing.crt`)).toEqual({
    psql: ENCRYPTED,
    bot: expect.stringContaining('sslrootcert must name a file that hidbot can read'),
  });
});

test('with prefer, a new connection is encrypted once the server has gained TLS', async () => {
  onTestFinished(await startServer('gaining'));
  const owner = new pg.Client(servers.gaining.url);
  await owner.connect();
  onTestFinished(() => owner.end());
  const pool = createPostgresPool(readPostgresUrl(servers.gaining.url, {}));
  onTestFinished(() => pool.end());
  async function sessionOfNewConnection() {
    const connection = await pool.connect();
    const { rows } = await connection.query(SESSION);
    connection.release(true);
    return rows[0].session;
  }
  expect(await sessionOfNewConnection()).toMatch(/plain$/);
  await owner.query('alter system set ssl = on');
  await owner.query('select pg_reload_conf()');
  await expect.poll(sessionOfNewConnection, { timeout: 30_000 }).toMatch(/encrypted$/);
}, 120_000);
