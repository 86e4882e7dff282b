import { existsSync, statSync } from 'node:fs';
import { chmod, copyFile, mkdir, mkdtemp, open, realpath, rename, rm } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { markAsRestored } from '../changes/guards/database-restore-hold.ts';
import { type Environment, parseSetting } from '../config.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { databaseEngineOf } from '../store/engine.ts';
import { isLeaseHeldByAnyProcess } from '../store/lease.ts';
import { verifyCopyAndMarkRestored } from './backup.ts';
import { withDatabase } from './database.ts';

const RUNNING = 'hidbot is running on this database. Stop it first.';
const NEXT =
  'When hidbot starts, nothing that was approved or scheduled is sent to HID until a person confirms it again. Links, locks and freezes are as they were in the backup, so check `access list` and `status` in Slack.';

/** Puts a backup in the place of the SQLite database, and keeps what it replaces. Returns what to tell the operator. */
export async function restoreBackup(file: string, environment: Environment): Promise<string> {
  const live = parseSetting('DATABASE_URL', environment);
  if (databaseEngineOf(live) === 'postgres')
    throw new Error(
      'DATABASE_URL names PostgreSQL. Restore it with pg_restore, and then run: hidbot restore --mark-only',
    );
  await requireBackup(file, live);
  // A database that cannot be opened has no bot running on it, and may be the very reason for the restore.
  if (await withDatabase(isLeaseHeldByAnyProcess, live).catch(() => false)) throw new Error(RUNNING);

  await mkdir(dirname(live), { recursive: true });
  const folder = await mkdtemp(join(dirname(live), '.hidbot-restore-'));
  try {
    const draft = join(folder, 'draft.db');
    const verdict = await checkedCopy(file, draft);
    const kept = await moveAside(live);
    await rename(draft, live);
    return [`Restored ${file}. ${verdict}`, kept && `The database that it replaces is in ${kept}.`, NEXT]
      .filter(Boolean)
      .join('\n');
  } finally {
    await rm(folder, { recursive: true, force: true });
  }
}

/** For a database that was put back by other means, such as pg_restore or a snapshot of the machine. */
export function markLiveDatabaseRestored(environment: Environment): Promise<string> {
  return withDatabase(
    async (store) => {
      if (await isLeaseHeldByAnyProcess(store)) throw new Error(RUNNING);
      await markAsRestored(store.db);
      return `The database is marked as restored. ${NEXT}`;
    },
    parseSetting('DATABASE_URL', environment),
  );
}

async function requireBackup(file: string, live: string): Promise<void> {
  if (!existsSync(file)) throw new Error(`There is no file ${file}.`);
  if (existsSync(live) && (await realpath(file)) === (await realpath(live)))
    throw new Error(`${file} is the database itself.`);
  if (statSync(`${file}-wal`, { throwIfNoEntry: false })?.size)
    throw new Error(
      `${file} has a journal beside it, so it is not a whole copy. Give a file that hidbot backup wrote.`,
    );
}

async function checkedCopy(file: string, draft: string): Promise<string> {
  try {
    await copyFile(file, draft);
    await chmod(draft, 0o600);
    const { verdict, isEmpty } = await verifyCopyAndMarkRestored(draft);
    // Opening any other SQLite file, or an empty one, gives it hidbot's tables and no data.
    if (isEmpty) throw new Error("It holds none of hidbot's data.");
    const written = await open(draft, 'r+');
    await written.sync().finally(() => written.close());
    return verdict;
  } catch (error) {
    throw new Error(`Nothing was restored. ${errorMessage(error).replaceAll(draft, file)}`, { cause: error });
  }
}

/** The journal goes too: left behind, it would be replayed into the restored file. */
async function moveAside(live: string): Promise<string | undefined> {
  const files = [live, `${live}-wal`, `${live}-shm`].filter((each) => existsSync(each));
  if (files.length === 0) return undefined;
  const folder = await mkdtemp(join(dirname(live), 'replaced-'));
  for (const each of files) await rename(each, join(folder, basename(each)));
  return folder;
}
