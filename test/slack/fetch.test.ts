import { createServer, type RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';
import { Agent, type buildConnector, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { expect, onTestFinished, test } from 'vitest';
import { closeServer, readRequestBody, startListening } from '../../src/sandbox/http.ts';
import { slackFetch } from '../../src/slack/fetch.ts';

async function serving(answer: RequestListener) {
  const server = createServer(answer);
  const url = `http://127.0.0.1:${await startListening(server)}/api/chat.postMessage`;
  onTestFinished(() => closeServer(server));
  return url;
}

test("a reply has the status, headers and text that Slack's client reads", async () => {
  const url = await serving(async (request, response) =>
    response.writeHead(429, { 'Retry-After': '7' }).end(JSON.stringify({ got: await readRequestBody(request) })),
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
  const reply = slackFetch(url, { method: 'POST', body: '', signal: timeout.signal });
  await expect(reply.then(({ text }) => text())).rejects.toThrow('Too late.');
});

test('a long reply is asked for compressed, and is unpacked', async () => {
  const url = await serving((request, response) =>
    response
      .writeHead(200, { 'content-encoding': 'gzip' })
      .end(gzipSync(`größe ${request.headers['accept-encoding']}`)),
  );
  expect(await (await slackFetch(url)).text()).toBe('größe gzip');
});

test('a 429 whose body breaks off keeps its Retry-After', async () => {
  const url = await serving((_, response) =>
    response.writeHead(429, { 'retry-after': '7' }).write('{', () => response.destroy()),
  );
  const reply = await slackFetch(url);
  await expect(reply.text()).rejects.toThrow();
  expect([reply.status, reply.headers.get('retry-after')]).toEqual([429, '7']);
});

/** No connection is made: `connect` stands for the network. */
function connectingWith(connect: buildConnector.connector) {
  const usual = getGlobalDispatcher();
  setGlobalDispatcher(new Agent({ connect }));
  onTestFinished(() => setGlobalDispatcher(usual));
  return 'http://127.0.0.1/api/auth.test';
}

test('a call ends when its signal says so even while it is still connecting', async () => {
  const timeout = new AbortController();
  const url = connectingWith(() => setImmediate(() => timeout.abort(new Error('Too late.'))));
  await expect(slackFetch(url, { signal: timeout.signal })).rejects.toThrow('Too late.');
});

test("when all of a host's addresses fail, the error names the first cause", async () => {
  const url = connectingWith((_, done) => done(new AggregateError([new Error('connect ECONNREFUSED')]), null));
  await expect(slackFetch(url)).rejects.toThrow('connect ECONNREFUSED');
});
