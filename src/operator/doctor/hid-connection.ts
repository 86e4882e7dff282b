import { type PeerCertificate, TLSSocket } from 'node:tls';
import { buildConnector } from 'undici';
import { createVerifyingConnector, type TlsTrustSettings } from '../../hid/tls-trust.ts';
import { DAY, SECOND } from '../../runtime/clock.ts';
import { errorMessage } from '../../runtime/error-message.ts';
import { connectThroughProxy } from '../../runtime/proxy.ts';
import { type DoctorFinding, failedFinding, okFinding, skippedFinding, warningFinding } from './finding.ts';

const TIMEOUT = 10 * SECOND;
const EXPIRY_NOTICE = 30 * DAY;
const CERTIFICATE = 'HID certificate';

const FIXES: [RegExp, string][] = [
  [/^the proxy at/, "Add HID's host to NO_PROXY, or check HTTPS_PROXY."],
  [/ENOTFOUND|EAI_AGAIN/, 'Check the host name in HID_URL, and DNS on this machine.'],
  [/ECONNREFUSED/, 'Check the port in HID_URL, and that HID is running.'],
  [/SSL|TLS|EPROTO/, "Check that the port in HID_URL is HID's HTTPS port, and that it offers TLS 1.2 or later."],
];

/** Whether HID can be reached and trusted. No request is sent. */
export async function checkHidConnection(url: URL, trust: TlsTrustSettings, now: number): Promise<DoctorFinding[]> {
  let certificate: PeerCertificate | undefined;
  try {
    certificate = await greet(url, trust);
  } catch (error) {
    const cause = String(Object(error).code ?? errorMessage(error)).replace('UND_ERR_CONNECT_TIMEOUT', 'timed out');
    const fix = FIXES.find(([pattern]) => pattern.test(cause))?.[1] ?? 'Check HID_URL, and any firewall on the way.';
    return [failedFinding('HID address', `cannot connect to ${url.host} (${cause}).`, fix)];
  }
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

function greet(url: URL, { proxy }: TlsTrustSettings): Promise<PeerCertificate | undefined> {
  // Unchecked, so that an untrusted certificate can be shown. Nothing is written to this socket.
  const direct = buildConnector({ rejectUnauthorized: false, timeout: TIMEOUT });
  return new Promise((resolve, reject) => {
    connectThroughProxy(
      direct,
      { ...proxy, http: undefined },
      TIMEOUT,
    )(connectionTargetOf(url), (error, socket) => {
      if (error) return reject(error);
      resolve(socket instanceof TLSSocket ? socket.getPeerCertificate() : undefined);
      socket.destroy();
    });
  });
}

/** Asks the bot's own connector, so that the two cannot disagree. */
function distrustOf(url: URL, trust: TlsTrustSettings): Promise<string | undefined> {
  return new Promise((resolve) => {
    createVerifyingConnector(trust, TIMEOUT)(connectionTargetOf(url), (error, socket) => {
      socket?.destroy();
      resolve(error?.message);
    });
  });
}

function judge(
  { fingerprint256, valid_to }: PeerCertificate,
  distrust: string | undefined,
  now: number,
): DoctorFinding {
  const facts = `Valid until ${valid_to}. SHA-256 fingerprint:\n${fingerprint256}`;
  const renew = "Renew HID's certificate, and update HID_CERT_SHA256 if it is set.";
  if (distrust === undefined) {
    return Date.parse(valid_to) - now < EXPIRY_NOTICE
      ? warningFinding(CERTIFICATE, `trusted, but near or past its end. ${facts}`, renew)
      : okFinding(CERTIFICATE, `trusted. ${facts}`);
  }
  const detail = `${distrust}\n${facts}`;
  if (distrust.includes('EXPIRED')) return failedFinding(CERTIFICATE, detail, renew);
  if (distrust.includes('ALTNAME'))
    return failedFinding(CERTIFICATE, detail, 'Put a host name that the certificate lists in HID_URL.');
  const fix =
    "If HID's own console shows this fingerprint, set HID_CERT_SHA256 to it. For a private CA, set HID_CA_FILE.";
  return failedFinding(CERTIFICATE, detail, fix);
}
