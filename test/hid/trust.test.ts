import { expect, onTestFinished, test, vi } from 'vitest';
import { tierApi } from '../../src/hid/api/tiers.ts';
import { startHidSimulator } from '../../src/sandbox/hid/simulator.ts';
import { certificate, pinOf } from '../support/certificates.ts';
import { CREATE, connect } from './connect.ts';

const authority = await certificate('Storage CA');
const otherAuthority = await certificate('Other CA');
const signed = await certificate('hid', { ip: '127.0.0.1', ca: authority });
const misnamed = await certificate('hid', { ip: '192.0.2.1', ca: authority });
const selfSigned = await certificate('appliance', { ip: '192.0.2.1' });

test.each([
  ['a private CA', signed, { ca: authority.cert }],
  ['a bundle of CAs', signed, { ca: `${otherAuthority.cert}\n${authority.cert}` }],
  ['a pin on a self-signed certificate for another name', selfSigned, { fingerprint: pinOf(selfSigned) }],
  ['a CA and a pin together', signed, { ca: authority.cert, fingerprint: pinOf(signed) }],
])('%s is trusted, on the first connection and on later ones', async (_, tls, trust) => {
  const { client } = await connect(trust, { tls });
  const lists = await Promise.all([1, 2, 3].map(() => client.read(tierApi.list())));
  const writes = [await client.write(CREATE), await client.write(CREATE)];
  expect(lists.map(({ rows }) => rows.length)).toEqual([4, 4, 4]);
  expect(writes.map(({ kind }) => kind)).toEqual(['job', 'job']);
});

test.each([
  ['a self-signed certificate with no pin', selfSigned, {}, 'HID_CA_FILE or HID_CERT_SHA256'],
  ['a private CA that was not given', signed, {}, 'not trusted'],
  ['another CA', signed, { ca: otherAuthority.cert }, 'not trusted'],
  ['the right CA but another name', misnamed, { ca: authority.cert }, 'ALTNAME'],
  ['the wrong pin', selfSigned, { fingerprint: pinOf(signed) }, 'not the pinned one: check HID_CERT_SHA256'],
  ['the right CA but the wrong pin', signed, { ca: authority.cert, fingerprint: pinOf(misnamed) }, 'not the pinned'],
  ['the right pin but another CA', signed, { ca: otherAuthority.cert, fingerprint: pinOf(signed) }, 'not trusted'],
])('with %s, no request and so no password reaches the server', async (_, tls, trust, advice) => {
  const { client, hid } = await connect(trust, { tls });
  const unsent = { kind: 'never sent', message: expect.stringContaining(advice) };
  await expect(client.read(tierApi.list())).rejects.toMatchObject(unsent);
  expect(await client.write(CREATE)).toMatchObject(unsent);
  expect(await client.write(CREATE)).toMatchObject(unsent);
  expect(hid.requests).toEqual([]);
});

test.each([
  ['pin', { fingerprint: pinOf(signed) }],
  ['CA', { ca: authority.cert }],
])('a server that changes its certificate after the sign-in fails the %s, and gets no token', async (_, trust) => {
  const { client, hid } = await connect(trust, { tls: signed });
  await client.write(CREATE);
  await hid.close();
  const replaced = await startHidSimulator({ tls: selfSigned, port: Number(new URL(hid.url).port) });
  onTestFinished(() => replaced.close());

  expect(await client.write(CREATE)).toMatchObject({ kind: 'never sent' });
  await expect(client.read(tierApi.list())).rejects.toThrow("HID's certificate");
  await client.close();
  expect(replaced.requests).toEqual([]);
});

test("Node's own switch does not turn checking off", async () => {
  vi.stubEnv('NODE_TLS_REJECT_UNAUTHORIZED', '0');
  const warnings = vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    warnings.mockRestore();
  });
  const { client, hid } = await connect({}, { tls: selfSigned });
  expect(await client.write(CREATE)).toMatchObject({ kind: 'never sent' });
  expect(hid.requests).toEqual([]);
});
