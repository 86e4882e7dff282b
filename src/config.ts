import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { z } from 'zod';
import { HID_RELEASES } from './hid/dialects/dialect.ts';
import { HOUR, SECOND } from './runtime/clock.ts';
import { type ProxySettings, proxyUrlFrom } from './runtime/proxy.ts';
import { databaseEngineOf } from './store/engine.ts';
import { DEFAULT_SLASH_COMMAND } from './text/rich-text.ts';
import { formatDuration, parseDuration } from './text/times.ts';
import { joinAsShortList } from './text/words.ts';

export type Environment = Record<string, string | undefined>;

export class SettingsError extends Error {
  readonly problems: string[];

  constructor(problems: string[]) {
    super(['These settings need attention (.env.example explains each):', ...problems].join('\n  '));
    this.problems = problems;
  }
}

const required = z.string({ error: 'is not set' });

const wholeNumber = (least: number, most: number) => {
  const error = `must be a whole number from ${least} to ${most}`;
  return z.string().regex(/^\d+$/, error).transform(Number).pipe(z.number().min(least, error).max(most, error));
};

const duration = (least: number, most: number) =>
  z
    .string()
    .transform(parseDuration)
    .pipe(
      z
        .number({ error: 'must be a duration such as 30s, 15m, 4h or 7d' })
        .min(least, `must be at least ${formatDuration(least)}`)
        .max(most, `must be at most ${formatDuration(most)}`),
    );

const isLoopback = (url: URL): boolean => /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname);

const serverUrl = required
  .pipe(z.url({ protocol: /^https?$/, error: 'must be a URL that starts with https://' }))
  .transform((typed) => new URL(typed))
  .refine((url) => url.protocol === 'https:' || isLoopback(url), 'must use https: plain http is for loopback only')
  .refine((url) => !url.username && !url.password, 'must not hold a user name or password')
  .transform((url) => `${url.origin}${url.pathname}`.replace(/\/+$/, ''));

function holdsCertificate(pem: string): boolean {
  try {
    return new X509Certificate(pem).raw.length > 0;
  } catch {
    return false;
  }
}

const certificateFile = z.string().transform((file, context) => {
  try {
    const pem = readFileSync(file, 'utf8');
    if (holdsCertificate(pem)) return pem;
    context.addIssue('must be a PEM file with a whole certificate, from its -----BEGIN CERTIFICATE----- line on');
  } catch (error) {
    // The error's message repeats the value, which may be a pasted key rather than a path.
    context.addIssue(`must be the path of a file that hidbot can read (${Object(error).code})`);
  }
  return z.NEVER;
});

const proxyUrl = z
  .string()
  .transform(proxyUrlFrom)
  .pipe(z.url({ protocol: /^https?$/, error: 'must name an HTTP proxy, such as http://proxy.example.com:3128' }));

/** The simulator's names for its dialects are taken too. */
const RELEASE_SYNONYMS = new Map([
  ['hid', '2015'],
  ['guide', '2015'],
  ['later', 'april-2016'],
]);

const ROTATING =
  'is a rotating token (xoxe), which hidbot cannot renew. Slack cannot turn token rotation off again, so create a new app from `hidbot manifest` and use its tokens';

const slackToken = (prefix: string, name: string) =>
  required
    .refine((token) => !/^xoxe[.-]/.test(token), { error: ROTATING, abort: true })
    .startsWith(prefix, `must be ${name}, which starts with ${prefix}`);

const settings = z.object({
  SLACK_BOT_TOKEN: slackToken('xoxb-', 'the bot token'),
  SLACK_APP_TOKEN: slackToken('xapp-', 'an app-level token').optional(),
  SLACK_SIGNING_SECRET: z.string().optional(),
  SLACK_API_URL: serverUrl
    .refine((url) => url.endsWith('/api'), 'must end in /api/')
    .transform((url) => `${url}/`)
    .default('https://slack.com/api/'),
  HID_URL: serverUrl.refine((url) => !/[^/]\/v1(\/|$)/i.test(url), 'must name the server alone, without /v1'),
  HID_USERNAME: required.refine((name) => !name.includes(':'), 'cannot hold a colon, which HTTP Basic cannot carry'),
  HID_PASSWORD: required,
  HID_CA_FILE: certificateFile.optional(),
  HID_CERT_SHA256: z
    .string()
    .transform((typed) => typed.replace(/^.*=|[:\s]/g, '').toUpperCase())
    .refine((hex) => /^[\dA-F]{64}$/.test(hex), 'must be a SHA-256 fingerprint: 64 hex digits, with or without colons')
    .optional(),
  HID_RELEASE: z
    .string()
    .toLowerCase()
    .transform((typed) => RELEASE_SYNONYMS.get(typed) ?? typed)
    .pipe(z.enum(HID_RELEASES, { error: `must be ${joinAsShortList(HID_RELEASES, 'or')}` }))
    .optional(),
  DATABASE_URL: z
    .string()
    .refine(
      (url) => !url.includes('://') || databaseEngineOf(url) === 'postgres',
      'must be the path of a SQLite file, or a postgres:// URL',
    )
    .refine(
      (url) => !/^(\w+\s*=.*\s)?(host|hostaddr|port|dbname|user|service)\s*=/s.test(url),
      'must be written as a URL, as in postgres://user@host:5432/dbname?sslmode=verify-full, and not as host=… dbname=…',
    )
    .default('hidbot.db'),
  HOST: z.string().default('127.0.0.1'),
  PORT: wholeNumber(0, 65_535).default(3000),
  HIDBOT_COMMAND: z
    .string()
    .toLowerCase()
    .transform((typed) => typed.replace(/^\/?/, '/'))
    .refine(
      (name) => /^\/[a-z\d][\w-]{0,30}$/.test(name),
      'must be a slash command such as /hid-dr, of at most 32 letters, digits, - and _',
    )
    .default(DEFAULT_SLASH_COMMAND),
  HIDBOT_ADMINS: z
    .string()
    .transform((typed) => typed.split(/[\s,]+/).filter(Boolean))
    .refine((ids) => ids.every((id) => /^[UW][A-Z\d]+$/.test(id)), 'must be Slack user ids such as U012AB3CD')
    .default([]),
  HIDBOT_APPROVALS: wholeNumber(0, 10).default(1),
  HIDBOT_APPROVAL_CHANNEL: z
    .string()
    .regex(/^[CG][A-Z\d]+$/, 'must be a channel id such as C012AB3CD, not its name')
    .optional(),
  HIDBOT_APPROVAL_TTL: duration(SECOND, 30 * 24 * HOUR).default(4 * HOUR),
  HIDBOT_ALERT_INTERVAL: duration(SECOND, 24 * HOUR).default(30 * SECOND),
  HIDBOT_RATE_LIMIT: wholeNumber(1, 1_000_000).default(120),
  HIDBOT_SECRETS_DIR: z
    .string()
    .refine((folder) => existsSync(folder) && statSync(folder).isDirectory(), 'must be a folder that exists')
    .refine((folder) => resolve(folder) !== process.cwd(), 'must be a folder of its own, not the working folder')
    .optional(),
  HTTPS_PROXY: proxyUrl.optional(),
  HTTP_PROXY: proxyUrl.optional(),
  NO_PROXY: z.string().optional(),
  LOG_LEVEL: z
    .string()
    .toLowerCase()
    .pipe(
      z.enum(['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'], {
        error: 'must be fatal, error, warn, info, debug, trace or silent',
      }),
    )
    .default('info'),
});

export type Config = z.infer<typeof settings>;
export const proxySettings = (config: Config): ProxySettings => ({
  https: config.HTTPS_PROXY,
  http: config.HTTP_PROXY,
  bypass: config.NO_PROXY,
});

export const SETTING_NAMES = Object.keys(settings.shape);

/** Checks every setting, and names all the problems at once. No message repeats a value: it may be a secret. */
export function parseConfig(environment: Environment): Config {
  const given: Environment = {};
  for (const name of SETTING_NAMES) {
    // By convention, the proxy settings may also be written in lower case.
    const value = environment[name] || (name.endsWith('_PROXY') ? environment[name.toLowerCase()] : undefined);
    // A value read from a file often ends in a line break. Only a password may end in a space.
    if (value?.trim()) given[name] = name === 'HID_PASSWORD' ? value.replace(/[\r\n]+$/, '') : value.trim();
  }
  const parsed = settings.safeParse(given);
  const problems = parsed.error?.issues.map((issue) => `${String(issue.path[0])} ${issue.message}.`) ?? [];
  if (!given.SLACK_APP_TOKEN && !given.SLACK_SIGNING_SECRET) {
    problems.push('SLACK_APP_TOKEN is not set. Set it for Socket Mode, or SLACK_SIGNING_SECRET for HTTP mode.');
  }
  if (!parsed.success || problems.length > 0) throw new SettingsError(problems);
  return parsed.data;
}

/** One setting, for a tool that needs no others. */
export function parseSetting(name: 'DATABASE_URL' | 'HIDBOT_COMMAND', environment: Environment): string {
  const parsed = settings.shape[name].safeParse(environment[name]?.trim() || undefined);
  if (!parsed.success) throw new SettingsError(parsed.error.issues.map(({ message }) => `${name} ${message}.`));
  return parsed.data;
}
