import { WebAPIPlatformError, type WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import { z } from 'zod';
import { layoutSamples, type MessageOrView } from './blocks/layout-samples.ts';
import { createSlackWebClient } from './clients.ts';
import { type SlackFailure, toSlackFailure } from './failures.ts';

/** Whose the bot token is, and the scopes that Slack lists for it. */
export async function inspectBotToken(token: string, apiUrl: string, log: Logger) {
  try {
    const { user, team, response_metadata } = await createSlackWebClient(token, apiUrl, log).auth.test();
    return { user, team, scopes: response_metadata?.scopes };
  } catch (error) {
    return toSlackFailure(error);
  }
}

/** Asks for a socket's URL and leaves it unused: an open socket would take payloads from a running bot. */
export const inspectAppToken = (token: string, apiUrl: string, log: Logger): Promise<SlackFailure | undefined> =>
  createSlackWebClient(token, apiUrl, log)
    .apps.connections.open()
    .then(() => undefined, toSlackFailure);

interface LayoutRefusal {
  name: string;
  reason: string;
  plainAccepted: boolean;
}

export interface LayoutValidationReport {
  accepted: string[];
  refused: LayoutRefusal[];
  /** Why the rest could not be checked, as where a workspace lacks the method. */
  interrupted?: SlackFailure;
}

const ABOUT_LAYOUT = /^invalid_(blocks|message|view|attachments|arguments)|too_(large|long)$/;
const validationErrors = z.object({
  errors: z.array(z.object({ pointer: z.string().catch(''), message: z.string() })),
});

/** Slack's reason for refusing a layout, if it does. Throws when its answer is not about the layout. */
async function reasonAgainst(client: WebClient, layout: MessageOrView): Promise<string | undefined> {
  try {
    await client.blocks.validate(layout);
    return undefined;
  } catch (error) {
    if (!(error instanceof WebAPIPlatformError && ABOUT_LAYOUT.test(error.data.error))) throw error;
    const [first] = validationErrors.safeParse(error.data).data?.errors ?? [];
    return [error.data.error, first?.pointer, first?.message].filter(Boolean).join(': ');
  }
}

/** Has Slack validate a sample of each layout. Nothing is posted. */
export async function validateLayoutsWithSlack(
  token: string,
  apiUrl: string,
  log: Logger,
): Promise<LayoutValidationReport> {
  const client = createSlackWebClient(token, apiUrl, log);
  const report: LayoutValidationReport = { accepted: [], refused: [] };
  for (const { name, usual, plain } of layoutSamples()) {
    try {
      const reason = await reasonAgainst(client, usual);
      if (reason === undefined) report.accepted.push(name);
      else report.refused.push({ name, reason, plainAccepted: (await reasonAgainst(client, plain)) === undefined });
    } catch (error) {
      return { ...report, interrupted: toSlackFailure(error) };
    }
  }
  return report;
}
