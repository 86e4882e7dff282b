import type { RequestListener } from 'node:http';
import { App, HTTPReceiver, type Receiver, SocketModeReceiver } from '@slack/bolt';
import type { WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import type { Dispatcher } from 'undici';
import type { Gate } from '../dispatch/gate.ts';
import { SECOND } from '../runtime/clock.ts';
import { OneTaskPerKey, TIMEOUT_SENTINEL, withTimeout } from '../runtime/tasks.ts';
import type { InstalledTeam } from './cached-workspace-lookups.ts';
import { SLACK_TIMEOUT_MS, slackConnectionError, slackDomainOf, slackLogger, webClientOptions } from './clients.ts';
import { registerListeners } from './listeners/register.ts';

const LARGEST_REQUEST = 2 ** 20;
const TIME_TO_ACK = 3 * SECOND;
const TIME_TO_OPEN = 60 * SECOND;

export interface SlackSettings {
  slashCommand: string;
  apiUrl: string;
  botToken: string;
  appToken: string | undefined;
  signingSecret: string | undefined;
  dispatcher: Dispatcher | undefined;
  /** Hears that the connection is lost for good. */
  onLost(error: Error): void;
}

export interface BotIdentity extends InstalledTeam {
  botId: string | undefined;
  botUserId: string | undefined;
}

export interface SlackConnection {
  /** Takes Slack's signed requests, in HTTP mode. */
  requestListener?: RequestListener;
  open(): Promise<void>;
  isOpen(): boolean;
  /** Takes no more payloads, and waits for those in hand. */
  close(): Promise<void>;
}

type Transport = SlackConnection & { receiver: Receiver };

export async function fetchBotIdentity(client: WebClient): Promise<BotIdentity> {
  const auth = await client.auth.test().catch((error: unknown) => {
    throw slackConnectionError(error, 'SLACK_BOT_TOKEN');
  });
  return {
    teamId: auth.team_id ?? '',
    enterpriseId: auth.enterprise_id,
    orgWide: auth.is_enterprise_install === true,
    botName: auth.user ?? 'hidbot',
    botId: auth.bot_id,
    botUserId: auth.user_id,
  };
}

function socketMode(appToken: string, { apiUrl, dispatcher, onLost }: SlackSettings, log: Logger): Transport {
  let closing = false;
  // Disconnecting does not end the retries of a call. Only an answer does.
  const untilClosed: typeof fetch = async (...request) =>
    closing ? Response.json({ ok: false, error: 'hidbot_is_stopping' }) : fetch(...request);
  // The receiver makes its own client, which needs the URL again, and its retries: without them one network error is fatal.
  const retryConfig = { retries: 1000, factor: 1.3, maxTimeout: 30 * SECOND };
  const installerOptions = {
    clientOptions: { slackApiUrl: apiUrl, timeout: SLACK_TIMEOUT_MS, retryConfig, fetch: untilClosed },
  };
  const receiver = new SocketModeReceiver({ appToken, dispatcher, logger: slackLogger(log), installerOptions });
  const { client } = receiver;
  const start = client.start.bind(client);
  return {
    receiver,
    async open() {
      await start().catch((error: unknown) => {
        throw slackConnectionError(error, 'SLACK_APP_TOKEN');
      });
      // The library reconnects through start(), and would leave its failure as an unhandled rejection.
      client.start = () =>
        start().catch((error: unknown) => {
          if (!closing) onLost(slackConnectionError(error, 'SLACK_APP_TOKEN'));
          return { ok: false };
        });
    },
    isOpen: () => client.websocket?.isActive() ?? false,
    close() {
      closing = true;
      return client.disconnect();
    },
  };
}

function httpMode({ signingSecret = '' }: SlackSettings, log: Logger): Transport {
  const receiver = new HTTPReceiver({ signingSecret, bodyLimit: LARGEST_REQUEST, logger: slackLogger(log) });
  return { receiver, requestListener: receiver.requestListener, async open() {}, isOpen: () => true, async close() {} };
}

export function createSlackConnection(
  settings: SlackSettings,
  identity: BotIdentity,
  client: WebClient,
  gate: Gate,
): SlackConnection {
  const { clock, log, metrics } = gate.services;
  const transport = settings.appToken ? socketMode(settings.appToken, settings, log) : httpMode(settings, log);
  const app = new App({
    receiver: transport.receiver,
    authorize: async () => ({ botToken: settings.botToken, botId: identity.botId, botUserId: identity.botUserId }),
    clientOptions: webClientOptions(settings.apiUrl, log),
    logger: slackLogger(log),
    convoStore: false,
  });

  const processEvent = app.processEvent.bind(app);
  // Bolt's own stop does not wait for listeners that are still running.
  const inHand = new OneTaskPerKey(clock, log);
  let payloads = 0;
  app.processEvent = async (event) => {
    const acknowledged = metrics.acks.startTimer();
    const ack: typeof event.ack = (response) => event.ack(response).finally(acknowledged);
    inHand.start(`payload ${++payloads}`, () => processEvent({ ...event, ack }));
  };
  app.error((error) => Promise.reject(error.original ?? error));
  registerListeners(
    app,
    gate,
    { client, clock, log, team: identity, slashCommand: settings.slashCommand },
    identity.botUserId,
  );

  return {
    ...transport,
    async open() {
      // The library would try for ever, and say nothing that names the cause.
      if ((await withTimeout(clock, TIME_TO_OPEN, transport.open())) === TIMEOUT_SENTINEL)
        throw new Error(
          `Slack's WebSocket did not open within a minute. Allow wss to *.${slackDomainOf(settings.apiUrl)} through any firewall or proxy.`,
        );
    },
    async close() {
      // An acknowledgement travels on the socket that its payload came by.
      await withTimeout(clock, TIME_TO_ACK, inHand.finish());
      await transport.close();
      await inHand.finish();
    },
  };
}
