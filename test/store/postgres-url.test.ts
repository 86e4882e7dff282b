import { expect, test } from 'vitest';
import { parseSetting } from '../../src/config.ts';
import { describeDatabase } from '../../src/store/engine.ts';
import { readPostgresUrl } from '../../src/store/postgres-url.ts';

// Nothing here connects. test/postgres/urls.test.ts compares what does with psql.

const URL = 'postgres://bot:planted@db.example/hidbot';

test.each([
  ['postgres://bot:planted@a.example:5432,b.example:5433/hidbot', "host must name one server: give the primary's"],
  ['postgres:///hidbot?host=a.example,b.example&password=planted', 'host must name one server'],
  ['postgres:///hidbot?password=planted', 'add ?host=/var/run/postgresql'],
  ['postgres://bot:planted@/hidbot?host=@pg', "give the socket's folder"],
  ['postgres://bot:planted@2001:db8::1/hidbot', 'IPv6 address in [brackets]'],
  ['postgres://bot:planted@db.example:99999/hidbot', 'port must be from 1 to 65535'],
  ['postgres://bot:12/planted@db.example/hidbot', 'write a / in the password as %2F'],
  ['postgres://bot:planted/x?y@db.example/hidbot', 'name=value'],
  ['postgres://bot@db.example/hidbot&password=planted', 'write a ? before the first parameter'],
  ['postgres://bot@db.example/hidbot;password=planted', 'write a ? before the first parameter'],
  ['postgres://bot@db.example/hidbot?password=ab&planted=1', 'write an & in the password as %26'],
  ['postgres://db.example:5432?user=bot&password=p@planted', 'write an @ in a parameter as %40'],
  [`${URL}?sslmode=no-verify`, 'sslmode must be one of disable, allow, prefer, require, verify-ca, verify-full'],
  [`${URL}?ssl=true`, 'write sslmode=verify-full'],
  [`${URL}?sslmode=require&channel_binding=require`, 'channel_binding cannot be required: remove it, and use'],
  [`${URL}?gssencmode=require`, 'gssencmode cannot be required'],
  [`${URL}?target_session_attrs=read-write`, "remove it, and give the primary's address"],
  [`${URL}?hostaddr=192.0.2.1`, 'give the address as the host'],
  [`${URL}?service=hidbot`, "write the service's settings in the URL"],
  [`${URL}?passfile=/etc/pgpass`, 'PGPASSFILE'],
  [`${URL}?client_encoding=LATIN1`, 'client_encoding is always UTF8'],
  [`${URL}?requirepeer=postgres`, 'requirepeer is not supported: remove it'],
  [`${URL}?sslmod=verify-full`, 'sslmod is not supported: remove it'],
  [`${URL}?uselibpqcompat=true`, 'uselibpqcompat is not supported: remove it'],
])('%s is refused with the fix, and without its password', (url, fix) => {
  expect(() => readPostgresUrl(url, {})).toThrow(fix);
  expect(() => readPostgresUrl(url, {})).not.toThrow('planted');
  expect(describeDatabase(url)).not.toContain('planted');
});

test.each([
  ['PGSERVICE', 'hidbot'],
  ['PGHOSTADDR', '192.0.2.1'],
  ['PGSSLMODE', 'verify_full'],
  ['PGREQUIRESSL', '1'],
  ['PGREQUIREAUTH', 'scram-sha-256'],
  ['PGCHANNELBINDING', 'require'],
])('%s=%s is refused by its own name', (name, value) => {
  expect(() => readPostgresUrl(URL, { [name]: value })).toThrow(new RegExp(`^${name} `));
});

test.each([
  ['postgres://bot@[2001:db8::1]:6432/hidbot', { host: '2001:db8::1', port: 6432, user: 'bot', dbname: 'hidbot' }],
  ['postgres://bot:p@ss@db.example', { host: 'db.example', password: 'p@ss' }],
  ['postgres://bot:50%off@db.example', { password: '50%off' }],
  ['postgres://bot@site:pw@db.example', { host: 'db.example', user: 'bot@site', password: 'pw' }],
  ['postgres://bot:pw@db.example?application_name=a@b', { host: 'db.example', application_name: 'a@b' }],
  ['postgres://db.example/hidbot?user=bot@site', { host: 'db.example', user: 'bot@site' }],
])('%s is read', (url, parameters) => {
  expect(readPostgresUrl(url, {})).toMatchObject(parameters);
});

test.each(['host=db.example dbname=hidbot password=planted', "password='planted' dbname = hidbot", 'service=hidbot'])(
  '%s is refused with the fix, and not taken for a SQLite file',
  (DATABASE_URL) => {
    expect(() => parseSetting('DATABASE_URL', { DATABASE_URL })).toThrow('must be written as a URL');
    expect(() => parseSetting('DATABASE_URL', { DATABASE_URL })).not.toThrow('planted');
  },
);
