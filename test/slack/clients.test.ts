import { createServer, type RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';
import { pino } from 'pino';
import { Agent, type buildConnector, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { closeServer, startListening } from '../../src/sandbox/http.ts';
import { createSlackWebClient } from '../../src/slack/clients.ts';
import { catchSlackFailure } from '../../src/slack/failures.ts';
import { ResponseUrl } from '../../src/slack/response-url.ts';

async function serving(answer: RequestListener) {
  const server = createServer(answer);
  const url = `http://127.0.0.1:${await startListening(server)}/api/`;
  onTestFinished(() => closeServer(server));
  return url;
}

/** No connection is made: `connect` stands for the network. */
async function connectingWith(connect: buildConnector.connector) {
  const usual = getGlobalDispatcher();
  setGlobalDispatcher(new Agent({ connect }));
  onTestFinished(() => setGlobalDispatcher(usual));
  return serving(() => {});
}

/** The returned function ends the call's time. */
function deadline() {
  const controller = new AbortController();
  const timeout = vi.spyOn(AbortSignal, 'timeout').mockReturnValue(controller.signal);
  onTestFinished(() => timeout.mockRestore());
  return () => controller.abort(new Error('Too late.'));
}

const log = pino({ level: 'silent' });
const responseUrl = (url: string) => new ResponseUrl(url, { log, slashCommand: '/hid' });

const callWebApi = (url: string) => catchSlackFailure(createSlackWebClient('xoxb-1', url, log).auth.test());

describe.each([
  ['the Web API', callWebApi],
  ['a response URL', (url: string) => responseUrl(url).post({ title: 'größe', parts: [] }, {})],
])('a call to %s', (_, call) => {
  test('follows no redirect', async () => {
    const paths: unknown[] = [];
    const url = await serving((request, response) => {
      paths.push(request.url);
      response.writeHead(307, { location: '/elsewhere' }).end();
    });
    expect((await call(url))?.code).toContain('307');
    expect(paths).not.toContain('/elsewhere');
  });

  test.each(['', '{"ok":'])('that stalls after %j ends at its deadline', async (start) => {
    const expire = deadline();
    const url = await serving((_, response) => (start ? response.write(start, expire) : expire()));
    expect(await call(url)).toMatchObject({ kind: 'unknown', code: 'Too late.' });
  });

  test('ends at its deadline even while it is still connecting', async () => {
    const expire = deadline();
    expect(await call(await connectingWith(() => setImmediate(expire)))).toMatchObject({
      kind: 'unknown',
      code: 'Too late.',
    });
  });

  test('unpacks a compressed reply', async () => {
    const url = await serving((_, response) =>
      response.writeHead(200, { 'content-encoding': 'gzip' }).end(gzipSync('{"ok":false,"error":"no_text"}')),
    );
    expect(await call(url)).toEqual({ kind: 'refused', code: 'no_text' });
  });

  test("names the first cause when all of a host's addresses fail", async () => {
    const url = await connectingWith((_, done) => done(new AggregateError([new Error('connect ECONNREFUSED')]), null));
    expect(await call(url)).toMatchObject({ kind: 'unknown', code: 'connect ECONNREFUSED' });
  });
});

test('a response URL that cannot be connected to was never sent to, so a plan may go another way', async () => {
  const refused = Object.assign(new Error('connect ECONNREFUSED'), { code: 'ECONNREFUSED' });
  const url = responseUrl(await connectingWith((_, done) => done(refused, null)));
  expect(await url.post({ title: 'A plan', parts: [] }, {})).toMatchObject({ kind: 'never sent' });
});

test('however many waits there are, notices leave a response URL two turns, and it is never used a sixth time', async () => {
  let posts = 0;
  const url = responseUrl(await serving((_, response) => response.end(`ok ${++posts}`)));
  const post = () => url.post({ title: 'Waiting', parts: [] }, {});
  while (url.hasRoomForNotice) await post();
  expect(posts).toBe(3);
  expect([await post(), await post(), (await post())?.kind, posts]).toEqual([undefined, undefined, 'never sent', 5]);
});

test('a 429 whose body breaks off keeps its Retry-After', async () => {
  const url = await serving((_, response) =>
    response.writeHead(429, { 'retry-after': '7' }).write('{', () => response.destroy()),
  );
  expect(await callWebApi(url)).toMatchObject({ kind: 'limited', waitMs: 7000 });
});
