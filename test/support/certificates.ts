import { X509Certificate } from 'node:crypto';
import { generate } from 'selfsigned';

export type KeyPair = { key: string; cert: string };

type Options = NonNullable<Parameters<typeof generate>[1]>;

/** A server's certificate if it has an `ip`, and otherwise a CA's. Without `ca` it is self-signed. */
export async function certificate(
  name: string,
  { ip, extensions = [], ...options }: { ip?: string } & Options = {},
): Promise<KeyPair> {
  const made = await generate([{ name: 'commonName', value: name }], {
    keyType: 'ec',
    algorithm: 'sha256',
    extensions: [
      ip ? { name: 'subjectAltName', altNames: [{ type: 7, ip }] } : { name: 'basicConstraints', cA: true },
      ...extensions,
    ],
    ...options,
  });
  return { key: made.private, cert: made.cert };
}

export const pinOf = ({ cert }: KeyPair) => new X509Certificate(cert).fingerprint256.replaceAll(':', '');
