import { X509Certificate } from 'node:crypto';
import { readdir, writeFile } from 'node:fs/promises';
import { generate } from 'selfsigned';
import { expect, test } from 'vitest';
import type { Environment } from '../../src/config.ts';
import { runDoctor } from '../../src/operator/doctor/doctor.ts';
import { ALL_SCOPES } from '../../src/sandbox/slack/workspace/workspace.ts';
import { Store } from '../../src/store/store.ts';
import { TestClock } from '../support/clock.ts';
import firstManifest from '../upgrade/first-manifest.json' with { type: 'json' };
import { startSite } from './site.ts';

async function examine(settings: Environment, api = false) {
  const lines: string[] = [];
  const print = (line: string) => void lines.push(line);
  const fit = await runDoctor({ environment: () => settings, print, api, clock: new TestClock() });
  const report = lines.join('\n');
  for (const name of ['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN', 'HID_PASSWORD'])
    expect(report).not.toContain(settings[name]);
  const failures = lines.filter((line) => line.startsWith('FAIL'));
  expect(fit).toBe(failures.length === 0);
  return { report, failures, apiLines: lines.filter((line) => /^\w+ +API /.test(line)).join('\n') };
}

test('a healthy site passes, and the doctor changes nothing', async () => {
  const { settings, hid, slack, folder } = await startSite();
  expect((await examine(settings)).report).toMatch(/warn +Database: none yet/);
  expect(await readdir(folder)).toEqual([]);

  await (await Store.open(settings.DATABASE_URL)).close();
  const { report } = await examine(settings);
  expect(report.match(/^ok +[^:]+/gm)?.map((line) => line.slice(6))).toEqual([
    ...['Settings', 'Slack bot token', 'Slack scopes', 'Slack layouts', 'Slack app token', 'Database'],
    ...['HID address', 'HID sign-in', 'HID dialect'],
  ]);
  expect([hid.writes(), slack.connections, slack.violations]).toEqual([[], 0, []]);
});

test('every fault is named in one run with its fix, and a refused password is sent once', async () => {
  const { settings, hid } = await startSite({ scopes: ALL_SCOPES.filter((scope) => scope !== 'files:read') });
  await writeFile(settings.DATABASE_URL, 'not a database, though long enough to have a header');
  const { failures } = await examine({ ...settings, SLACK_APP_TOKEN: 'xapp-old', HID_PASSWORD: 'hunter2' }, true);
  expect(failures).toEqual([
    expect.stringMatching(/lacks files:read\.\s+Fix: .*hidbot manifest/),
    expect.stringMatching(/invalid_auth.*\s+Fix: .*SLACK_APP_TOKEN/),
    expect.stringMatching(/not a database.*\s+Fix: .*restore a backup/),
    expect.stringMatching(/refused the password.*\s+Fix: .*HID_PASSWORD/),
  ]);
  expect(hid.requests).toHaveLength(1);
});

test('an app from the first manifest passes, and is told what a reinstall would add', async () => {
  const { settings } = await startSite({ scopes: firstManifest.oauth_config.scopes.bot });
  const { report, failures } = await examine(settings);
  expect(report).toMatch(/warn +Slack scopes: .*reinstall would add commands by DM and by @hidbot.*\s+Fix: .*manifest/);
  expect(failures).toEqual([]);
});

test('a layout that Slack refuses is named, and a workspace without blocks.validate still passes', async () => {
  const { settings, slack } = await startSite();
  const when = (args: object) => JSON.stringify(args).includes('data_visualization');
  slack.inject({ method: 'blocks.validate', when, fault: { error: 'invalid_message' } });
  slack.refuseViews({ when: (json) => json.includes('file_input') });
  const { report, failures } = await examine(settings);
  expect(report).toContain('Slack accepts cards, tables, plans and Home');
  expect(report).toMatch(/warn +Slack layouts: .* charts \(invalid_message\)\. hidbot will use a plainer layout/);
  expect(failures).toEqual([expect.stringMatching(/sample of forms \(invalid_view.*plainer layout too/)]);

  slack.inject({ method: 'blocks.validate', fault: { error: 'unknown_method' } });
  const lacking = await examine(settings);
  expect(lacking.report).toMatch(/skip +Slack layouts: .*unknown_method/);
  expect([lacking.failures, slack.violations]).toEqual([[], []]);
});

test('a revoked bot token and a HID that is down are both reported', async () => {
  const { settings, hid } = await startSite();
  await hid.close();
  expect((await examine({ ...settings, SLACK_BOT_TOKEN: 'xoxb-old' })).failures).toEqual([
    expect.stringMatching(/invalid_auth.*\s+Fix: .*SLACK_BOT_TOKEN/),
    expect.stringMatching(/ECONNREFUSED.*\s+Fix: .*HID_URL/),
  ]);
});

test('an untrusted certificate is shown by its fingerprint and gets no password, until that is pinned', async () => {
  const made = await generate([{ name: 'commonName', value: 'appliance' }], { keyType: 'ec', algorithm: 'sha256' });
  const { fingerprint256 } = new X509Certificate(made.cert);
  const { settings, hid } = await startSite({ tls: { key: made.private, cert: made.cert } });
  for (const HID_CERT_SHA256 of [undefined, 'AB'.repeat(32)]) {
    const { failures } = await examine({ ...settings, HID_CERT_SHA256 });
    expect(failures).toEqual([expect.stringMatching(`${fingerprint256}\\s+Fix: .*HID_CERT_SHA256`)]);
  }
  expect(hid.requests).toEqual([]);

  const pinned = await examine({ ...settings, HID_CERT_SHA256: fingerprint256 });
  expect(pinned.failures).toEqual([]);
  expect(pinned.report).toContain(fingerprint256);
});

test('--api reaches every GET, and writes nothing', async () => {
  const { settings, hid } = await startSite();
  expect((await examine(settings, true)).failures).toEqual([]);
  const reached = hid.requests.filter(({ status }) => status === 200).map(({ operation }) => operation);
  const reads = hid.operations.filter((operation) => operation.startsWith('GET '));
  expect(reads).toHaveLength(64);
  expect(reads.filter((operation) => !reached.includes(operation))).toEqual([]);
  expect(hid.writes()).toEqual([]);
});

test.each([
  ['march-2016', 'Storage Advisor (March 2016)'],
  ['later', 'Storage Advisor (April 2016)'],
  ['current', 'Ops Center Administrator'],
] as const)('--api passes over what %s does not offer', async (dialect, name) => {
  const { report, failures } = await examine((await startSite({ dialect })).settings, true);
  expect(failures).toEqual([]);
  expect(report).toContain(`HID dialect: ${name}`);
  expect(report).toMatch(/skip +API clusters: this release does not offer it/);
  expect(report).not.toMatch(/warn +API/);
});

test.each([
  ['current', 'provisioningStatus'],
  ['current', 'gadSummary'],
  ['later', 'dataProtectionSummary'],
  ['2015', 'replicationGroupIdMap'],
] as const)('--api warns when the volumes of %s lack %s', async (dialect, field) => {
  const { settings, hid } = await startSite({ dialect });
  hid.omitVolumeField(field);
  const { report, failures } = await examine(settings, true);
  expect(failures).toEqual([]);
  expect(report).toMatch(new RegExp(`warn +API volumes: no record has ${field}\\. `));
});

test('--api names the replies that did not parse and the fields that they lacked, and none of their values', async () => {
  const { settings, hid } = await startSite();
  const without = (field: string) => ({
    rewrite: (body: unknown) => JSON.parse(JSON.stringify(body, (key, value) => (key === field ? undefined : value))),
  });
  hid.inject({ path: /volumes$/, times: 2, fault: without('volumeId') });
  hid.inject({ path: /storage-systems\/410395$/, fault: without('storageSystemId') });
  hid.inject({ path: /storage-ports$/, times: 2, fault: without('wwn') });
  hid.inject({ path: /tiers$/, times: 3, fault: { status: 500, body: '{"message":"gold-1 is locked"}' } });

  const { failures, apiLines } = await examine(settings, true);
  expect(failures).toEqual([
    expect.stringContaining('API system: did not parse: no usable storageSystemId (×1)'),
    expect.stringContaining('API tiers: HTTP 500'),
    expect.stringContaining('API volumes: did not parse: no usable volumeId'),
  ]);
  expect(apiLines).toMatch(/ok +API ports: 2 calls; absent: .*wwn/);
  expect(apiLines).toMatch(/skip +API volume: nothing to call it on/);
  const { systems, pools, volumes, servers } = hid.estate;
  const values = [...systems.map(({ id }) => id), ...[...pools, ...volumes].map(({ label }) => label)];
  expect([...values, ...servers.map(({ name }) => name)].filter((value) => value && apiLines.includes(value))).toEqual(
    [],
  );
});
