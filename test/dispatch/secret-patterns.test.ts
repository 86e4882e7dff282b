import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { ALL_COMMANDS } from '../../src/dispatch/catalogue.ts';
import { KnownSecrets } from '../../src/dispatch/known-secrets.ts';
import { looksLikeSecret } from '../../src/dispatch/secret-patterns.ts';
import { TestClock } from '../support/clock.ts';

test.each([
  'password=hunter2',
  'token: hunter2',
  'user: admin password: hunter2',
  'volume delete ora_old --reason "password: hunter2"',
  'Authorization: Bearer hunter2',
  'curl -u admin:hunter2 https://hid',
  'Password = hunter2',
  '`pwd=hunter2`',
  'export HID_PASSWORD=hunter2',
  'SLACK_SIGNING_SECRET=abc',
  '{"password": "hunter2"}',
  'pass:hunter2',
  'community=public',
  'license install 410395 key=ABCD',
  'fabric add c --password=hunter2',
  'volume lock ora_old --reason "use token=abc"',
  'admin:hunter2@192.0.2.50',
  'CORP\\admin:p@ss@svp-1',
  'admin:<mailto:hunter2@svp.example.com|hunter2@svp.example.com>',
  '<https://admin:hunter2@hid.example.com/v1>',
  'postgres://bot:hunter2@db/hidbot',
  `xoxb-${'1234567890-'.repeat(2)}abc`,
  '-----BEGIN RSA PRIVATE KEY-----',
])('%s looks like a secret', (line) => {
  expect(looksLikeSecret(line)).toBe(true);
});

test.each([
  'iqn.1998-01.com.vmware:esx-1',
  'iqn.1991-05.com.microsoft:sql@corp.example.com',
  'iqn.2001-04.org.example:key:pass:1',
  '10:00:00:90:FA:53:21:00',
  '/pci@0,0/SUNW,qlc@2/fp@0,0/ssd@w50060e8012289b00,0:a',
  'ip-192.0.2.1:3260-iscsi-iqn.1994-04.jp.co.hitachi:rsd.h8s.t.10395-lun-0',
  'evs-1:/exports/home@2026',
  'community:/data',
  'C:\\data\\a@b',
  '410395:12',
  'fe80::1',
  '<mailto:ops@example.com|ops@example.com>',
  '<https://tickets.example.com:8443/view?by=ops@example.com>',
  'owner:<@U123|ann>',
  'fabric add c --password secret:switch',
  'fabric add c --password=secret:switch',
  'user password sysadmin secret:fresh --reason "rotate password: CHG12"',
  'volume create bypass=1 monkey=2',
])('%s does not', (line) => {
  expect(looksLikeSecret(line)).toBe(false);
});

test('nor does any example of a command, or any of the sample lines', () => {
  const samples = ['typed', 'sentences'].flatMap((name) => readFileSync(`test/inputs/${name}.tsv`, 'utf8').split('\n'));
  const lines = [...ALL_COMMANDS.map(({ name, example }) => `${name} ${example}`), ...samples];
  expect(lines.filter(looksLikeSecret)).toEqual([]);
});

function knownSecrets(files: Record<string, string>) {
  const clock = new TestClock();
  const folder = { names: async () => Object.keys(files), read: async (name: string) => files[name] };
  const secrets = new KnownSecrets(folder, { HID_PASSWORD: 'a&b<c>--"Long"-1', SLACK_APP_TOKEN: undefined }, clock);
  return { clock, folder, nameIn: (line: string) => secrets.nameOfSecretIn(line, { isCommandLine: true }) };
}

test.each([
  ['-pA&amp;b&lt;c&gt;—“long”-1', 'HID_PASSWORD'],
  ['find hunter2, please', 'secret:short'],
  ['Hunter2', 'secret:short'],
  ['find secret:hunter2', 'secret:short'],
  ['find hunter20', undefined],
  ['public', 'secret:snmp'],
  ['`public`', 'secret:snmp'],
  ['share show public', undefined],
  ['find <http://second.line.example|second.line.example>', 'secret:lines'],
  ['snmp add noc --community secret:same-1', undefined],
  ['', undefined],
])('%s holds %s', async (line, name) => {
  const files = { short: 'hunter2', snmp: 'public', lines: 'first-line-1\r\nsecond.line.example', 'same-1': 'same-1' };
  expect(await knownSecrets(files).nameIn(line)).toBe(name);
});

test('a new file is known within ten seconds, and a folder that hangs leaves what was known', async () => {
  const files: Record<string, string> = {};
  const { clock, folder, nameIn } = knownSecrets(files);
  expect(await nameIn('hunter2')).toBeUndefined();
  files.short = 'hunter2';
  clock.jump(10_000);
  expect(await nameIn('hunter2')).toBe('secret:short');

  folder.names = () => new Promise(() => {});
  clock.jump(10_000);
  const asking = nameIn('hunter2');
  await clock.advance(1000);
  expect(await asking).toBe('secret:short');
});
