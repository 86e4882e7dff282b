import { unescape as percentDecode } from 'node:querystring';
import { z } from 'zod';

// A URL is read here as psql reads it. pg's own reading differs, and passes over whatever it does not know.

const REMOVE = 'is not supported: remove it';
const ONE_SERVER = "must name one server: give the primary's address, or that of a proxy that follows it";

const text = z.string().optional();
const seconds = z.string().regex(/^\d+$/, 'must be a whole number of seconds').transform(Number).optional();
const oneOf = <const T extends string[]>(...values: T) =>
  z.enum(values, { error: `must be one of ${values.join(', ')}` }).optional();
const tlsVersion = oneOf('TLSv1', 'TLSv1.1', 'TLSv1.2', 'TLSv1.3');
/** What the bot cannot do is refused with the fix. The values that are listed ask for nothing that it lacks. */
const unsupported = (fix: string, harmless = /^$/) => z.string().regex(harmless, fix).optional();

const parametersSchema = z
  .object({
    host: z
      .string({ error: 'is not given: write postgres://localhost/…, or add ?host=/var/run/postgresql for a socket' })
      .regex(/^[^,]*$/, ONE_SERVER)
      .regex(/^[^@]/, "cannot be an abstract socket: give the socket's folder"),
    port: z
      .string()
      .regex(/^\d+$/, 'must be one number')
      .transform(Number)
      .refine((port) => port > 0 && port < 65_536, 'must be from 1 to 65535')
      .default(5432),
    dbname: text,
    user: text,
    password: text,
    options: text,
    application_name: text,
    fallback_application_name: text,
    connect_timeout: seconds,
    keepalives: oneOf('0', '1'),
    keepalives_idle: seconds,
    sslmode: oneOf('disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'),
    sslnegotiation: oneOf('postgres', 'direct'),
    sslrootcert: text,
    sslcrl: text,
    sslcert: text,
    sslkey: text,
    sslpassword: text,
    ssl_min_protocol_version: tlsVersion,
    ssl_max_protocol_version: tlsVersion,
    channel_binding: unsupported('cannot be required: remove it, and use sslmode=verify-full', /^(disable|prefer)$/),
    client_encoding: unsupported('is always UTF8: remove it', /^(utf-?8|auto)$/i),
    gssencmode: unsupported('cannot be required: remove it, and use sslmode=verify-full', /^(disable|prefer)$/),
    hostaddr: unsupported('is not supported: give the address as the host'),
    passfile: unsupported('is not supported: name the file in PGPASSFILE'),
    requiressl: unsupported('is not supported: use sslmode=require', /^0$/),
    service: unsupported("is not supported: write the service's settings in the URL"),
    ssl: unsupported('is not supported: write sslmode=verify-full, or sslmode=require for no check of the server'),
    sslcertmode: unsupported(REMOVE, /^allow$/),
    sslcompression: unsupported(REMOVE, /^0$/),
    sslcrldir: unsupported('is not supported: name one file in sslcrl'),
    sslsni: unsupported(REMOVE, /^1$/),
    target_session_attrs: unsupported("is not supported: remove it, and give the primary's address", /^any$/),
  })
  .catchall(unsupported(REMOVE));

export type PostgresParameters = z.infer<typeof parametersSchema>;

/** What stands in for a parameter that the URL leaves out. */
const VARIABLES: Record<string, string> = {
  host: 'PGHOST',
  port: 'PGPORT',
  dbname: 'PGDATABASE',
  user: 'PGUSER',
  password: 'PGPASSWORD',
  options: 'PGOPTIONS',
  application_name: 'PGAPPNAME',
  connect_timeout: 'PGCONNECT_TIMEOUT',
  sslmode: 'PGSSLMODE',
  sslnegotiation: 'PGSSLNEGOTIATION',
  sslrootcert: 'PGSSLROOTCERT',
  sslcrl: 'PGSSLCRL',
  sslcert: 'PGSSLCERT',
  sslkey: 'PGSSLKEY',
  ssl_min_protocol_version: 'PGSSLMINPROTOCOLVERSION',
  ssl_max_protocol_version: 'PGSSLMAXPROTOCOLVERSION',
  channel_binding: 'PGCHANNELBINDING',
  gssencmode: 'PGGSSENCMODE',
  hostaddr: 'PGHOSTADDR',
  require_auth: 'PGREQUIREAUTH',
  requirepeer: 'PGREQUIREPEER',
  requiressl: 'PGREQUIRESSL',
  service: 'PGSERVICE',
  sslcertmode: 'PGSSLCERTMODE',
  sslcrldir: 'PGSSLCRLDIR',
  sslsni: 'PGSSLSNI',
  target_session_attrs: 'PGTARGETSESSIONATTRS',
};

// Unlike in a web address, # and + are ordinary characters, a password may hold ?, and any part may be empty.
const PARTS = /^\w+:\/\/(?:([^@/]*(?:@[^@/?]*)*)@)?([^/?]*)(?:\/([^?]*))?(?:\?(.*))?$/s;
const ADDRESS = /^(?:\[([^\]]*)\]|([^:[\]]*))(?::([^:]*))?$/;

/** Throws with no part of the URL in the message, as a password that is written wrongly can land in any of them. */
function parametersIn(url: string): Record<string, string> {
  const [, account = '', address = '', dbname, query = ''] = PARTS.exec(url) ?? [];
  const [user, password] = account.split(/:(.*)/s);
  if (dbname?.includes('@'))
    throw new Error("write a / in the password as %2F, and an @ in the database's name as %40");
  if (/[&;]\w+=/.test(`${address}/${dbname}`)) throw new Error('write a ? before the first parameter');
  if (/\?\w+=/.test(account)) throw new Error('write an @ in a parameter as %40, and a ? in the password as %3F');
  if (address.includes(',')) throw new Error(`host ${ONE_SERVER}`);
  const [isAddress, ipv6, host = ipv6, port] = ADDRESS.exec(address) ?? [];
  if (isAddress === undefined) throw new Error('write the server as host:port, with an IPv6 address in [brackets]');

  const pairs = Object.entries({ user, password, host, port, dbname });
  let followsPassword = false;
  for (const pair of query.split('&').filter(Boolean)) {
    const [, name, value] = /^(\w+)=(.*)$/s.exec(pair) ?? [];
    if (!name) throw new Error('write what follows the ? as name=value&name=value, with an & in a value as %26');
    if (followsPassword && !Object.hasOwn(parametersSchema.shape, name))
      throw new Error(
        'a parameter after the password is not supported: remove it, or write an & in the password as %26',
      );
    pairs.push([name, value]);
    followsPassword ||= name === 'password';
  }
  return Object.fromEntries(pairs.flatMap(([name, value]) => (value ? [[name, percentDecode(value)]] : [])));
}

/** A URL's parameters, completed from the PG… variables. No message repeats a value. */
export function readPostgresUrl(url: string, environment = process.env): PostgresParameters {
  const inUrl = parametersIn(url);
  const inherited = Object.entries(VARIABLES).filter(([name, variable]) => !inUrl[name] && environment[variable]);
  const parsed = parametersSchema.safeParse({
    ...Object.fromEntries(inherited.map(([name, variable]) => [name, environment[variable]])),
    ...inUrl,
  });
  if (parsed.success) return parsed.data;
  const sourceOf = (name: string) => inherited.find(([each]) => each === name)?.[1] ?? name;
  throw new Error(parsed.error.issues.map(({ path, message }) => `${sourceOf(String(path[0]))} ${message}`).join('; '));
}

/** Where a URL leads, without its password. */
export function describePostgresUrl(url: string): string {
  try {
    const { host, port, dbname = '' } = readPostgresUrl(url);
    return `postgres://${host.includes(':') ? `[${host}]` : host}:${port}/${dbname}`;
  } catch {
    return 'postgres://…';
  }
}
