import { createServer } from 'node:http';
import { App, HTTPReceiver, LogLevel, SocketModeReceiver } from '@slack/bolt';
import type { InputBlock, KnownBlock, ModalView, PlainTextOption } from '@slack/types';
import { WebClient } from '@slack/web-api';
import { onTestFinished } from 'vitest';
import { closeServer, startListening } from '../../../src/sandbox/http.ts';
import { type SlackStandIn, startSlackStandIn } from '../../../src/sandbox/slack/stand-in.ts';

export const transports = ['socket', 'http'] as const;
export type Transport = (typeof transports)[number];

const ignore = () => {};
const logger = {
  debug: ignore,
  info: ignore,
  warn: ignore,
  error: ignore,
  setLevel: ignore,
  setName: ignore,
  getLevel: () => LogLevel.ERROR,
};

const optionsFor = (slack: SlackStandIn) => ({
  slackApiUrl: slack.apiUrl,
  retryConfig: { retries: 0 },
  rejectRateLimitedCalls: true,
});

/** A workspace on a clock that moves only when told to, and a Web API client that never retries. */
export async function startWorkspace(scopes?: string[]) {
  const clock = { now: Date.UTC(2030, 0, 1) };
  const slack = await startSlackStandIn({ now: () => clock.now, scopes });
  onTestFinished(() => slack.close());
  return {
    slack,
    clock,
    client: new WebClient(slack.botToken, { ...optionsFor(slack), logger }),
    admin: slack.addPerson({ name: 'storage-admin' }),
    channel: slack.addChannel({ name: 'storage' }),
  };
}

/** The same, with a Bolt app connected that has no listeners yet. */
export async function startApp(transport: Transport) {
  const workspace = await startWorkspace();
  const { slack } = workspace;
  const settings = {
    token: slack.botToken,
    botId: 'B0SANDBOX',
    botUserId: slack.botUserId,
    tokenVerificationEnabled: false,
    clientOptions: optionsFor(slack),
    logger,
  };

  if (transport === 'http') {
    const receiver = new HTTPReceiver({ signingSecret: slack.signingSecret, logger });
    const server = createServer(receiver.requestListener);
    slack.deliverTo(`http://127.0.0.1:${await startListening(server)}/slack/events`);
    onTestFinished(() => closeServer(server));
    return { ...workspace, app: new App({ ...settings, receiver }) };
  }
  const receiver = new SocketModeReceiver({
    appToken: slack.appToken,
    installerOptions: { clientOptions: optionsFor(slack) },
    logger,
  });
  const app = new App({ ...settings, receiver });
  await app.start();
  onTestFinished(() => receiver.stop());
  return { ...workspace, app };
}

export function present<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('Expected a value.');
  return value;
}

export const plain = (text: string) => ({ type: 'plain_text' as const, text });
export const option = (text: string): PlainTextOption => ({ text: plain(text), value: text });
export const section = (text: string): KnownBlock => ({ type: 'section', text: { type: 'mrkdwn', text } });

export const buttons = (...labels: string[]): KnownBlock => ({
  type: 'actions',
  elements: labels.map((label) => ({ type: 'button', text: plain(label), action_id: label, value: '7' })),
});

export const input = (label: string, element: InputBlock['element'], rest: Partial<InputBlock> = {}): InputBlock => ({
  type: 'input',
  block_id: label,
  label: plain(label),
  element: { action_id: 'value', ...element },
  ...rest,
});

export const modal = (blocks: KnownBlock[], title = 'Create volume'): ModalView => ({
  type: 'modal',
  callback_id: 'form',
  title: plain(title),
  submit: plain('Next'),
  blocks,
});
