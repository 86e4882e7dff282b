import {
  LogLevel,
  type Logger as SlackLogger,
  type WebAPICallResult,
  WebClient,
  type WebClientOptions,
} from '@slack/web-api';
import type { Logger } from 'pino';
import { Agent, buildConnector, type Dispatcher, setGlobalDispatcher } from 'undici';
import { SECOND } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { connectThroughProxy, type ProxySettings } from '../runtime/proxy.ts';
import { toSlackFailure } from './failures.ts';

export const SLACK_TIMEOUT_MS = 10 * SECOND;
/** Shorter than a call's, so that a silent proxy is named, and not Slack. */
const PROXY_TIMEOUT_MS = 8 * SECOND;

/** Passes Bolt's log to ours, except its debug level, which prints whole payloads. */
export function slackLogger(log: Logger): SlackLogger {
  const line = (parts: unknown[]): string => parts.map(errorMessage).join(' ');
  return {
    debug() {},
    info: (...parts) => log.debug(line(parts)),
    warn: (...parts) => log.warn(line(parts)),
    error: (...parts) => log.error(line(parts)),
    getLevel: () => LogLevel.INFO,
    setLevel() {},
    setName() {},
  };
}

/** The library's own retries would post twice, and its answer to a 429 is to pause every other call. */
export function webClientOptions(apiUrl: string, log: Logger): WebClientOptions {
  return {
    slackApiUrl: apiUrl,
    logger: slackLogger(log),
    retryConfig: { retries: 0 },
    timeout: SLACK_TIMEOUT_MS,
    rejectRateLimitedCalls: true,
  };
}

const REVOKED = ['invalid_auth', 'token_revoked', 'token_expired', 'account_inactive', 'not_authed'];

class WatchedClient extends WebClient {
  onRevoked: ((error: Error) => void) | undefined;

  override apiCall(method: string, options?: Record<string, unknown>): Promise<WebAPICallResult> {
    return super.apiCall(method, options).catch((error: unknown) => {
      if (REVOKED.includes(toSlackFailure(error).code))
        this.onRevoked?.(slackConnectionError(error, 'SLACK_BOT_TOKEN'));
      throw error;
    });
  }
}

/** `onRevoked` hears when Slack no longer takes the token, whichever call finds that out. */
export function createSlackWebClient(
  token: string,
  apiUrl: string,
  log: Logger,
  onRevoked?: (error: Error) => void,
): WebClient {
  return Object.assign(new WatchedClient(token, webClientOptions(apiUrl, log)), { onRevoked });
}

export function slackConnectionError(error: unknown, setting: string): Error {
  const failure = toSlackFailure(error);
  if (failure.kind === 'unknown' && failure.fault) return failure.fault;
  const { kind, code } = failure;
  return new Error(
    kind === 'refused'
      ? `Slack refused ${setting} (${code}): check it.`
      : `Slack cannot be reached (${code}): check SLACK_API_URL and the network.`,
  );
}

/** Sends all of Slack's traffic through the proxy, if there is one. HID's client has connections of its own. */
export function sendSlackTrafficThroughProxy(settings: ProxySettings): Dispatcher | undefined {
  if (!settings.https && !settings.http) return undefined;
  const dispatcher = new Agent({
    connect: connectThroughProxy(buildConnector({ allowH2: false }), settings, PROXY_TIMEOUT_MS),
  });
  setGlobalDispatcher(dispatcher);
  return dispatcher;
}

/** GovSlack is a separate service on a domain of its own, and its token must not go to the commercial one. */
export const slackDomainOf = (apiUrl: string): string =>
  /(^|\.)slack-gov\.com$/.test(new URL(apiUrl).hostname) ? 'slack-gov.com' : 'slack.com';
