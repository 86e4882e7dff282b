import { createServer, type RequestListener } from 'node:http';
import { pino } from 'pino';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeServer, startListening } from '../../src/sandbox/http.ts';
import { startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { createSlackWebClient } from '../../src/slack/clients.ts';
import { createSlackFileTransfer, isSlackFileUrl } from '../../src/slack/file-transfer.ts';

async function host(answer: RequestListener) {
  const tokens: unknown[] = [];
  const server = createServer((request, response) => {
    tokens.push(request.headers.authorization);
    answer(request, response);
  });
  onTestFinished(() => closeServer(server));
  return { tokens, origin: `http://127.0.0.1:${await startListening(server, 0)}` };
}

function downloader({ origin }: { origin: string }) {
  const api = `${origin}/api/`;
  const files = createSlackFileTransfer(
    createSlackWebClient('xoxb-test', api, pino({ level: 'silent' })),
    'xoxb-test',
    api,
  );
  return (url: string) => files.download({ name: 'a.csv', url, size: 1 });
}

test('the token follows a redirect within Slack, and never one to another host', async () => {
  const other = await host((_, response) => response.end('rows'));
  const slack = await host(({ url }, response) =>
    url === '/file'
      ? response.end('rows')
      : response.writeHead(302, { location: url === '/moved' ? '/file' : other.origin }).end(),
  );
  const download = downloader(slack);
  expect(String(await download(`${slack.origin}/moved`))).toBe('rows');
  expect(slack.tokens).toEqual(['Bearer xoxb-test', 'Bearer xoxb-test']);

  await expect(download(`${slack.origin}/away`)).rejects.toThrow('not its own file host');
  await expect(download(other.origin)).rejects.toThrow('not its own file host');
  expect(other.tokens).toEqual([]);
});

test.each([
  ['https://files.slack.com/a', true],
  ['https://files.slack-gov.com/a', false],
  ['http://files.slack.com/a', false],
  ['https://files.slack.com.example/a', false],
  ['https://files.slack.com@files.example/a', false],
])("whether %s is Slack's: %s", (url, trusted) => {
  expect(isSlackFileUrl(new URL(url), 'https://slack.com/api/')).toBe(trusted);
});

test('a file larger than it was said to be, and a sign-in page, are refused', async () => {
  const slack = await host(({ url }, response) =>
    url === '/large'
      ? response.end(Buffer.alloc(2 ** 20 + 1))
      : response.writeHead(200, { 'content-type': 'text/html' }).end('<html>'),
  );
  await expect(downloader(slack)(`${slack.origin}/large`)).rejects.toThrow('larger than 1 MB');
  await expect(downloader(slack)(`${slack.origin}/page`)).rejects.toThrow('files:read');
});

test('on GovSlack, files go to and from its own file host, and never the commercial one', async () => {
  const GOV_FILES = 'https://files.slack-gov.com';
  const slack = await startSlackStandIn();
  onTestFinished(() => slack.close());
  const fileHost = await slack.startFileHost(GOV_FILES);
  const realFetch = fetch;
  // GovSlack's address leads to the stand-in, and nothing leaves loopback.
  vi.stubGlobal('fetch', async (address: URL | string, init: RequestInit) => {
    const url = new URL(String(address).replace(GOV_FILES, fileHost));
    if (url.hostname !== '127.0.0.1') throw new Error(`${url.host} must not be contacted.`);
    return realFetch(url, init);
  });
  onTestFinished(() => void vi.unstubAllGlobals());
  const client = createSlackWebClient(slack.botToken, slack.apiUrl, pino({ level: 'silent' }));
  const files = createSlackFileTransfer(client, slack.botToken, 'https://slack-gov.com/api/');
  const download = (url: string) => files.download({ name: 'a.csv', url, size: 4 });

  await files.send(slack.addPerson({ name: 'admin' }).id, 'a.csv', 'rows');
  const [{ id }] = Object(slack.calls.at(-1)?.args).files;
  const path = `/files-pri/${slack.teamId}-${id}/a.csv`;
  expect(String(await download(GOV_FILES + path))).toBe('rows');
  await expect(download(`https://files.slack.com${path}`)).rejects.toThrow('not its own file host');
  expect(isSlackFileUrl(new URL(GOV_FILES), 'https://notslack-gov.com/api/')).toBe(false);
});
