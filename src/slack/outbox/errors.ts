import { SLACK_SERVER_ERROR_CODES } from '../failures.ts';

/** Why an attempt ended before its call to Slack. They are stored and logged beside Slack's own error names. */
export const CHANNEL_SHARED_ERROR = 'shared with another organisation';
export const RENDER_FAILED_ERROR = 'the message could not be drawn';

export const isMessageGoneError = (code: string): boolean =>
  /^(message_not_found|cant_update_message|edit_window_closed|thread_not_found|cannot_reply_to_message)$/.test(code);

export const isThreadClosedError = (code: string): boolean =>
  /^restricted_action_(non_threadable_channel|thread_locked)$/.test(code);

/** Slack's list is open-ended. A channel that is closed by another name is known by refusing the placeholder too. */
export const isChannelClosedError = (code: string): boolean =>
  /^(channel_not_found|not_in_channel|is_archived|is_inactive|restricted_action.*|no_permission|(ekm_)?access_denied|app_access_restricted|team_access_not_granted)$/.test(
    code,
  );

/** These are about the app, so no message will get through until someone mends it. */
export const isAppRefusedError = (code: string): boolean =>
  /^(missing_scope|not_authed|invalid_auth|not_allowed_token_type|token_expired|token_revoked|account_inactive)$/.test(
    code,
  );

/** For the message of a CouldNotCheck, which names Slack's error. */
export const mentionsRateLimit = (words: string): boolean => /rate_?limited/.test(words);

/** Whether a stored error is anything but a refusal by name. */
export const isOutcomeUnknown = (code: string): boolean =>
  !/^\w+$/.test(code) || SLACK_SERVER_ERROR_CODES.includes(code);

/** Unlike a gateway's error or a broken connection, these can be caused by one message. */
export const mayBeCausedByMessage = (code: string): boolean =>
  /^(internal_error|fatal_error)$|statusCode = 500/.test(code) || code.startsWith(RENDER_FAILED_ERROR);
