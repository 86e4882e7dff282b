import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { gzipSync } from 'node:zlib';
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
