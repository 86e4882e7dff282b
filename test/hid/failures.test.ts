import { createServer, type RequestListener } from 'node:http';
import { expect, onTestFinished, test, vi } from 'vitest';
import { jobApi } from '../../src/hid/api/jobs.ts';
import { tierApi } from '../../src/hid/api/tiers.ts';
import { volumeApi } from '../../src/hid/api/volumes.ts';
import { apiPath } from '../../src/hid/endpoint.ts';
import { MINUTE } from '../../src/runtime/clock.ts';
import type { HidFailureMode } from '../../src/sandbox/hid/api/faults.ts';
import { closeServer, startListening } from '../../src/sandbox/http.ts';
import { CREATE, clientFor, connect, TOKENS } from './connect.ts';

const PASSING: HidFailureMode[] = [{ status: 500 }, { status: 503 }, { status: 429 }, { status: 200 }, 'reset'];

test.each(PASSING)('a read that meets %o is tried three times and no more', async (fault) => {
  const { client, hid, calls } = await connect();
  hid.inject({ path: '/tiers', times: 2, fault });
  expect((await client.read(tierApi.list())).rows).toHaveLength(4);
  expect(calls()).toHaveLength(3);

  hid.inject({ path: '/tiers', times: 99, fault });
  await expect(client.read(tierApi.list())).rejects.toThrow(/HID/);
  expect(calls()).toHaveLength(6);
});

test.each([400, 404])('a read refused with %i is not repeated', async (status) => {
  const { client, hid, calls } = await connect();
  hid.inject({ path: '/tiers', fault: { status } });
  await expect(client.read(tierApi.list())).rejects.toMatchObject({ kind: 'refused', status });
  expect(calls()).toHaveLength(1);
});

test.each<[HidFailureMode, string]>([
  [{ status: 400 }, 'refused'],
  [{ status: 409 }, 'refused'],
  [{ status: 429 }, 'refused'],
  [{ status: 500 }, 'outcome unknown'],
  [{ status: 503 }, 'outcome unknown'],
  [{ status: 504, body: '<html>Gateway Timeout</html>', contentType: 'text/html' }, 'outcome unknown'],
  [{ status: 200, body: '<html>Sign in</html>', contentType: 'text/html' }, 'outcome unknown'],
  [{ status: 202 }, 'outcome unknown'],
  ['reset', 'outcome unknown'],
])('a write that meets %o is "%s", and is sent once', async (fault, kind) => {
  const { client, hid } = await connect();
  hid.inject({ path: '/volumes', fault });
  expect(await client.write(CREATE)).toMatchObject({ kind });
  expect(hid.writes()).toHaveLength(1);
});

test('a write whose reply is lost has run once, and its outcome is unknown', async () => {
  const { client, hid, clock } = await connect();
  hid.inject({ path: '/volumes', fault: 'lose-reply' });
  expect(await client.write(CREATE)).toMatchObject({ kind: 'outcome unknown' });
  clock.jump(MINUTE);
  expect(hid.estate.volumes.filter(({ label }) => label === 'fresh')).toHaveLength(1);
});

test('a write to a HID that went down after the last call was never sent', async () => {
  const { client, hid } = await connect();
  await client.read(tierApi.list());
  await client.write(CREATE);
  await hid.close();
  expect(await client.write(CREATE)).toMatchObject({
    kind: 'never sent',
    message: 'HID cannot be reached at 127.0.0.1 (ECONNREFUSED): check that it is up, and HID_URL.',
  });
});

/** A server that signs anyone in, and leaves every other request to the test. */
async function oddServer(answer: RequestListener, timeoutMs = 30_000) {
  const server = createServer((request, response) =>
    request.url === TOKENS ? response.writeHead(200, { 'x-auth-token': 'token-1' }).end() : answer(request, response),
  );
  const url = `http://127.0.0.1:${await startListening(server, 0, '127.0.0.1')}`;
  onTestFinished(() => closeServer(server));
  return clientFor({ url, username: 'svc-slack', password: 'secret', timeoutMs });
}

/** Puts the client's deadlines in the test's hands. The returned function ends the newest. */
function deadlines() {
  const timeout = vi.spyOn(globalThis, 'setTimeout');
  onTestFinished(() => timeout.mockRestore());
  return { timeout, expire: () => timeout.mock.lastCall?.[0]() };
}

test.each(['', '{"tiers": ['])('a call that stalls after %j ends at its deadline, unrepeated', async (start) => {
  const { timeout, expire } = deadlines();
  const methods: unknown[] = [];
  const client = await oddServer((request, response) => {
    methods.push(request.method);
    if (start) response.write(start, expire);
    else expire();
  }, 45_000);
  const late = { kind: 'outcome unknown', message: 'HID did not answer within 45 seconds.' };
  await expect(client.read(tierApi.list())).rejects.toMatchObject(late);
  expect(await client.write(CREATE)).toMatchObject(late);
  expect(methods).toEqual(['GET', 'POST']);
  expect(timeout).toHaveBeenLastCalledWith(expect.any(Function), 45_000);
});

test('a reply over the cap is dropped and not asked for again, and the next call works', async () => {
  const { client, calls } = await connect({ maxReplyBytes: 4096 });
  await expect(client.read(volumeApi.list('410395'))).rejects.toThrow("HID's reply is over the limit of 4 KiB.");
  expect(calls()).toHaveLength(1);
  expect((await client.read(tierApi.list())).rows).toHaveLength(4);
});

test('calls start eight at a time, and those that wait all get through', async () => {
  const held: (() => void)[] = [];
  const started: number[] = [];
  const requests = vi.spyOn(globalThis, 'fetch');
  onTestFinished(() => requests.mockRestore());
  const client = await oddServer((_, response) => {
    held.push(() => response.end('[]'));
    if (held.length < 8) return;
    started.push(requests.mock.calls.filter(([url]) => !String(url).endsWith(TOKENS)).length);
    for (const answer of held.splice(0)) answer();
  });
  const lists = await Promise.all(Array.from({ length: 32 }, () => client.read(tierApi.list())));
  expect(lists).toHaveLength(32);
  expect(started).toEqual([8, 16, 24, 32]);
});

test.each([301, 302, 307, 308])('a %i is not followed, so no token or write goes elsewhere', async (status) => {
  const elsewhere = await connect();
  const client = await oddServer((request, response) =>
    response.writeHead(status, { location: `${elsewhere.hid.url}${request.url}` }).end(),
  );
  await expect(client.read(tierApi.list())).rejects.toThrow(`HTTP ${status}`);
  expect(await client.write(CREATE)).toMatchObject({ kind: 'outcome unknown' });
  expect(elsewhere.hid.requests).toEqual([]);
});

test.each([
  ['../security/tokens', '..%2Fsecurity%2Ftokens'],
  ['a b?c=d#e', 'a%20b%3Fc%3Dd%23e'],
  ['%2e%2e', '%252e%252e'],
  ['a\\b', 'a%5Cb'],
  ['é\uD800', '%C3%A9%EF%BF%BD'],
  ['0', '0'],
])('the id %j stays inside its own path segment', async (id, sent) => {
  const { client, calls } = await connect();
  await expect(client.read(jobApi.get(id))).rejects.toMatchObject({ status: 404 });
  expect(calls().map((call) => call.path)).toEqual([`/v1/jobs/${sent}`]);
});

test.each(['', '.', '..'])('the id %j, which would name another resource, is refused', (id) => {
  expect(() => apiPath`/jobs/${id}`).toThrow('cannot be used as an id');
});

test('a reply nested past the limit is refused unparsed, and brackets in a string do not count', async () => {
  const { client, hid, calls } = await connect();
  const answer = (body: string) => hid.inject({ path: '/v1/storage-systems', fault: { status: 200, body } });
  const brackets = '['.repeat(2 ** 21) + ']'.repeat(2 ** 21);
  const [list, one] = [volumeApi.list('410395'), volumeApi.get('410395', '16')];
  for (const read of [() => client.read(list), () => client.read(one)]) {
    answer(brackets);
    await expect(read()).rejects.toThrow('deeper than the limit of 64 levels');
  }
  expect(calls()).toHaveLength(2);
  answer(brackets);
  expect(await client.write(CREATE)).toMatchObject({ message: expect.stringContaining('64 levels') });

  const label = `"${'['.repeat(100)}`;
  Object.assign(hid.volume('ora_old') ?? {}, { label });
  expect(await client.read(one)).toMatchObject({ label });
});
