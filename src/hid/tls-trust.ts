import { TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { ConnectionFault, explainConnectError, type Peer } from '../runtime/connection-fault.ts';
import { connectThroughProxy, type ProxySettings } from '../runtime/proxy.ts';

export interface TlsTrustSettings {
  /** A private CA's certificates, as PEM. */
  ca?: string | undefined;
  /** The SHA-256 of the one certificate to accept, as upper-case hex. */
  fingerprint?: string | undefined;
  proxy?: ProxySettings | undefined;
}

export const HID_PEER = { name: 'HID', setting: 'HID_URL' } satisfies Peer;

const TRUST_ADVICE = {
  withoutCa: { toTrust: 'set HID_CA_FILE or HID_CERT_SHA256', toPin: 'pin it with HID_CERT_SHA256' },
  withCa: {
    toTrust: 'add the CA that issued it to HID_CA_FILE',
    toPin: 'pin it with HID_CERT_SHA256 and unset HID_CA_FILE',
  },
};

/** Connects, and hands the socket on only once the server is trusted. Any failure here means that nothing was sent. */
export function createVerifyingConnector(
  { ca, fingerprint, proxy }: TlsTrustSettings,
  timeout: number,
): buildConnector.connector {
  const direct = buildConnector({
    ca,
    // Whichever CA the site names is trusted, even an issuing one whose root is not in the file.
    allowPartialTrustChain: ca !== undefined,
    timeout,
    // A pin alone stands in for the chain and the host name, which a self-signed appliance cannot offer.
    rejectUnauthorized: ca !== undefined || fingerprint === undefined,
    // A resumed session shows no certificate to compare.
    ...(fingerprint && { maxCachedSessions: 0 }),
  });
  // Plain http is for loopback, and its password must not leave the machine.
  const connect = connectThroughProxy(direct, { ...proxy, http: undefined }, timeout);
  const peer = { ...HID_PEER, ...TRUST_ADVICE[ca === undefined ? 'withoutCa' : 'withCa'] };
  return (options, done) =>
    connect(options, (error, socket) => {
      if (error) return done(explainConnectError(error, { ...peer, host: options.hostname }), null);
      if (fingerprint === undefined || !(socket instanceof TLSSocket)) return done(null, socket);

      const seen = socket.getPeerCertificate().fingerprint256;
      if (seen?.replaceAll(':', '') === fingerprint) return done(null, socket);
      socket.destroy();
      done(new ConnectionFault(`HID's certificate (${seen}) is not the pinned one`, 'check HID_CERT_SHA256'), null);
    });
}
