import type { Logger } from 'pino';
import { failureOf, type SlackFailure, webClient } from './clients.ts';

/** Whose the bot token is, and the scopes that Slack lists for it. */
export async function inspectBotToken(token: string, apiUrl: string, log: Logger) {
  try {
    const { user, team, response_metadata } = await webClient(token, apiUrl, log).auth.test();
    return { user, team, scopes: response_metadata?.scopes };
  } catch (error) {
    return failureOf(error);
  }
}

/** Asks for a socket's URL and leaves it unused: an open socket would take payloads from a running bot. */
export const inspectAppToken = (token: string, apiUrl: string, log: Logger): Promise<SlackFailure | undefined> =>
  webClient(token, apiUrl, log)
    .apps.connections.open()
    .then(() => undefined, failureOf);
