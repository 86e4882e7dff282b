import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { gzipSync } from 'node:zlib';
import { Agent } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { HidTransport } from '../../src/hid/transport.ts';
import { closeServer, startListening } from '../../src/sandbox/http.ts';

const READ = { method: 'GET', path: '/v1/jobs' } as const;
const WRITE = { method: 'POST', path: '/v1/jobs', body: { label: 'größe' } } as const;
const BROKEN = { kind: 'outcome unknown', message: 'The connection to HID broke before it had answered.' };

function transportTo(url: string) {
  const transport = new HidTransport({ url, timeoutMs: 30_000, maxReplyBytes: 4096 });
  onTestFinished(() => transport.close());
  return transport;
}

async function serving(answer: RequestListener) {
  const server = createServer(answer);
  const transport = transportTo(`http://127.0.0.1:${await startListening(server)}`);
  onTestFinished(() => closeServer(server));
  return { server, transport };
}

const servingGzip = (body: Buffer, status = 200) =>
  serving((_, response) => response.writeHead(status, { 'content-encoding': 'gzip' }).end(body));

test('a compressed reply is unpacked', async () => {
  const { transport } = await servingGzip(gzipSync('{"label":"größe"}'));
  expect(await transport.send(READ, {})).toMatchObject({ status: 200, text: '{"label":"größe"}' });
});

test('an empty reply that claims to be compressed keeps its status', async () => {
  const { transport } = await servingGzip(Buffer.alloc(0), 401);
  expect(await transport.send(WRITE, {})).toMatchObject({ status: 401, text: '' });
});

test.each<[string, RequestListener]>([
  ['breaks off', (_, response) => response.write(gzipSync('{"jobs":[]}').subarray(0, 20), () => response.destroy())],
  ['is no archive', (_, response) => response.end('{"jobs":[]}')],
])('a compressed reply that %s is no answer', async (_, answer) => {
  const { transport } = await serving((request, response) =>
    answer(request, response.setHeader('content-encoding', 'gzip')),
  );
  await expect(transport.send(WRITE, {})).rejects.toMatchObject(BROKEN);
});

test('the size limit counts a reply as it is when unpacked', async () => {
  const { transport } = await servingGzip(gzipSync(' '.repeat(5000)));
  await expect(transport.send(READ, {})).rejects.toThrow("HID's reply is over the limit of 4 KiB.");
});

test('the size limit holds for a reply that arrives whole, and an empty one keeps its status', async () => {
  const { transport } = await serving((request, response) =>
    request.method === 'GET' ? response.end(' '.repeat(5000)) : response.writeHead(204).end(),
  );
  await expect(transport.send(READ, {})).rejects.toThrow("HID's reply is over the limit of 4 KiB.");
  expect(await transport.send(WRITE, {})).toMatchObject({ status: 204, text: '' });
});

test('reads share a connection, and each write has its own and states its length', async () => {
  const lengths: unknown[] = [];
  const { server, transport } = await serving((request, response) => {
    lengths.push(request.headers['content-length']);
    request.resume().on('end', () => response.end('{}'));
  });
  let connections = 0;
  server.on('connection', () => connections++);
  for (const call of [READ, WRITE, READ, { ...WRITE, method: 'DELETE' } as const]) await transport.send(call, {});
  expect([connections, lengths]).toEqual([3, [undefined, '19', undefined, '19']]);
});

test('closing ends a write that is under way as unknown, and a later one as never sent', async () => {
  const { server, transport } = await serving(() => {});
  const underWay = transport.send(WRITE, {});
  await once(server, 'request');
  await transport.close();
  await expect(underWay).rejects.toMatchObject(BROKEN);
  await expect(transport.send(WRITE, {})).rejects.toMatchObject({ kind: 'never sent' });
});

test('a call ends at its deadline even while it is still connecting', async () => {
  const timers = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timers.mockRestore());
  // It takes the connection and never answers the TLS handshake.
  const silent = createTcpServer().listen(0, '127.0.0.1');
  await once(silent, 'listening');
  const call = transportTo(`https://127.0.0.1:${silent.address().port}`).send(READ, {});
  const [socket] = await once(silent, 'connection');
  onTestFinished(() => void silent.close(void socket.destroy()));
  timers.mock.calls.find(([, ms]) => ms === 30_000)?.[0]();
  await expect(call).rejects.toThrow('HID did not answer within 30 seconds.');
});

test.each([401, 407, 421])('a write that is answered with %i is sent once, with or without a body', async (status) => {
  const methods: unknown[] = [];
  const { transport } = await serving((request, response) => {
    methods.push(request.method);
    response.writeHead(status).end();
  });
  const outcomes = [];
  for (const call of [WRITE, { method: 'DELETE', path: '/v1/jobs/1' } as const])
    outcomes.push(await transport.send(call, {}).catch((failure) => failure));
  expect(methods).toEqual(['POST', 'DELETE']);
  expect(outcomes).toMatchObject(Array(2).fill(status === 407 ? BROKEN : { status }));
});

test.each<[string, RequestListener]>([
  ['in chunks', (_, response) => response.write('{"jobs":[]}', () => response.destroy())],
  [
    'short of its length',
    (_, response) => response.setHeader('content-length', 99).write('{}', () => response.destroy()),
  ],
])('a reply that breaks off %s is no answer', async (_, answer) => {
  const { transport } = await serving(answer);
  for (const call of [READ, WRITE]) await expect(transport.send(call, {})).rejects.toMatchObject(BROKEN);
});

test('a write on a connection that is closed under it is not sent again', async () => {
  const methods: unknown[] = [];
  const { transport } = await serving((request, response) => {
    methods.push(request.method);
    if (methods.length === 2) request.socket.end();
    else response.end('{}');
  });
  await transport.send(WRITE, {});
  await expect(transport.send({ method: 'DELETE', path: '/v1/jobs/1' }, {})).rejects.toMatchObject(BROKEN);
  await transport.send(WRITE, {});
  expect(methods).toEqual(['POST', 'DELETE', 'POST']);
});

test('HID may be on a port that browsers block', async () => {
  const { server } = await serving((request, response) => response.end(request.url));
  // The port may be taken on this machine, so the request is led to a free one.
  const { dispatch } = Agent.prototype;
  const origins: unknown[] = [];
  const led = vi.spyOn(Agent.prototype, 'dispatch').mockImplementation(function (request, handler) {
    origins.push(request.origin);
    return dispatch.call(this, { ...request, origin: `http://127.0.0.1:${server.address().port}` }, handler);
  });
  onTestFinished(() => led.mockRestore());
  const { text } = await transportTo('http://127.0.0.1:10080/hid').send({ ...READ, path: '/v1/jobs?q=a' }, {});
  expect([origins, text]).toEqual([['http://127.0.0.1:10080'], '/hid/v1/jobs?q=a']);
});

test('the Host header has the port', async () => {
  const { server, transport } = await serving((request, response) => response.end(request.headers.host));
  expect((await transport.send(READ, {})).text).toBe(`127.0.0.1:${server.address().port}`);
});
