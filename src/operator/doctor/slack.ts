import type { Logger } from 'pino';
import type { Config } from '../../config.ts';
import {
  inspectAppToken,
  inspectBotToken,
  type LayoutValidationReport,
  validateLayoutsWithSlack,
} from '../../slack/doctor-probes.ts';
import { type SlackFailure, slackErrorSuffix } from '../../slack/failures.ts';
import { joinAsShortList } from '../../text/words.ts';
import { manifestScopes } from '../manifest.ts';
import {
  connectionFinding,
  type DoctorFinding,
  failedFinding,
  okFinding,
  skippedFinding,
  warningFinding,
} from './finding.ts';

/** An app from an earlier manifest lacks this. It came with the events for DMs and mentions, which a token cannot list. */
const MENTIONS_SCOPE = 'app_mentions:read';

export async function* checkSlack(config: Config, log: Logger): AsyncGenerator<DoctorFinding> {
  const bot = await inspectBotToken(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log);
  if ('kind' in bot) {
    yield failure('Slack bot token', bot, "Copy SLACK_BOT_TOKEN from the app's OAuth & Permissions page.");
  } else {
    yield okFinding('Slack bot token', `${bot.user} in ${bot.team}`);
    yield scopesFinding(bot.scopes);
    yield* layoutFindings(await validateLayoutsWithSlack(config.SLACK_BOT_TOKEN, config.SLACK_API_URL, log));
  }

  if (config.SLACK_APP_TOKEN === undefined) {
    yield skippedFinding(
      'Slack signing secret',
      `HTTP mode. Only a request from Slack can test it: type ${config.HIDBOT_COMMAND} whoami.`,
    );
    return;
  }
  const refusal = await inspectAppToken(config.SLACK_APP_TOKEN, config.SLACK_API_URL, log);
  const fix = "Make a token with connections:write on the app's Basic Information page, and set SLACK_APP_TOKEN.";
  yield refusal ? failure('Slack app token', refusal, fix) : okFinding('Slack app token', 'may open a socket');
}

function failure(subject: string, failed: SlackFailure, fix: string): DoctorFinding {
  if (failed.kind === 'unknown' && failed.fault) return connectionFinding(subject, failed.fault);
  const { kind, code } = failed;
  if (kind === 'refused') return failedFinding(subject, `Slack refused it (${code}).`, fix);
  if (kind === 'limited') return failedFinding(subject, 'Slack is limiting calls.', 'Try again in a minute.');
  // Any other code is the HTTP library's message, which can quote the token.
  const cause = /^[a-z_ ]+$/.test(code) ? ` (${code})` : '';
  return failedFinding(
    subject,
    `Slack gave no usable answer${cause}.`,
    'Check SLACK_API_URL, and that HTTPS may go out.',
  );
}

function scopesFinding(granted: string[] | undefined): DoctorFinding {
  const subject = 'Slack scopes';
  const fix = 'Paste the output of `hidbot manifest` into the App Manifest page, then reinstall the app.';
  if (granted === undefined) return warningFinding(subject, 'Slack did not list them.', `If a command fails: ${fix}`);
  const needed = manifestScopes();
  const missing = needed.filter((scope) => !granted.includes(scope));
  if (missing.length === 1 && missing[0] === MENTIONS_SCOPE) {
    const gain = 'A reinstall would add commands by DM and by @hidbot, also in threads. Everything else works.';
    return warningFinding(subject, `the token lacks ${MENTIONS_SCOPE}. ${gain}`, fix);
  }
  return missing.length > 0
    ? failedFinding(subject, `the token lacks ${missing.join(', ')}.`, fix)
    : okFinding(subject, `all ${needed.length} of the manifest's`);
}

function* layoutFindings({ accepted, refused, interrupted }: LayoutValidationReport): Generator<DoctorFinding> {
  const subject = 'Slack layouts';
  const report = "Send this line to hidbot's maintainers.";
  if (accepted.length > 0) yield okFinding(subject, `Slack accepts ${joinAsShortList(accepted)}`);
  for (const { name, reason, plainAccepted } of refused) {
    const detail = `Slack refused the sample of ${name} (${reason}).`;
    yield plainAccepted
      ? warningFinding(subject, `${detail} hidbot will use a plainer layout.`, report)
      : failedFinding(
          subject,
          `${detail} It refused the plainer layout too.`,
          `Upgrade hidbot. If that does not help: ${report}`,
        );
  }
  if (!interrupted) return;
  const which = accepted.length + refused.length > 0 ? 'the rest' : 'they';
  const why = interrupted.kind === 'refused' ? 'this workspace does not offer' : 'Slack did not answer';
  yield skippedFinding(subject, `${which} were not checked, as ${why} blocks.validate${slackErrorSuffix(interrupted)}`);
}
