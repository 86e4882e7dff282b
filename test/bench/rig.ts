import { type ChildProcess, fork, spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { z } from 'zod';
import { type Message, type Person, startSlackStandIn } from '../../src/sandbox/slack/stand-in.ts';
import { textOf } from '../../src/sandbox/slack/text.ts';
import type { Size } from './estate.ts';

const beside = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

const PROGRAMS = {
  hidbot: [resolve(process.env.BENCH_BUILD ?? beside('../../dist'), 'cli.js'), 'start'],
  baseline: [beside('baseline.js')],
};
export type Program = keyof typeof PROGRAMS;

/** What stands in for an answer that is slow to come. */
export const isProgressNotice = (message: Message): boolean => textOf(message).startsWith('⏳');

const cleanUps: (() => unknown)[] = [];

/** Ends every process and server that has been started, the latest first. */
export async function cleanUp(): Promise<void> {
  for (const each of cleanUps.splice(0).reverse()) await each();
}

async function end(child: ChildProcess): Promise<void> {
  if (child.exitCode !== null || child.signalCode !== null) return;
  const timer = setTimeout(() => child.kill('SIGKILL'), 5000);
  child.kill();
  await once(child, 'exit');
  clearTimeout(timer);
}

export async function newFolder(): Promise<string> {
  const folder = await mkdtemp(join(tmpdir(), 'hidbot-bench-'));
  cleanUps.push(() => rm(folder, { recursive: true, force: true }));
  return folder;
}

export type Hid = Awaited<ReturnType<typeof startHid>>;

export const startHid = (size: Partial<Size> = {}) =>
  startHidProcess('hid-process.ts', { systems: 1, volumes: 0, servers: 0, ...size });

export async function startHidProcess(file: string, settings: object) {
  const child = fork(beside(file), [JSON.stringify(settings)]);
  cleanUps.push(() => end(child));
  const exited = once(child, 'exit').then(() => new Error(`${file} has exited.`));
  async function heard(): Promise<unknown> {
    const news = await Promise.race([once(child, 'message'), exited]);
    if (news instanceof Error) throw news;
    return news[0];
  }
  return {
    ...z.object({ url: z.string(), username: z.string(), password: z.string() }).parse(await heard()),
    /** Repairs every disk, and then fails this many. */
    async failDisks(count: number) {
      child.send(count);
      await heard();
    },
    /** The calls that have arrived since this was last asked. */
    async calls() {
      child.send('calls');
      const calls = z.array(z.tuple([z.number(), z.string()])).parse(await heard());
      return calls.map(([at, call]) => ({ at, call }));
    },
  };
}

export type Rig = Awaited<ReturnType<typeof startRig>>;

/** A program in a process of its own, connected to a new stand-in Slack in this one. */
export async function startRig(
  program: Program,
  hid: Hid,
  { crowd = 20, folder = '', preload = '', settings = {} } = {},
) {
  const cwd = folder || (await newFolder());
  const slack = await startSlackStandIn();
  cleanUps.push(() => slack.close());
  const admin = slack.addPerson({ name: 'security-admin' });
  const people = Array.from({ length: crowd }, (_, place) => slack.addPerson({ name: `storage-admin-${place + 1}` }));
  const channel = slack.addChannel({ name: 'storage-ops' });
  slack.addUserGroup({ handle: 'storage', members: people });

  const env = {
    SLACK_API_URL: slack.apiUrl,
    SLACK_BOT_TOKEN: slack.botToken,
    SLACK_APP_TOKEN: slack.appToken,
    HID_URL: hid.url,
    HID_USERNAME: hid.username,
    HID_PASSWORD: hid.password,
    HIDBOT_ADMINS: admin.id,
    HIDBOT_RATE_LIMIT: '10000',
    DATABASE_URL: join(cwd, 'hidbot.db'),
    LOG_LEVEL: 'warn',
    PORT: '0',
    ...settings,
  };
  const flags = process.env.BENCH_NODE_FLAGS?.split(' ') ?? [];
  if (preload) flags.push('--import', beside(preload));
  const spawnedAt = performance.now();
  const child = spawn(process.execPath, [...flags, ...PROGRAMS[program]], { cwd, env, stdio: ['ignore', 2, 2] });
  cleanUps.push(() => end(child));
  await slack.waitFor(() => slack.connections > 0, `${program} to connect`);
  const startMs = performance.now() - spawnedAt;

  /** Does something as a person, and gives the next message that only they see, and how long it took to come. */
  function answerTo(
    person: Person,
    action: () => Promise<void>,
    skip?: (message: Message) => boolean,
  ): Promise<{ message: Message; ms: number }> {
    return new Promise((resolve, reject) => {
      const from = performance.now();
      const stop = slack.onChange(({ message }) => {
        if (message?.visibleTo !== person.id || skip?.(message)) return;
        stop();
        resolve({ message, ms: performance.now() - from });
      });
      action().catch(reject);
    });
  }

  /** Types a command. An answer that lacks `expected` ends the run, so that no refusal is timed as an answer. */
  async function ask(person: Person, line: string, expected: string, where = channel) {
    const answer = await answerTo(person, () => person.type(where, `/hid ${line}`), isProgressNotice);
    const text = slack.textOf(answer.message);
    if (!text.includes(expected)) throw new Error(`${program} answered "${line}" with: ${text}`);
    return answer;
  }

  const megabytes = (field: string): number =>
    (Number(new RegExp(`${field}:\\s*(\\d+)`).exec(readFileSync(`/proc/${child.pid}/status`, 'utf8'))?.[1]) * 1024) /
    1e6;

  return {
    slack,
    channel,
    admin,
    people,
    startMs,
    answerTo,
    ask,
    person: (turn = 0): Person => people[turn % crowd] ?? admin,
    link: async () => program === 'hidbot' && ask(admin, 'access link @storage san-ops', 'Done'),
    memory: () => megabytes('VmRSS'),
    peakMemory: () => megabytes('VmHWM'),
    stop: () => end(child),
  };
}
