import { createServer, type RequestListener } from 'node:http';
import { gzipSync } from 'node:zlib';
import { pino } from 'pino';
import { Agent, type buildConnector, getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { closeServer, startListening } from '../../src/sandbox/http.ts';
import { createSlackWebClient } from '../../src/slack/clients.ts';
import { catchSlackFailure } from '../../src/slack/failures.ts';
import { postToResponseUrl } from '../../src/slack/response-url.ts';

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

const callWebApi = (url: string) =>
  catchSlackFailure(createSlackWebClient('xoxb-1', url, pino({ level: 'silent' })).auth.test());

describe.each([
  ['the Web API', callWebApi],
  ['a response URL', (url: string) => postToResponseUrl(url, { text: 'größe' })],
])('a call to %s', (_, call) => {
  test('follows no redirect', async () => {
    let requests = 0;
    const url = await serving((_, response) => response.writeHead(307, { location: `/${++requests}` }).end());
    expect([(await call(url))?.code, requests]).toEqual([expect.stringContaining('307'), 1]);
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

test('a 429 whose body breaks off keeps its Retry-After', async () => {
  const url = await serving((_, response) =>
    response.writeHead(429, { 'retry-after': '7' }).write('{', () => response.destroy()),
  );
  expect(await callWebApi(url)).toMatchObject({ kind: 'limited', waitMs: 7000 });
});
