import { WebAPIPlatformError, WebAPIRateLimitedError, WebAPIRequestError } from '@slack/web-api';
import { SECOND } from '../runtime/clock.ts';
import { type ConnectionFault, explainConnectError } from '../runtime/connection-fault.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { CouldNotCheck } from '../text/refusal.ts';

export type SlackFailure =
  | { kind: 'limited'; code: string; waitMs: number }
  | { kind: 'refused'; code: string }
  /** The call may or may not have taken effect. */
  | { kind: 'unknown'; code: string; fault?: ConnectionFault | undefined };

const LIMITS = ['ratelimited', 'rate_limited', 'message_limit_exceeded'];
export const SLACK_SERVER_ERROR_CODES = ['internal_error', 'fatal_error', 'request_timeout', 'service_unavailable'];

/** An error of fetch's with no cause is about the request itself, and can quote the token. */
function connectionFaultIn(error: Error): ConnectionFault | undefined {
  const cause = error.name === 'TimeoutError' ? error : error.cause;
  return cause instanceof Error ? explainConnectError(cause, { name: 'Slack', setting: 'SLACK_API_URL' }) : undefined;
}

export function toSlackFailure(error: unknown): SlackFailure {
  if (error instanceof WebAPIRateLimitedError)
    return { kind: 'limited', code: 'ratelimited', waitMs: error.retryAfter * SECOND };
  if (error instanceof WebAPIRequestError)
    return { kind: 'unknown', code: errorMessage(error.original), fault: connectionFaultIn(error.original) };
  if (!(error instanceof WebAPIPlatformError)) return { kind: 'unknown', code: errorMessage(error) };

  const { error: code, response_metadata } = error.data;
  if (LIMITS.includes(code)) return { kind: 'limited', code, waitMs: (response_metadata?.retryAfter ?? 10) * SECOND };
  // The library reports a reply that is not JSON, such as a proxy's page, as if it were an error's name.
  if (!/^\w+$/.test(code)) return { kind: 'unknown', code: 'unreadable reply' };
  return { kind: SLACK_SERVER_ERROR_CODES.includes(code) ? 'unknown' : 'refused', code };
}

export const isLayoutError = (code: string): boolean =>
  /invalid_blocks|invalid_attachments|block_mismatch|msg_blocks_too_long|msg_too_long/.test(code);

/** Slack's name for an error, to end a sentence with. Any other code is a library's message, which can quote the token. */
export const slackErrorSuffix = ({ code }: SlackFailure): string => (/^\w+$/.test(code) ? ` (${code})` : '');

/** Why a call failed, or undefined if it did not. */
export const catchSlackFailure = (call: Promise<unknown>): Promise<SlackFailure | undefined> =>
  call.then(() => undefined, toSlackFailure);

/** For `.catch`: the answer that each of Slack's errors stands for. Any other error becomes a CouldNotCheck. */
export function mapSlackErrorsToValues<T>(question: string, answers: Record<string, T>): (error: unknown) => T {
  return (error) => {
    const { code } = toSlackFailure(error);
    const answer = Object.entries(answers).find(([known]) => known === code);
    if (!answer) throw new CouldNotCheck(`Slack did not say ${question} (${code}).`);
    return answer[1];
  };
}
