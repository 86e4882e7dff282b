import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { stackWithSourcePositions } from '../../src/runtime/source-mapped-stacks.ts';
import { builtCli } from '../support/build-setup.ts';
import { temporaryFolder } from '../support/world.ts';

const run = promisify(execFile);
let bundle = '';

beforeAll(async () => {
  const folder = join(dirname(await builtCli()), 'shipped');
  await run(process.execPath, ['bundle.js', folder]);
  bundle = join(folder, 'app', 'start-command.js');
});

test('the bundle holds no library, so that a site can patch each in node_modules', () => {
  const { sources } = JSON.parse(readFileSync(`${bundle}.map`, 'utf8'));
  expect(sources.length).toBeGreaterThan(100);
  expect(sources.filter((path: string) => /node_modules|\/sandbox\//.test(path))).toEqual([]);
  expect(readFileSync(bundle, 'utf8')).not.toMatch(/^import .* from "pg"/m);
});

test('a stack trace from the bundle names the line of the source that threw', async () => {
  const script = `import(${JSON.stringify(pathToFileURL(bundle))}).then((start) => start.runBotUntil()).catch((error) => console.log(error.stack))`;
  // With no settings, it throws before it has called anything.
  const { stdout } = await run(process.execPath, ['-e', script], { cwd: await temporaryFolder(), env: {} });
  const [, file = '', line] = /at \S+ \((src\/[^:]+):(\d+):\d+\)/.exec(stackWithSourcePositions(stdout)) ?? [];
  expect(readFileSync(file, 'utf8').split('\n')[Number(line) - 1]).toContain('throw new');
});

test('a frame that has no map is left as it is', () => {
  const stack = 'Error: no\n    at run (file:///nowhere/app/start-command.js:1:2)';
  expect(stackWithSourcePositions(stack)).toBe(stack);
});
