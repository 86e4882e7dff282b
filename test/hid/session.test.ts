import { expect, test } from 'vitest';
import { tierApi } from '../../src/hid/api/tiers.ts';
import type { HidClient } from '../../src/hid/client.ts';
import { MINUTE, SECOND } from '../../src/runtime/clock.ts';
import { CREATE, connect, TOKENS } from './connect.ts';

const crowd = (client: HidClient) => Promise.all(Array.from({ length: 20 }, () => client.read(tierApi.list())));

test('twenty callers share one sign-in, and one renewal before the token runs out', async () => {
  const { client, clock, signIns, calls } = await connect();
  await crowd(client);
  clock.jump(1000 * SECOND);
  await crowd(client);
  expect(signIns()).toHaveLength(1);

  clock.jump(199 * SECOND);
  await crowd(client);
  expect(signIns()).toHaveLength(2);
  expect(calls().map(({ status }) => status)).toEqual(Array(60).fill(200));
});

test('when HID forgets its tokens, twenty callers share one new sign-in and all get their answer', async () => {
  const { client, hid, signIns } = await connect();
  await crowd(client);
  hid.expireTokens();
  expect((await crowd(client)).map(({ rows }) => rows.length)).toEqual(Array(20).fill(4));
  expect(signIns()).toHaveLength(2);
});

test.each([401, 403])('a write turned away with %i is repeated once, after a new sign-in', async (status) => {
  const { client, hid, signIns } = await connect();
  hid.inject({ path: '/volumes', fault: { status } });
  expect(await client.write(CREATE)).toMatchObject({ kind: 'job' });
  expect(hid.writes().map((write) => write.status)).toEqual([status, 202]);
  expect(signIns()).toHaveLength(2);
});

test.each([401, 403])('a second %i is a refusal that points at the roles of the account', async (status) => {
  const { client, hid, calls } = await connect();
  hid.inject({ path: '/tiers', times: 99, fault: { status } });
  await expect(client.read(tierApi.list())).rejects.toMatchObject({
    kind: 'refused',
    status,
    message: expect.stringContaining('roles of HID_USERNAME'),
  });
  expect(calls()).toHaveLength(2);
});

test('a refused password is tried once, then after pauses that double, and is never repeated in words', async () => {
  const { client, hid, clock, signIns, calls, logged } = await connect({ password: 'not-the-password' });
  const attempts = async () => {
    const results = await Promise.all([crowd(client).catch((error) => error), client.write(CREATE)]);
    for (const result of results) {
      expect(result).toMatchObject({
        kind: 'never sent',
        message: `HID refused the password for ${hid.account.username}: check HID_PASSWORD, then restart hidbot.`,
      });
    }
    return signIns().length;
  };
  const counts = [];
  for (const minutes of [0, 29, 1, 59, 1]) {
    clock.jump(minutes * MINUTE);
    counts.push(await attempts());
  }
  expect(counts).toEqual([1, 1, 2, 2, 3]);
  expect(calls()).toEqual([]);
  expect(logged.join()).not.toContain('not-the-password');
});

test.each([200, 302, 400, 404])(
  'a sign-in that gives %i and no token is not repeated for that read',
  async (status) => {
    const { client, hid, signIns } = await connect();
    hid.inject({ path: TOKENS, times: 99, fault: { status } });
    await expect(client.read(tierApi.list())).rejects.toThrow(`gave no token (HTTP ${status})`);
    expect(signIns()).toHaveLength(1);
  },
);

test.each([{ status: 503 }, 'reset', 'lose-reply'] as const)(
  'a sign-in that meets %o leaves the write unsent, and the next one goes through',
  async (fault) => {
    const { client, hid } = await connect();
    hid.inject({ path: TOKENS, fault });
    expect(await client.write(CREATE)).toMatchObject({ kind: 'never sent' });
    expect(hid.writes()).toEqual([]);
    expect(await client.write(CREATE)).toMatchObject({ kind: 'job' });
  },
);

test('closing signs out once, and nothing is sent afterwards', async () => {
  const { client, hid, logged } = await connect();
  await client.read(tierApi.list());
  await client.close();
  await client.close();
  expect(await client.write(CREATE)).toMatchObject({ kind: 'never sent' });
  expect(hid.requests.slice(2)).toEqual([{ method: 'DELETE', path: TOKENS, status: 204 }]);
  expect(logged.join()).toContain('/tiers');
  expect(logged.join()).not.toContain(hid.account.password);
});

test('closing sends nothing without a session, and succeeds when the sign-out is cut off', async () => {
  const unused = await connect();
  await unused.client.close();
  expect(unused.hid.requests).toEqual([]);

  const { client, hid } = await connect();
  await client.read(tierApi.list());
  hid.inject({ method: 'DELETE', fault: 'reset' });
  await expect(client.close()).resolves.toBeUndefined();
});
