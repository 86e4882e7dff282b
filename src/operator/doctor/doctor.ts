import { pino } from 'pino';
import { type Config, type Environment, parseConfig, proxySettings, SettingsError } from '../../config.ts';
import { type Clock, systemClock } from '../../runtime/clock.ts';
import { sendSlackTrafficThroughProxy } from '../../slack/clients.ts';
import { countWithNoun } from '../../text/words.ts';
import { checkDatabase } from './database.ts';
import {
  type DoctorFinding,
  failedFinding,
  formatFinding,
  okFinding,
  skippedFinding,
  warningFinding,
} from './finding.ts';
import { checkHid } from './hid.ts';
import { checkSlack } from './slack.ts';

interface DoctorOptions {
  /** Called by the doctor, so that a .env that cannot be read is a finding too. */
  environment: () => Environment;
  print: (text: string) => void;
  api?: boolean;
  clock?: Clock;
}

/** Prints each finding as it is made, and says whether the bot is fit to run. */
export async function runDoctor(options: DoctorOptions): Promise<boolean> {
  let failures = 0;
  for await (const finding of findings(options)) {
    if (finding.verdict === 'FAIL') failures += 1;
    options.print(formatFinding(finding));
  }
  options.print(failures === 0 ? '\nNo check failed.' : `\n${countWithNoun(failures, 'check')} failed.`);
  return failures === 0;
}

async function* findings({
  environment,
  api = false,
  clock = systemClock,
}: DoctorOptions): AsyncGenerator<DoctorFinding> {
  let config: Config;
  try {
    config = parseConfig(environment());
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    yield failedFinding(
      'Settings',
      error.problems.join('\n'),
      'Correct .env or the environment. .env.example explains each.',
    );
    yield skippedFinding('Slack, HID and the database', 'they need the settings');
    return;
  }
  yield config.HIDBOT_ADMINS.length > 0
    ? okFinding('Settings', 'complete')
    : warningFinding('Settings', 'HIDBOT_ADMINS is empty.', 'To make the first link, put your Slack user id in it.');

  const log = pino({ level: 'silent' });
  sendSlackTrafficThroughProxy(proxySettings(config));
  yield* checkSlack(config, log);
  yield await checkDatabase(config.DATABASE_URL);
  yield* checkHid(config, api, clock, log);
}
