import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const TSC = createRequire(import.meta.url).resolve('typescript/bin/tsc');

/** Names this run's build. It sits beside dist, from where the bot finds its dependencies and manifests. */
export default function setup() {
  const folder = join(ROOT, `.test-build-${process.pid}`);
  process.env.TEST_BUILD = folder;
  return () => rm(folder, { recursive: true, force: true });
}

async function build(folder: string) {
  if (existsSync(folder)) return;
  const draft = `${folder}-${process.pid}`;
  try {
    const flags = ['--noCheck', '--noResolve', '--outDir', draft];
    await promisify(execFile)(process.execPath, [TSC, ...flags], { cwd: ROOT });
    await rename(draft, folder);
  } catch (error) {
    // Another worker may have finished first.
    if (!existsSync(folder)) throw error;
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

let building: Promise<void> | undefined;

/** The bot as JavaScript: built when a test run first needs it, and outside a test run what `npm run build` made. */
export async function builtCli() {
  const folder = process.env.TEST_BUILD;
  if (!folder) return join(ROOT, 'dist', 'cli.js');
  building ??= build(folder);
  await building;
  return join(folder, 'cli.js');
}
