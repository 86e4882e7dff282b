import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { Environment } from '../../src/config.ts';
import type { Person } from '../../src/sandbox/slack/stand-in.ts';

/** Node's arguments for `hidbot`, run from its source in any folder. */
export const CLI = [
  '--import',
  pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href,
  fileURLToPath(new URL('../../src/cli.ts', import.meta.url)),
];

/** It starts in a quarter of the time, but only the drill and the `.full` tests can count on a fresh build. */
const BUILT_CLI = [fileURLToPath(new URL('../../dist/cli.js', import.meta.url))];

/** `hidbot start` as a process of its own, in `folder`, with these settings and nothing else in its environment. */
export function botProcess(settings: Environment, folder: string, cli = BUILT_CLI) {
  if (!settings.SLACK_API_URL) throw new Error('Without SLACK_API_URL the bot would call the real Slack.');
  let child: ChildProcess | undefined;
  let output = '';

  async function end(signal: NodeJS.Signals) {
    if (child && child.exitCode === null && child.signalCode === null) {
      child.kill(signal);
      await once(child, 'close');
    }
    return child?.exitCode;
  }

  return {
    /** Resolves when the bot logs that it is running, which takes a LOG_LEVEL of info or below. */
    async start() {
      await new Promise<void>((resolve, reject) => {
        const from = output.length;
        child = spawn(process.execPath, [...cli, 'start'], { cwd: folder, env: { ...settings } });
        for (const stream of [child.stdout, child.stderr]) {
          stream?.setEncoding('utf8').on('data', (text: string) => {
            output += text;
            if (output.includes('hidbot is running', from)) resolve();
          });
        }
        child.on('error', reject);
        child.on('close', () => reject(new Error(`hidbot ended before it was running:\n${output.slice(from)}`)));
      });
    },
    freeze: () => child?.kill('SIGSTOP'),
    wake: () => child?.kill('SIGCONT'),
    pid: () => child?.pid,
    /** Where Slack must send its requests, in HTTP mode. */
    requestUrl: () => output.match(/(?<="requestUrl":")[^"]+/g)?.at(-1) ?? '',
    kill: () => end('SIGKILL'),
    /** Asks it to finish, and gives its exit status. */
    stop: () => end('SIGTERM'),
    /** All that it has printed, over every start. */
    output: () => output,
  };
}

/** What only this person was shown, without the notices of progress that a bot on a real clock may put in between. */
export const answersTo = (person: Person) =>
  person.ephemerals.filter(({ text }) => !/^(⏳ )?(Waiting for HID|Asking HID|Reading HID|hidbot is still)/.test(text));
