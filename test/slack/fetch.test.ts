import { createServer, type RequestListener } from 'node:http';
import { expect, onTestFinished, test } from 'vitest';
import { bodyOf, close, listen } from '../../src/sandbox/http.ts';
import { slackFetch } from '../../src/slack/fetch.ts';

async function serving(answer: RequestListener) {
  const server = createServer(answer);
  const url = `http://127.0.0.1:${await listen(server)}/api/chat.postMessage`;
  onTestFinished(() => close(server));
  return url;
}

test("a reply has the status, headers and text that Slack's client reads", async () => {
  const url = await serving(async (request, response) =>
    response.writeHead(429, { 'Retry-After': '7' }).end(JSON.stringify({ got: await bodyOf(request) })),
  );
  const reply = await slackFetch(url, { method: 'POST', body: 'größe' });
  expect([reply.ok, reply.status, await reply.json()]).toEqual([false, 429, { got: 'größe' }]);
  expect([reply.headers.get('Retry-After'), reply.headers.get('absent')]).toEqual(['7', null]);
  expect([...reply.headers.entries()]).toContainEqual(['retry-after', '7']);
});

test.each([
  ['text', 'token=secret'],
  ['a file', new FormData()],
])('a redirect is not followed with %s', async (_, body) => {
  const paths: unknown[] = [];
  const url = await serving((request, response) => {
    paths.push(request.url);
    response.writeHead(307, { location: '/elsewhere' }).end();
  });
  expect(await slackFetch(url, { method: 'POST', body })).toMatchObject({ ok: false, status: 307 });
  expect(paths).toEqual(['/api/chat.postMessage']);
});

test.each(['', '{"ok":'])('a call that stalls after %j ends when its signal says so', async (start) => {
  const timeout = new AbortController();
  const expire = () => timeout.abort(new Error('Too late.'));
  const url = await serving((_, response) => (start ? response.write(start, expire) : expire()));
  await expect(slackFetch(url, { method: 'POST', body: '', signal: timeout.signal })).rejects.toThrow('Too late.');
});
