import { generate } from 'selfsigned';
import { Agent, request } from 'undici';
import { expect, onTestFinished, test, vi } from 'vitest';
import { startHidSimulator } from '../../../src/sandbox/hid/simulator.ts';
import { releasableHold } from '../../support/releasable-hold.ts';
import { basic, batchOf, connect, PRODUCTION } from './client.ts';

const CREATE = '/v1/volume-manager/create';

test('every request is recorded, and writes leave out reads and tokens', async () => {
  const { hid, send } = await connect();
  await send('GET', '/v1/jobs?q=x');
  await send('POST', CREATE, {});
  const write = { method: 'POST', path: CREATE, body: {}, status: 400 };
  expect(hid.requests).toEqual([
    { method: 'POST', path: '/v1/security/tokens', status: 201 },
    { method: 'GET', path: '/v1/jobs?q=x', status: 200 },
    write,
  ]);
  expect(hid.writes()).toEqual([write]);
});

test('a canned reply strikes only matching requests, as often as asked', async () => {
  const { hid, raw } = await connect();
  const fault = { status: 502, body: '<h1>Bad Gateway</h1>', contentType: 'text/html' };
  hid.inject({ method: 'GET', path: /jobs$/g, times: 2, fault });
  expect((await raw(PRODUCTION)).status).toBe(200);
  expect((await raw('/v1/jobs', { method: 'DELETE' })).status).toBe(405);
  expect((await raw('/v1/jobs')).headers.get('Content-Type')).toBe('text/html');
  expect(await (await raw('/v1/jobs')).text()).toBe(fault.body);
  expect((await raw('/v1/jobs')).status).toBe(200);
});

test('an endless fault lasts until it is removed', async () => {
  const { hid, raw } = await connect();
  const remove = hid.inject({ times: Number.POSITIVE_INFINITY, fault: { status: 503 } });
  for (const path of ['/v1/jobs', PRODUCTION]) expect((await raw(path)).status).toBe(503);
  remove();
  expect((await raw(PRODUCTION)).status).toBe(200);
});

test.each([
  ['reset', undefined, undefined],
  ['lose-reply', 202, 'ora_data1'],
] as const)('%s drops the connection, and the record says whether the work was done', async (fault, status, label) => {
  const { hid, send, advance } = await connect();
  hid.inject({ path: 'volume-manager', fault });
  await expect(send('POST', CREATE, batchOf())).rejects.toThrow('fetch failed');
  advance(2000);
  expect(hid.writes()).toMatchObject([{ status }]);
  expect(hid.volume('ora_data1')?.label).toBe(label);
});

test('a hung request does no work and ends only when the server closes', async () => {
  const { hid, send, advance } = await connect();
  hid.inject({ fault: 'hang' });
  const outcome = expect(send('POST', CREATE, batchOf())).rejects.toThrow('fetch failed');
  await vi.waitUntil(() => hid.writes().length > 0, 20_000);
  advance(2000);
  expect(hid.volume('ora_data1')).toBeUndefined();
  await hid.close();
  await outcome;
});

test.each([
  ['before', undefined],
  ['after', 'ora_data1'],
] as const)('a request held %s the work is answered on release', async (when, label) => {
  const { hid, send, advance } = await connect();
  const { hold, release } = releasableHold();
  hid.inject({ fault: { hold, when } });
  const reply = send('POST', CREATE, batchOf());
  await vi.waitUntil(() => hid.writes().length > 0, 20_000);
  advance(2000);
  expect(hid.volume('ora_data1')?.label).toBe(label);
  release();
  expect((await reply).status).toBe(202);
  advance(2000);
  expect(hid.estate.volumes.filter((volume) => volume.label === 'ora_data1')).toHaveLength(1);
});

test('a rewrite changes the reply', async () => {
  const { hid, get } = await connect();
  hid.inject({ fault: { rewrite: (body) => [body] } });
  expect(await get('/v1/security/tokens')).toEqual([{ username: 'svc-slack' }]);
});

test('given a certificate, the simulator speaks TLS', async () => {
  const { private: key, cert } = await generate([{ name: 'commonName', value: 'hid.example.com' }], {
    algorithm: 'sha256',
    extensions: [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }],
  });
  const hid = await startHidSimulator({ tls: { key, cert } });
  onTestFinished(hid.close);
  const dispatcher = new Agent({ connect: { ca: cert } });
  const headers = { Authorization: basic(hid.account) };
  expect(hid.url).toMatch(/^https:/);
  expect((await request(`${hid.url}/v1/security/tokens`, { method: 'POST', headers, dispatcher })).statusCode).toBe(
    201,
  );
});
