import { once } from 'node:events';
import { writeFile } from 'node:fs/promises';
import { createServer, get } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { join } from 'node:path';
import { getGlobalDispatcher, setGlobalDispatcher } from 'undici';
import { describe, expect, onTestFinished, test } from 'vitest';
import { createVerifyingConnector } from '../../../src/hid/tls-trust.ts';
import { runDoctor } from '../../../src/operator/doctor/doctor.ts';
import { proxyForDestination } from '../../../src/runtime/proxy.ts';
import { closeServer, startListening } from '../../../src/sandbox/http.ts';
import { certificate, pinOf } from '../../support/certificates.ts';
import { startWorld, temporaryFolder, type World } from '../../support/world.ts';

const ip = '127.0.0.1';
const root = await certificate('Root CA');
const issuing = await certificate('Issuing CA', { ca: root });
const issued = await certificate('hid', { ip, ca: issuing });
const selfSigned = await certificate('appliance', { ip });
const pinned = { hid: { tls: selfSigned }, settings: { HID_CERT_SHA256: pinOf(selfSigned) } };

/** The doctor's failures, each on one line and worded as the bot words its own. */
async function diagnosis({ environment }: World, changed = {}) {
  const lines: string[] = [];
  await runDoctor({ environment: () => ({ ...environment, ...changed }), print: (line) => lines.push(line) });
  return lines.filter((line) => line.startsWith('FAIL')).map((line) => line.replace(/\s+/g, ' '));
}

const naming = (cause: string, fix: string) => new RegExp(`${cause}.*${fix}`, 'i');

async function expectToWork(world: World) {
  expect(await world.ask(world.first, '/hid pool list')).toContain('gold-1');
  expect(await diagnosis(world)).toEqual([]);
}

async function expectHidFault(world: World, told: RegExp) {
  expect.soft(await world.ask(world.first, '/hid pool list')).toMatch(told);
  expect.soft(world.logged.join('')).toMatch(told);
  expect.soft(await diagnosis(world)).toEqual([expect.stringMatching(told)]);
  expect(world.hid.requests).toEqual([]);
}

async function expectSlackFault(changed: object, told: RegExp) {
  const world = await startWorld();
  await expect.soft(world.restart(changed)).rejects.toThrow(told);
  expect(await diagnosis(world, changed)).toEqual(Array(2).fill(expect.stringMatching(told)));
}

async function serve(server) {
  const sockets = new Set<{ destroy(): void }>();
  server.on('connection', (socket) => sockets.add(socket.on('error', () => {})));
  const direct = getGlobalDispatcher();
  onTestFinished(async () => {
    setGlobalDispatcher(direct);
    for (const socket of sockets) socket.destroy();
    await closeServer(server);
  });
  return `${ip}:${await startListening(server)}`;
}

describe('a proxy', () => {
  async function startProxy(account = 'bot:p@ss') {
    const tunnels: string[] = [];
    const server = createServer().on('connect', ({ url = '', headers }, client) => {
      if (headers['proxy-authorization'] !== `Basic ${Buffer.from(account).toString('base64')}`)
        return void client.end('HTTP/1.1 407 No\r\nProxy-Authenticate: NTLM\r\nProxy-Authenticate: Basic\r\n\r\n');
      tunnels.push(url);
      const upstream = connect(Number(url.split(':')[1]), ip, () => {
        client.write('HTTP/1.1 200 OK\r\n\r\n');
        client.pipe(upstream).pipe(client);
      }).on('error', () => {});
      client.on('close', () => upstream.destroy());
    });
    return { host: await serve(server), tunnels };
  }

  const answering = (reply: string) =>
    serve(createServer().on('connect', (_, client) => client.end(`HTTP/1.1 ${reply}\r\n\r\n`)));

  const startBehind = (url: string, settings = {}) =>
    startWorld({ ...pinned, settings: { ...pinned.settings, HTTPS_PROXY: url, ...settings } });

  test('carries Slack and HID, whose pin still holds, unless NO_PROXY names them', async () => {
    const proxy = await startProxy();
    const url = `http://bot:p%40ss@${proxy.host}`;
    const { ask, restart, pass, slack, first, hid } = await startBehind(url, { http_proxy: url });
    const [slackHost, hidHost] = [slack.apiUrl, hid.url].map((url) => new URL(url).host);
    const tunnelled = () => new Set(proxy.tunnels.splice(0));
    expect(await ask(first, '/hid pool list')).toContain('gold-1');
    expect(tunnelled()).toEqual(new Set([slackHost, hidHost]));

    await restart({ HID_CERT_SHA256: 'AB'.repeat(32) });
    await pass(31);
    expect(await ask(first, '/hid pool list')).toContain('is not the pinned one');

    tunnelled();
    await restart({ NO_PROXY: `example.com, ${hidHost}` });
    expect(await ask(first, '/hid pool list')).toContain('gold-1');
    expect(tunnelled()).toEqual(new Set([slackHost]));
  });

  test('takes a password as it is typed, for Slack and for HID', async () => {
    const account = 'CORP\\bot:100%#a\\b/c?d@é';
    const proxy = await startProxy(account);
    const url = `http://${account}@${proxy.host}`;
    const world = await startBehind(url, { HTTP_PROXY: url });
    await expectToWork(world);
    expect(new Set(proxy.tunnels)).toEqual(new Set([world.slack.apiUrl, world.hid.url].map((to) => new URL(to).host)));
  });

  describe.each<[string, () => Promise<string>, RegExp]>([
    [
      'refuses the password',
      async () => `http://bot:wrong@${(await startProxy()).host}`,
      naming('proxy at \\S+ refused the user name or password', 'HTTPS_PROXY.*%25'),
    ],
    ['wants a password', async () => (await startProxy()).host, naming('asks for a password', 'HTTPS_PROXY')],
    [
      'takes only Windows sign-ins',
      async () => `bot:pass@${await answering('407 No\r\nProxy-Authenticate: Negotiate\r\nProxy-Authenticate: NTLM')}`,
      naming('does not take Basic', 'relay'),
    ],
    ['forbids the host', () => answering('403 No'), naming('does not allow 127.0.0.1:\\d+ \\(HTTP 403', 'NO_PROXY')],
    ['cannot reach the host', () => answering('503 No'), naming('cannot reach 127.0.0.1:\\d+ \\(HTTP 503', 'NO_PROXY')],
    ['is a web server', () => answering('405 No'), naming('opens no tunnel \\(HTTP 405', 'PAC')],
    [
      'hangs up',
      () => serve(createServer().on('connect', (_, client) => client.end())),
      naming('The proxy cannot be reached at 127.0.0.1', 'HTTPS_PROXY'),
    ],
    [
      'is written with https, and speaks plain http',
      async () => `https://${(await startProxy()).host}`,
      naming('The proxy does not speak TLS', 'HTTPS_PROXY'),
    ],
    [
      'has a certificate from a private CA',
      async () => `https://${await serve(createTlsServer(issued))}`,
      naming("The proxy's certificate is not trusted", 'NODE_EXTRA_CA_CERTS'),
    ],
  ])('that %s', (_, start, told) => {
    test('is named on the way to HID', async () => expectHidFault(await startBehind(await start()), told));

    test('is named on the way to Slack', async () => {
      const SLACK_API_URL = `https://${await serve(createTlsServer(selfSigned))}/api/`;
      await expectSlackFault({ SLACK_API_URL, HTTPS_PROXY: await start() }, told);
    });
  });

  const failureThrough = (https: string, timeout: number) =>
    new Promise((resolve) =>
      createVerifyingConnector({ proxy: { https } }, timeout)(
        { protocol: 'https:', hostname: 'localhost', port: '443' },
        resolve,
      ),
    );

  test('that never answers is named', async () => {
    const host = await serve(createServer().on('connect', () => {}));
    expect(String(await failureThrough(`http://${host}`, 1))).toMatch(/The proxy cannot be reached .*timed out/);
  });

  test("that speaks TLS is not asked for the destination's certificate", async () => {
    const asked: string[] = [];
    const SNICallback = (name, done) => done(null, void asked.push(name));
    const host = await serve(createTlsServer({ ...issued, SNICallback }));
    expect(String(await failureThrough(`https://${host}`, 10_000))).toContain('certificate is not trusted');
    expect(asked).toEqual([]);
  });

  test.each([
    ['*', 'slack.com', true],
    ['example.com', 'hid.example.com', true],
    ['.example.com', 'HID.Example.com', true],
    ['example.com', 'badexample.com', false],
    ['hid.example.com:8443', 'hid.example.com', false],
    ['192.0.2.0/24', '192.0.2.7', true],
    ['192.0.2.0/24', '198.51.100.7', false],
    ['2001:db8::1', '[2001:db8::1]', true],
    ['', 'hid.example.com', false],
  ])('NO_PROXY=%s sends %s direct: %s', (bypass, host, direct) => {
    expect(
      proxyForDestination({ https: 'http://proxy.example.com', bypass }, 'https:', host, '443') === undefined,
    ).toBe(direct);
  });
});

describe('TLS', () => {
  async function startTrusting({ cert }, tls) {
    const HID_CA_FILE = join(await temporaryFolder(), 'ca.pem');
    await writeFile(HID_CA_FILE, cert);
    return startWorld({ hid: { tls }, settings: { HID_CA_FILE } });
  }

  /** What an old appliance would serve. */
  const old = async (options) => ({
    ...(await certificate('hid', { ip, ca: root, ...options })),
    ciphers: 'DEFAULT@SECLEVEL=0',
  });
  const withKeyOf = async (keySize: number) => {
    const ca = await certificate('RSA CA', { keyType: 'rsa' });
    return [ca, await old({ keyType: 'rsa', keySize, ca })] as const;
  };
  const TOO_WEAK = naming("HID's certificate is too weak .*key too weak", '2048 bits.*HID_CERT_SHA256');

  test.each([
    ['the issuing CA', issuing, issued],
    ['the issuing CA, which HID sends too', issuing, { ...issued, cert: `${issued.cert}\n${issuing.cert}` }],
    ['the root CA, when HID sends the issuing one', root, { ...issued, cert: `${issued.cert}\n${issuing.cert}` }],
    ["HID's own certificate", issued, issued],
  ])('HID_CA_FILE may hold only %s', async (_, ca, tls) => expectToWork(await startTrusting(ca, tls)));

  test('an issuing CA vouches for nothing else under its root', async () => {
    const sibling = await certificate('hid', { ip, ca: root });
    const world = await startTrusting(issuing, { ...sibling, cert: `${sibling.cert}\n${root.cert}` });
    await expectHidFault(world, naming('not trusted', 'add the CA that issued it to HID_CA_FILE'));
  });

  test('a missing link between the root CA and HID is named, and the doctor says which', async () => {
    const world = await startTrusting(root, issued);
    await expectHidFault(world, naming('not trusted', 'add the CA that issued it to HID_CA_FILE'));
    expect(await diagnosis(world)).toEqual([expect.stringContaining('Issued by Issuing CA')]);
  });

  test('a key that is too short is named, and a pin then works as advised', async () => {
    const [ca, tls] = await withKeyOf(768);
    await expectHidFault(await startTrusting(ca, tls), TOO_WEAK);
    await expectToWork(await startWorld({ hid: { tls }, settings: { HID_CERT_SHA256: pinOf(tls) } }));
  });

  test('a key of 1,024 bits works on Node 20, and is named on Node 24', async () => {
    const world = await startTrusting(...(await withKeyOf(1024)));
    await (Number.parseInt(process.versions.node, 10) < 24 ? expectToWork(world) : expectHidFault(world, TOO_WEAK));
  });

  const [YEAR, now] = [365 * 86_400_000, Date.now()];
  const validIn = (years: number) => ({
    notBeforeDate: new Date(now + years * YEAR),
    notAfterDate: new Date(now + (years + 1) * YEAR),
  });

  test.each([
    ['signed with SHA-1', { algorithm: 'sha1' }, naming('too weak .*digest', 'SHA-256')],
    ['that has expired', validIn(-2), naming('has expired', 'renew')],
    ['that is not valid yet', validIn(1), naming('not valid yet', 'clock')],
    ['for another name', { ip: '192.0.2.1' }, naming('for another name .*192.0.2.1', 'HID_URL')],
    [
      'for clients only',
      { extensions: [{ name: 'extKeyUsage', clientAuth: true }] },
      naming('certificate is not valid .*purpose', 'new one'),
    ],
  ])('a certificate %s is named', async (_, options, told) =>
    expectHidFault(await startTrusting(root, await old(options)), told),
  );

  const ASKS = { requestCert: true, rejectUnauthorized: true };
  test.each([
    ['offers only TLS 1.0', { minVersion: 'TLSv1', maxVersion: 'TLSv1' }, naming('handshake failed', 'TLS 1.2')],

    [
      'asks for a client certificate',
      { ...ASKS, maxVersion: 'TLSv1.2' },
      naming('handshake failed', 'client certificate'),
    ],
  ])('a HID that %s is named', async (_, options, told) =>
    expectHidFault(await startTrusting(root, { ...(await old({})), ...options }), told),
  );

  test('under TLS 1.3, where such a HID seems only to hang up, the doctor suggests the cause', async () => {
    const world = await startTrusting(root, { ...(await old({})), ...ASKS });
    expect(await diagnosis(world)).toEqual([expect.stringMatching(naming('broke', 'client certificate'))]);
  });

  test('https to a port that speaks plain http is named', async () => {
    const world = await startWorld({ settings: ({ hid }) => ({ HID_URL: hid.url.replace('http', 'https') }) });
    await expectHidFault(world, naming('HID does not speak TLS', 'port in HID_URL'));
  });

  test("a network that opens Slack's traffic with its own CA is named", async () =>
    expectSlackFault(
      { SLACK_API_URL: `https://${await serve(createTlsServer(issued))}/api/` },
      naming("Slack's certificate is not trusted", 'NODE_EXTRA_CA_CERTS'),
    ));
});

test("an idle connection is kept for longer than a load balancer's ten minutes", async () => {
  const { bot } = await startWorld({ transport: 'http' });
  const [response] = await once(get(`${bot().url}/healthz`), 'response');
  expect(response.resume().headers['keep-alive']).toBe('timeout=620');
});
