import { chmod, mkdtemp, statfs } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { removeAtExit } from './remove-at-exit.ts';

const IN_MEMORY = '/dev/shm';
/** Several times what a run needs. A container's /dev/shm often has only 64 MiB. */
const ROOM_NEEDED = 2 ** 30;

async function folderInMemory() {
  const { bavail, bsize } = await statfs(IN_MEMORY);
  if (bavail * bsize < ROOM_NEEDED) throw new Error(`${IN_MEMORY} is too small.`);
  return mkdtemp(join(IN_MEMORY, 'hidbot-tests-'));
}

/** Gives the run a temporary folder of its own, in memory where it can be, as SQLite waits for the disk at each commit. */
export async function useTemporaryFolderOfThisRun() {
  const folder = await folderInMemory().catch(() => mkdtemp(join(tmpdir(), 'hidbot-tests-')));
  // When the tests run as root, PostgreSQL runs as another user.
  await chmod(folder, 0o755);
  process.env.TMPDIR = folder;
  removeAtExit(folder);
}
