import { execSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { chmod, mkdtemp, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { TestProject } from 'vitest/node';
import { needsPostgres, startPostgres } from './postgres.ts';

declare module 'vitest' {
  interface ProvidedContext {
    postgres?: string;
  }
}

const IN_MEMORY = '/dev/shm';
/** Several times what a run needs. A container's /dev/shm often has only 64 MiB. */
const ROOM_NEEDED = 2 ** 30;

async function folderInMemory() {
  const { bavail, bsize } = await statfs(IN_MEMORY);
  if (bavail * bsize < ROOM_NEEDED) throw new Error(`${IN_MEMORY} is too small.`);
  return mkdtemp(join(IN_MEMORY, 'hidbot-tests-'));
}

/** Gives the run a temporary folder of its own, in memory where it can be, as SQLite waits for the disk at each commit. */
async function useTemporaryFolder() {
  const folder = await folderInMemory().catch(() => mkdtemp(join(tmpdir(), 'hidbot-tests-')));
  // When the tests run as root, PostgreSQL runs as another user.
  await chmod(folder, 0o755);
  process.env.TMPDIR = folder;
  // After Ctrl-C, Vitest exits without running any teardown.
  process.once('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }));
}

/** Prepares a run, with a build and a PostgreSQL if any of its files needs them, and gives what ends it. */
export default async function setup(project: TestProject) {
  await useTemporaryFolder();
  const files = project.vitest.state.getPaths();
  if (files.some((file) => file.endsWith('.full.test.ts'))) execSync('npm run --silent build', { stdio: 'inherit' });
  if (!files.some(needsPostgres)) return undefined;
  const server = await startPostgres();
  project.provide('postgres', server.url);
  return server.close;
}
