import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { parseEnv } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { systemApi } from '../src/hid/api/systems.ts';
import { clientFor } from './hid/connect.ts';
import { startSite } from './operator/site.ts';
import { botProcess, CLI } from './support/process.ts';
import { temporaryFolder } from './support/world.ts';

/** Runs in an empty folder with an empty environment, so that no real setting can reach it. */
async function hidbot(args: string[], env: Record<string, string> = {}) {
  const cwd = await temporaryFolder();
  const child = spawn(process.execPath, [...CLI, ...args], { cwd, env });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]).then(([[status], errors]) => ({
    status,
    errors,
  }));
  return { cwd, child, ended };
}

test('start with no settings names them all, without a stack trace, and leaves nothing behind', async () => {
  const { cwd, ended } = await hidbot(['start']);
  const { status, errors } = await ended;
  expect(status).toBe(1);
  for (const name of ['SLACK_BOT_TOKEN', 'SLACK_APP_TOKEN', 'HID_URL', 'HID_USERNAME', 'HID_PASSWORD']) {
    expect(errors).toContain(`${name} is not set`);
  }
  expect(errors).not.toMatch(/^\s+at /m);
  expect(await readdir(cwd)).toEqual([]);
});

test('simulator prints settings that work, and stops cleanly on SIGTERM', async () => {
  const { child, ended } = await hidbot(['simulator', '--port', '0']);
  let printed = '';
  for await (const line of createInterface(child.stdout)) {
    printed += `${line}\n`;
    if (line.startsWith('HID_PASSWORD=')) break;
  }
  const { HID_URL: url, HID_USERNAME: username, HID_PASSWORD: password } = Object(parseEnv(printed));
  expect(url).toMatch(/^http:\/\/127\.0\.0\.1:[1-9]\d*$/);
  const client = clientFor({ url, username, password });
  expect((await client.read(systemApi.list())).rows).toHaveLength(2);

  child.kill('SIGTERM');
  expect(await ended).toEqual({ status: 0, errors: '' });
});

test('start loads none of the sandbox', async () => {
  const { settings, folder } = await startSite();
  // A debugger that is switched on is told of every script that has been loaded so far.
  const listAtExit = `process.on('exit', () => {
    const session = new (require('node:inspector').Session)();
    session.connect();
    session.on('Debugger.scriptParsed', ({ params }) => require('node:fs').appendFileSync('loaded', params.url + '\\n'));
    session.post('Debugger.enable');
  });`;
  await writeFile(join(folder, 'list-at-exit.cjs'), listAtExit);
  const bot = botProcess({ ...settings, NODE_OPTIONS: '--require=./list-at-exit.cjs' }, folder, CLI);
  onTestFinished(async () => void (await bot.kill()));
  await bot.start();
  expect(await bot.stop()).toBe(0);

  const loaded = (await readFile(join(folder, 'loaded'), 'utf8')).split('\n');
  expect(loaded).toContainEqual(expect.stringContaining('/slack/connection.ts'));
  expect(loaded.filter((url) => url.includes('/sandbox/'))).toEqual([]);
});
