import type { WebClient } from '@slack/web-api';
import type { Document } from '../text/document.ts';
import { renderMessage } from './blocks/document.ts';
import { slackErrorSuffix, toSlackFailure } from './failures.ts';

/** Sends a DM at once, with one try, past the outbox. */
export const createDirectDmSender =
  (client: WebClient, slashCommand: string) =>
  async (personId: string, message: Document): Promise<void> => {
    await client.chat
      .postMessage({ ...renderMessage(message, slashCommand), channel: personId, mrkdwn: false })
      .catch((error: unknown) => {
        throw new Error(`Slack did not take it${slackErrorSuffix(toSlackFailure(error))}.`);
      });
  };
