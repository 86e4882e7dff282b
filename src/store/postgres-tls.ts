import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import type { PostgresParameters } from './postgres-url.ts';

/** The file that a parameter names, or else the one that psql would find in ~/.postgresql. */
function readTlsFile(parameter: string, named: string | undefined, usualName: string): Buffer | undefined {
  const path = named ?? join(homedir(), '.postgresql', usualName);
  if (!named && !existsSync(path)) return undefined;
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(`${parameter} must name a file that hidbot can read (${Object(error).code})`);
  }
}

/** The ways to connect that `sslmode` allows, in the order in which psql tries them. `false` is without TLS. */
export function tlsChoicesFor(parameters: PostgresParameters): (ConnectionOptions | false)[] {
  const { host, sslrootcert, sslmode = 'prefer' } = parameters;
  if (sslmode === 'disable' || host.startsWith('/')) return [false];

  const ca = sslrootcert === 'system' ? undefined : readTlsFile('sslrootcert', sslrootcert, 'root.crt');
  // Anyone can get a certificate from a public CA, so with no CA of the site's own the name is checked too.
  const checksName = sslmode === 'verify-full' || sslrootcert === 'system' || (sslmode === 'verify-ca' && !ca);
  const cert = readTlsFile('sslcert', parameters.sslcert, 'postgresql.crt');
  const tls: ConnectionOptions = {
    ca,
    crl: readTlsFile('sslcrl', parameters.sslcrl, 'root.crl'),
    cert,
    key: cert && readTlsFile('sslkey', parameters.sslkey, 'postgresql.key'),
    passphrase: parameters.sslpassword,
    minVersion: parameters.ssl_min_protocol_version,
    maxVersion: parameters.ssl_max_protocol_version,
    rejectUnauthorized: checksName || ca !== undefined,
    ...(!checksName && { checkServerIdentity: () => undefined }),
  };
  if (checksName || parameters.sslnegotiation === 'direct') return [tls];
  if (sslmode === 'allow') return [false, tls];
  return sslmode === 'prefer' ? [tls, false] : [tls];
}
