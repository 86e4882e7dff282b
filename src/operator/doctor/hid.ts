import type { Logger } from 'pino';
import { type Config, proxySettings } from '../../config.ts';
import { securityApi } from '../../hid/api/security.ts';
import { HidClient } from '../../hid/client.ts';
import { catchHidFailure, type HidFailure } from '../../hid/errors.ts';
import type { Clock } from '../../runtime/clock.ts';
import { checkEveryApiRead } from './api-reads.ts';
import { type DoctorFinding, failedFinding, okFinding, skippedFinding } from './finding.ts';
import { checkHidConnection } from './hid-connection.ts';

export async function* checkHid(
  config: Config,
  api: boolean,
  clock: Clock,
  log: Logger,
): AsyncGenerator<DoctorFinding> {
  const trust = { ca: config.HID_CA_FILE, fingerprint: config.HID_CERT_SHA256, proxy: proxySettings(config) };
  const connection = await checkHidConnection(new URL(config.HID_URL), trust, clock.now());
  yield* connection;
  if (connection.some(({ verdict }) => verdict === 'FAIL')) {
    yield skippedFinding('HID sign-in', 'the password was not sent');
    return;
  }

  // One client for every check: its session does not offer a refused password again.
  const account = { username: config.HID_USERNAME, password: config.HID_PASSWORD };
  const hid = new HidClient({ url: config.HID_URL, release: config.HID_RELEASE, ...account, ...trust }, clock, log);
  try {
    const signedIn = await hid.read(securityApi.account()).catch(catchHidFailure);
    if (signedIn instanceof Error) {
      yield signInFailure(signedIn, hid.username);
      return;
    }
    yield okFinding('HID sign-in', `as ${hid.username}`);
    const product = await hid.productName().catch(catchHidFailure);
    if (product instanceof Error) {
      yield failedFinding('HID dialect', product.message, 'Name the release in HID_RELEASE.');
      return;
    }
    yield okFinding('HID dialect', config.HID_RELEASE ? `${product}, as HID_RELEASE says` : product);
    if (api) yield* await checkEveryApiRead(hid, clock.now());
  } finally {
    await hid.close();
  }
}

function signInFailure({ message }: HidFailure, username: string): DoctorFinding {
  return message.includes('HID_PASSWORD')
    ? failedFinding(
        'HID sign-in',
        `HID refused the password for ${username}. It was tried once.`,
        'Check HID_USERNAME and HID_PASSWORD before trying again: repeated failures can lock the account.',
      )
    : failedFinding(
        'HID sign-in',
        message,
        "Check that HID_URL names HID itself, and that HID's own console works without a client certificate.",
      );
}
