import { TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { connectThroughProxy, type ProxySettings } from '../runtime/proxy.ts';
import { explainConnectError, HidNeverSent } from './errors.ts';

export interface TlsTrustSettings {
  /** A private CA's certificates, as PEM. */
  ca?: string | undefined;
  /** The SHA-256 of the one certificate to accept, as upper-case hex. */
  fingerprint?: string | undefined;
  proxy?: ProxySettings | undefined;
}

/** Connects, and hands the socket on only once the server is trusted. Any failure here means that nothing was sent. */
export function createVerifyingConnector(
  { ca, fingerprint, proxy }: TlsTrustSettings,
  timeout: number,
): buildConnector.connector {
  const direct = buildConnector({
    ca,
    timeout,
    // A pin alone stands in for the chain and the host name, which a self-signed appliance cannot offer.
    rejectUnauthorized: ca !== undefined || fingerprint === undefined,
    // A resumed session shows no certificate to compare.
    ...(fingerprint && { maxCachedSessions: 0 }),
  });
  // Plain http is for loopback, and its password must not leave the machine.
  const connect = connectThroughProxy(direct, { ...proxy, http: undefined }, timeout);
  return (options, done) =>
    connect(options, (error, socket) => {
      if (error) return done(explainConnectError(options.hostname, error), null);
      if (fingerprint === undefined || !(socket instanceof TLSSocket)) return done(null, socket);

      const seen = socket.getPeerCertificate().fingerprint256;
      if (seen?.replaceAll(':', '') === fingerprint) return done(null, socket);
      socket.destroy();
      done(new HidNeverSent(`HID's certificate (${seen}) is not the pinned one: check HID_CERT_SHA256.`, true), null);
    });
}
