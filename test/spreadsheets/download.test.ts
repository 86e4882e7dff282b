import { createServer, type RequestListener } from 'node:http';
import { pino } from 'pino';
import { expect, onTestFinished, test } from 'vitest';
import { close, listen } from '../../src/sandbox/http.ts';
import { webClient } from '../../src/slack/clients.ts';
import { isSlacks, slackFiles } from '../../src/slack/files.ts';

async function host(answer: RequestListener) {
  const tokens: unknown[] = [];
  const server = createServer((request, response) => {
    tokens.push(request.headers.authorization);
    answer(request, response);
  });
  onTestFinished(() => close(server));
  return { tokens, origin: `http://127.0.0.1:${await listen(server, 0)}` };
}

function downloader({ origin }: { origin: string }) {
  const api = `${origin}/api/`;
  const files = slackFiles(webClient('xoxb-test', api, pino({ level: 'silent' })), 'xoxb-test', api);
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
  ['http://files.slack.com/a', false],
  ['https://files.slack.com.example/a', false],
  ['https://files.slack.com@files.example/a', false],
])("whether %s is Slack's: %s", (url, trusted) => {
  expect(isSlacks(new URL(url), 'https://slack.com/api/')).toBe(trusted);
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
