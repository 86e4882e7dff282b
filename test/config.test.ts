import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { rootCertificates } from 'node:tls';
import { parseEnv } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { parseEnvFile, readEnvironment } from '../src/app/env-file.ts';
import { type Environment, parseConfig, SETTING_NAMES, SettingsError } from '../src/config.ts';
import { temporaryFolder } from './support/world.ts';

const LEAST = {
  SLACK_BOT_TOKEN: 'xoxb-1',
  SLACK_APP_TOKEN: 'xapp-1',
  HID_URL: 'https://hid.example.com',
  HID_USERNAME: 'svc-slack',
  HID_PASSWORD: 'secret',
};

function complaint(environment: Environment): string {
  try {
    parseConfig(environment);
    return '';
  } catch (error) {
    if (error instanceof SettingsError) return error.message;
    throw error;
  }
}

const blamed = (environment: Environment) => [...new Set(complaint(environment).match(/(?<=^ {2})\w+/gm))];

test('five settings are enough, and the rest have safe defaults', () => {
  expect(parseConfig({ ...LEAST, PORT: '', LOG_LEVEL: ' ' })).toEqual({
    ...LEAST,
    SLACK_API_URL: 'https://slack.com/api/',
    DATABASE_URL: 'hidbot.db',
    HOST: '127.0.0.1',
    PORT: 3000,
    HIDBOT_ADMINS: [],
    HIDBOT_COMMAND: '/hid',
    HIDBOT_APPROVALS: 1,
    HIDBOT_APPROVAL_TTL: 4 * 3_600_000,
    HIDBOT_ALERT_INTERVAL: 30_000,
    HIDBOT_RATE_LIMIT: 120,
    LOG_LEVEL: 'info',
  });
  expect(blamed({ ...LEAST, SLACK_APP_TOKEN: '', SLACK_SIGNING_SECRET: 'abc' })).toEqual([]);
});

test('with no settings, all five are named at once', () => {
  expect(blamed({}).sort()).toEqual(Object.keys(LEAST).sort());
});

test('a secret pasted into every setting is named wherever it is wrong, and never repeated', () => {
  const environment = Object.fromEntries(SETTING_NAMES.map((name) => [name, 'mysql://svc:hunter2@db.example.com']));
  const anything = ['SLACK_SIGNING_SECRET', 'HID_PASSWORD', 'HOST', 'NO_PROXY'];
  expect(blamed(environment)).toEqual(SETTING_NAMES.filter((name) => !anything.includes(name)));
  expect(complaint(environment)).not.toContain('hunter2');
});

test.each([
  ['HID_URL', 'https://HID.example.com:8443/', 'https://hid.example.com:8443'],
  ['HID_URL', 'https://proxy.example.com/hid/', 'https://proxy.example.com/hid'],
  ['HID_URL', 'https://v1', 'https://v1'],
  ...['http://localhost:1', 'http://127.0.0.1:1', 'http://[::1]:1'].map((url) => ['HID_URL', url, url]),
  ['SLACK_API_URL', 'http://127.0.0.1:1/api', 'http://127.0.0.1:1/api/'],
  ['SLACK_BOT_TOKEN', ' xoxb-1\r\n', 'xoxb-1'],
  ['HID_PASSWORD', ' pass word \n', ' pass word '],
  ['HID_CERT_SHA256', `sha256 Fingerprint=${Array(32).fill('ab').join(':')}`, 'AB'.repeat(32)],
  ['HIDBOT_ADMINS', 'U012AB3CD, W012AB3CD,', ['U012AB3CD', 'W012AB3CD']],
  ['HIDBOT_APPROVALS', '0', 0],
  ['HIDBOT_ALERT_INTERVAL', '1s', 1000],
  ['PORT', '0 ', 0],
  ['LOG_LEVEL', 'DEBUG', 'debug'],
])('%s=%j is read', (name, typed, value) => {
  expect(parseConfig({ ...LEAST, [name]: typed })).toHaveProperty(name, value);
});

test.each([
  ...['hid.example.com', '192.0.2.1', '127.0.0.1.example.com', 'localhost.example.com', '0.0.0.0'].map((host) => [
    'HID_URL',
    `http://${host}`,
    'plain http is for loopback only',
  ]),
  ['SLACK_API_URL', 'http://slack.example.com/api/', 'loopback only'],
  ['SLACK_API_URL', 'https://slack.example.com/', 'end in /api/'],
  ['HID_URL', 'hid.example.com:443', 'starts with https://'],
  ['HID_URL', 'https://hid.example.com/v1/', 'without /v1'],
  ['HID_URL', 'https://hid.example.com/v1/storage-systems', 'without /v1'],
  ['HID_URL', 'https://svc:secret@hid.example.com', 'user name or password'],
  ['HID_USERNAME', 'svc:slack', 'colon'],
  ['SLACK_BOT_TOKEN', 'xapp-1', 'xoxb-'],
  ['HID_CERT_SHA256', 'AB'.repeat(20), '64 hex digits'],
  ['HIDBOT_ADMINS', '@admin', 'Slack user ids'],
  ['HIDBOT_APPROVAL_CHANNEL', '#storage', 'not its name'],
  ['HIDBOT_APPROVALS', '-1', 'whole number'],
  ['HIDBOT_APPROVAL_TTL', '4', 'a duration'],
  ['HIDBOT_ALERT_INTERVAL', '0s', 'at least 1 second'],
  ['HTTPS_PROXY', 'socks5://proxy.example.com:1080', 'an HTTP proxy'],
  ['HTTPS_PROXY', 'http://svc:secret@', 'an HTTP proxy'],
  ['PORT', '65536', 'from 0 to 65535'],
])('%s=%s is refused: %s', (name, typed, rule) => {
  expect(blamed({ ...LEAST, [name]: typed })).toEqual([name]);
  expect(complaint({ ...LEAST, [name]: typed })).toContain(rule);
});

test.each([
  ...['50%', '%zz', 'ab%cd', '12#34', '#', 'a\\b', '1/2', 'a?b', 'a@b', 'a:b', 'a://b', 'a b', 'pä€', '%40%'].map(
    (password) => [password, password],
  ),
  ['p%40ss', 'p@ss'],
  ['%2541', '%41'],
])('the proxy password %s is read as %s, with or without a scheme', (typed, password) => {
  for (const scheme of ['http://', '']) {
    const url = new URL(
      parseConfig({ ...LEAST, HTTPS_PROXY: `${scheme}CORP\\svc:${typed}@proxy.test:3128` }).HTTPS_PROXY,
    );
    expect([url.origin, ...[url.username, url.password].map(decodeURIComponent)]).toEqual([
      'http://proxy.test:3128',
      'CORP\\svc',
      password,
    ]);
  }
});

test('the CA file must exist and hold a whole certificate', async () => {
  const settings = { ...LEAST, HID_CA_FILE: join(await temporaryFolder(), 'ca.pem') };
  expect(complaint(settings)).toContain('ENOENT');
  await writeFile(settings.HID_CA_FILE, rootCertificates[0].slice(0, 200));
  expect(complaint(settings)).toContain('a whole certificate');
  const pem = `subject=Storage CA\r\n${rootCertificates[0].replaceAll('\n', '\r\n')}`;
  await writeFile(settings.HID_CA_FILE, pem);
  expect(parseConfig(settings).HID_CA_FILE).toBe(pem);
});

test('.env.example lists every setting, and the values that it shows are the defaults', async () => {
  const example = await readFile(new URL('../.env.example', import.meta.url), 'utf8');
  const listed = parseEnv(example.replace(/^#(?=\w+=)/gm, ''));
  expect(Object.keys(listed).sort()).toEqual(SETTING_NAMES.toSorted());
  expect(parseConfig({ ...listed, ...LEAST })).toEqual(parseConfig(LEAST));
});

async function enterEmptyFolder() {
  const before = process.cwd();
  process.chdir(await temporaryFolder());
  onTestFinished(() => {
    process.chdir(before);
    vi.unstubAllEnvs();
  });
}

test('a .env file saved on Windows is read, and the environment wins over it', async () => {
  await enterEmptyFolder();
  await writeFile('.env', '\uFEFFHID_USERNAME=svc-slack\r\nHID_PASSWORD="a#b "\r\nPORT=1\r\n');
  vi.stubEnv('PORT', '2');
  vi.stubEnv('HID_USERNAME', undefined);
  vi.stubEnv('HID_PASSWORD', undefined);
  expect(readEnvironment()).toMatchObject({ HID_USERNAME: 'svc-slack', HID_PASSWORD: 'a#b ', PORT: '2' });
});

test('a folder named .env is passed over', async () => {
  await enterEmptyFolder();
  await mkdir('.env');
  vi.stubEnv('PORT', '2');
  expect(readEnvironment().PORT).toBe('2');
});

const WINDOWS = '# Réglages\r\nHID_USERNAME = "CORP\\new-svc"\r\n\r\nHID_PASSWORD=pä#ss$1\r\nset PORT=1 # proxy\r\n';

test.each([
  ['UTF-8', Buffer.from(WINDOWS)],
  ['UTF-8 with bare CRs', Buffer.from(WINDOWS.replaceAll('\n', ''))],
  ['UTF-16', Buffer.from(`\uFEFF${WINDOWS}`, 'utf16le')],
  ['big-endian UTF-16', Buffer.from(`\uFEFF${WINDOWS}`, 'utf16le').swap16()],
])('a .env in %s keeps a # in a password and a backslash in a name', (_, bytes) => {
  expect(parseEnvFile(bytes, SETTING_NAMES)).toEqual({
    values: { HID_USERNAME: 'CORP\\new-svc', HID_PASSWORD: 'pä#ss$1', PORT: '1' },
    problems: [],
  });
});

test.each([
  ['HID_PASSWORD=hunter2 #x', 'could start a comment'],
  ['HID_PASSWORD=#hunter2', 'could start a comment'],
  ['HID_PASSWORD=“hunter2”', 'curly quotes'],
  ['HID_PASSWORD="hunter2', 'not closed'],
  ['HID_PASSWORD="hunter2"#x"', 'not closed'],
  ['HID_PASSWORD: hunter2', 'HID_PASSWORD=value'],
  ['hid_password=hunter2', 'in capitals'],
  ['ï»¿HID_PASSWORD=hunter2', 'stray characters'],
  ['\u200BHID_PASSWORD=hunter2', 'stray characters'],
  ['HID_\u00ADPASSWORD=hunter2', 'stray characters'],
  ['- HID_PASSWORD=hunter2', 'stray characters'],
  ['"HID_PASSWORD"=hunter2', 'stray characters'],
  ['ENV HID_PASSWORD=hunter2', 'stray characters'],
  [Buffer.from('HID_PASSWORD=hunter2ä', 'latin1'), 'not UTF-8'],
])('the line %s is refused by number, without its value: %s', (line, cause) => {
  const { problems } = parseEnvFile(Buffer.concat([Buffer.from('OTHER="x\n'), Buffer.from(line)]), SETTING_NAMES);
  expect(problems).toEqual([expect.stringMatching(`^HID_PASSWORD, on line 2 of .env, .*${cause}`)]);
  expect(problems.join()).not.toContain('hunter2');
});

test.each(['\uFEFF', ''])('a stray byte in a comment of a .env that starts with %j costs no setting', (mark) => {
  const bytes = Buffer.concat([Buffer.from(`${mark}PORT=1\nHID_PASSWORD=pä55\n`), Buffer.from('# für', 'latin1')]);
  expect(parseEnvFile(bytes, SETTING_NAMES)).toEqual({ values: { PORT: '1', HID_PASSWORD: 'pä55' }, problems: [] });
});

test("comments of every style, and other programs' lines, are passed over", () => {
  const lines = [
    '# PORT=1',
    '; PORT=1',
    '// PORT=1',
    'REM PORT=1',
    ':: PORT=1',
    'DB_PORT=1',
    'db.PORT=1',
    'A=b PORT=1',
  ];
  expect(parseEnvFile(Buffer.from(lines.join('\n')), SETTING_NAMES)).toEqual({ values: {}, problems: [] });
});

test('a .env in a code page is read if its values are ASCII, and one in UTF-16 with no mark is refused', () => {
  expect(parseEnvFile(Buffer.from('# Réglages\nPORT=1', 'latin1'), SETTING_NAMES).values).toEqual({ PORT: '1' });
  expect(parseEnvFile(Buffer.from(WINDOWS, 'utf16le'), SETTING_NAMES).problems).toEqual([
    expect.stringContaining('Save the file as UTF-8'),
  ]);
});

test('a .env that Notepad renamed, or that PowerShell added UTF-16 to, is refused with the cause', async () => {
  await enterEmptyFolder();
  vi.stubEnv('HID_URL', undefined);
  await writeFile('.env.txt', 'PORT=1');
  expect(readEnvironment).toThrow('Rename it');
  await writeFile('.env', Buffer.concat([Buffer.from('PORT=1\r\n'), Buffer.from('HOST=a', 'utf16le')]));
  expect(readEnvironment).toThrow('two at once');
});

test.each(['xoxe.xoxb-1-planted', 'xoxe-1-planted'])('%s is refused as a rotating token, with the fix', (token) => {
  const said = complaint({ ...LEAST, SLACK_BOT_TOKEN: token });
  expect(said).toMatch(/SLACK_BOT_TOKEN is a rotating token.*hidbot manifest/);
  expect(said).not.toMatch(/planted|starts with/);
});
