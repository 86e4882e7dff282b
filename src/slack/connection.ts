import { once } from 'node:events';
import { createServer } from 'node:http';
import { App, HTTPReceiver, type Receiver, SocketModeReceiver } from '@slack/bolt';
import type { WebClient } from '@slack/web-api';
import type { Logger } from 'pino';
import { messageOf } from '../basics/refusal.ts';
import { Tasks } from '../basics/tasks.ts';
import { clientOptions, failureOf, SLACK_TIMEOUT, slackLogger } from './clients.ts';
import { listen } from './listeners/listen.ts';
import type { Reception } from './reception.ts';
import type { Home } from './workspace.ts';

export interface SlackSettings {
  apiUrl: string;
  botToken: string;
  appToken: string | undefined;
  signingSecret: string | undefined;
  host: string;
  port: number;
}

export interface Identity extends Home {
  botId: string | undefined;
  botUserId: string | undefined;
}

export interface Connection {
  /** Where Slack must send its requests, in HTTP mode. */
  requestUrl: string | undefined;
  /** Takes no more payloads, and waits for those in hand. */
  close(): Promise<void>;
}

interface Transport {
  receiver: Receiver;
  open(): Promise<string | undefined>;
  close(): Promise<void>;
}

function startFailure(error: unknown, setting: string): Error {
  const { kind, code } = failureOf(error);
  return new Error(
    kind === 'refused'
      ? `Slack refused ${setting} (${code}): check it.`
      : `Slack cannot be reached (${code}): check SLACK_API_URL and the network.`,
  );
}

export async function identify(client: WebClient): Promise<Identity> {
  const {
    team_id = '',
    enterprise_id,
    bot_id,
    user_id,
  } = await client.auth.test().catch((error: unknown) => {
    throw startFailure(error, 'SLACK_BOT_TOKEN');
  });
  return { teamId: team_id, enterpriseId: enterprise_id, botId: bot_id, botUserId: user_id };
}

function socketMode(appToken: string, { apiUrl }: SlackSettings, log: Logger): Transport {
  // The receiver makes its own client, which needs the URL again, and its retries: without them one network error is fatal.
  const installerOptions = { clientOptions: { slackApiUrl: apiUrl, timeout: SLACK_TIMEOUT } };
  const receiver = new SocketModeReceiver({ appToken, logger: slackLogger(log), installerOptions });
  return {
    receiver,
    async open() {
      await receiver.start().catch((error: unknown) => {
        throw startFailure(error, 'SLACK_APP_TOKEN');
      });
      return undefined;
    },
    close: () => receiver.client.disconnect(),
  };
}

function httpMode({ signingSecret = '', host, port }: SlackSettings, log: Logger): Transport {
  const receiver = new HTTPReceiver({ signingSecret, logger: slackLogger(log) });
  const server = createServer((request, response) => {
    if (request.method === 'POST' && request.url?.split('?')[0] === '/slack/events')
      receiver.requestListener(request, response);
    else response.writeHead(404).end();
  });
  return {
    receiver,
    async open() {
      await once(server.listen(port, host), 'listening').catch((error: unknown) => {
        throw new Error(`Cannot listen on ${host}:${port} (${messageOf(error)}): check HOST and PORT.`);
      });
      const address = server.address();
      return `http://${host.includes(':') ? `[${host}]` : host}:${address instanceof Object ? address.port : port}/slack/events`;
    },
    close: () => new Promise((resolve) => server.close(() => resolve())),
  };
}

export async function connect(
  settings: SlackSettings,
  identity: Identity,
  client: WebClient,
  reception: Reception,
): Promise<Connection> {
  const { clock, log } = reception.desk;
  const transport = settings.appToken ? socketMode(settings.appToken, settings, log) : httpMode(settings, log);
  const app = new App({
    receiver: transport.receiver,
    authorize: async () => ({ botToken: settings.botToken, botId: identity.botId, botUserId: identity.botUserId }),
    clientOptions: clientOptions(settings.apiUrl, log),
    logger: slackLogger(log),
    convoStore: false,
  });

  // Bolt's own stop does not wait for listeners that are still running.
  const inHand = new Tasks(clock, log);
  let payloads = 0;
  app.use(async ({ next }) => inHand.start(`payload ${++payloads}`, next));
  listen(app, client, reception);

  return {
    requestUrl: await transport.open(),
    async close() {
      await transport.close();
      await inHand.finish();
    },
  };
}
