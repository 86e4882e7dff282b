import { readFileSync } from 'node:fs';
import { z } from 'zod';

export type SlackTransport = 'socket-mode' | 'http';

const EVENTS_PATH = '/slack/events';
export const PLACEHOLDER_REQUEST_URL = `https://hidbot.example.com${EVENTS_PATH}`;

const shipped = (transport: SlackTransport): string =>
  readFileSync(new URL(`../../manifest/${transport}.json`, import.meta.url), 'utf8');

const scoped = z.object({ oauth_config: z.object({ scopes: z.object({ bot: z.array(z.string()) }) }) });

export const manifestScopes = (): string[] => scoped.parse(JSON.parse(shipped('socket-mode'))).oauth_config.scopes.bot;

/** `url` is the bot's public address, with or without /slack/events. */
export function manifestForTransport(transport: SlackTransport, url?: string): string {
  if (url === undefined) return shipped(transport);
  if (transport === 'socket-mode') throw new Error('Socket Mode needs no URL. Leave out --url, or ask for http.');
  return shipped(transport).replaceAll(`"${PLACEHOLDER_REQUEST_URL}"`, () =>
    JSON.stringify(requestUrl(publicAddress(url))),
  );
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
