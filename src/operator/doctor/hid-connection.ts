import { type PeerCertificate, TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { createVerifyingConnector, HID_PEER, type TlsTrustSettings } from '../../hid/tls-trust.ts';
import { DAY, SECOND } from '../../runtime/clock.ts';
import { ConnectionFault, explainConnectError } from '../../runtime/connection-fault.ts';
import { connectThroughProxy } from '../../runtime/proxy.ts';
import { capitalised } from '../../text/words.ts';
import {
  connectionFinding,
  type DoctorFinding,
  failedFinding,
  okFinding,
  skippedFinding,
  warningFinding,
} from './finding.ts';

const TIMEOUT = 10 * SECOND;
const EXPIRY_NOTICE = 30 * DAY;
const CERTIFICATE = 'HID certificate';

/** Whether HID can be reached and trusted. No request is sent. */
export async function checkHidConnection(url: URL, trust: TlsTrustSettings, now: number): Promise<DoctorFinding[]> {
  const certificate = await greet(url, trust);
  if (certificate instanceof ConnectionFault) return [connectionFinding('HID address', certificate)];
  return [
    okFinding('HID address', `${url.host} accepts connections`),
    certificate
      ? judge(certificate, await distrustOf(url, trust), now)
      : skippedFinding(CERTIFICATE, 'plain http on loopback'),
  ];
}

const connectionTargetOf = ({ hostname, host, port, protocol }: URL): buildConnector.Options => ({
  hostname: hostname.replace(/^\[|\]$/g, ''),
  host,
  port,
  protocol,
});

function greet(url: URL, { proxy }: TlsTrustSettings): Promise<PeerCertificate | ConnectionFault | undefined> {
  // Unchecked, so that an untrusted certificate can be shown. Nothing is written to this socket.
  const direct = buildConnector({ rejectUnauthorized: false, timeout: TIMEOUT });
  return new Promise((resolve) => {
    connectThroughProxy(
      direct,
      { ...proxy, http: undefined },
      TIMEOUT,
    )(connectionTargetOf(url), (error, socket) => {
      if (error) return resolve(explainConnectError(error, { ...HID_PEER, host: url.host }));
      resolve(socket instanceof TLSSocket ? socket.getPeerCertificate() : undefined);
      socket.destroy();
    });
  });
}

/** Asks the bot's own connector, so that the two cannot disagree. */
function distrustOf(url: URL, trust: TlsTrustSettings): Promise<ConnectionFault | undefined> {
  return new Promise((resolve) => {
    createVerifyingConnector(trust, TIMEOUT)(connectionTargetOf(url), (error, socket) => {
      socket?.destroy();
      resolve(error ? explainConnectError(error, HID_PEER) : undefined);
    });
  });
}

function judge(
  { fingerprint256, valid_to, issuer }: PeerCertificate,
  distrust: ConnectionFault | undefined,
  now: number,
): DoctorFinding {
  const facts = `Issued by ${issuer?.CN ?? 'an unnamed CA'}. Valid until ${valid_to}. SHA-256 fingerprint:\n${fingerprint256}`;
  const renew = "Renew HID's certificate, and update HID_CERT_SHA256 if it is set.";
  if (distrust === undefined) {
    return Date.parse(valid_to) - now < EXPIRY_NOTICE
      ? warningFinding(CERTIFICATE, `trusted, but near or past its end. ${facts}`, renew)
      : okFinding(CERTIFICATE, `trusted. ${facts}`);
  }
  const caution = distrust.fix.includes('HID_CERT_SHA256')
    ? " Pin it only if HID's own console shows this fingerprint."
    : '';
  return failedFinding(CERTIFICATE, `${distrust.problem}.\n${facts}`, `${capitalised(distrust.fix)}.${caution}`);
}
