import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { DEFAULT_SLASH_COMMAND } from '../text/rich-text.ts';

export type SlackTransport = 'socket-mode' | 'http';

const LONGEST_APP_NAME = 35;
const EVENTS_PATH = '/slack/events';
export const PLACEHOLDER_REQUEST_URL = `https://hidbot.example.com${EVENTS_PATH}`;

const shipped = (transport: SlackTransport): string =>
  readFileSync(new URL(`../../manifest/${transport}.json`, import.meta.url), 'utf8');

const scoped = z.object({ oauth_config: z.object({ scopes: z.object({ bot: z.array(z.string()) }) }) });

export const manifestScopes = (): string[] => scoped.parse(JSON.parse(shipped('socket-mode'))).oauth_config.scopes.bot;

/** Two bots in one workspace are told apart by name as well: that of /hid-dr is hidbot-dr. */
const botNameFor = (slashCommand: string): string =>
  slashCommand === DEFAULT_SLASH_COMMAND
    ? 'hidbot'
    : `hidbot-${slashCommand.replace(/^\/(hid(bot)?[-_]?(?=.))?/, '')}`.slice(0, LONGEST_APP_NAME);

/** `url` is the bot's public address, with or without /slack/events. */
export function manifestForTransport(transport: SlackTransport, slashCommand: string, url?: string): string {
  if (url !== undefined && transport === 'socket-mode')
    throw new Error('Socket Mode needs no URL. Leave out --url, or ask for http.');
  const values = new Map([
    [DEFAULT_SLASH_COMMAND, slashCommand],
    ['hidbot', botNameFor(slashCommand)],
    [PLACEHOLDER_REQUEST_URL, url === undefined ? PLACEHOLDER_REQUEST_URL : requestUrl(publicAddress(url))],
  ]);
  return shipped(transport).replace(/"([^"]*)"/g, (_, value: string) => JSON.stringify(values.get(value) ?? value));
}

function publicAddress(url: string): URL {
  const parsed = URL.canParse(url) ? new URL(url) : undefined;
  if (parsed?.protocol === 'https:' && !(parsed.username || parsed.password || parsed.search || parsed.hash))
    return parsed;
  throw new Error('--url must be a plain https:// address that Slack can reach, as in https://hidbot.example.com.');
}

function requestUrl({ origin, pathname }: URL): string {
  const base = origin + pathname.replace(/\/+$/, '');
  return base.endsWith(EVENTS_PATH) ? base : base + EVENTS_PATH;
}
