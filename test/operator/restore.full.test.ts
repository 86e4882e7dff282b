import { execFile } from 'node:child_process';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { backUpDatabase } from '../../src/operator/backup.ts';
import { Store } from '../../src/store/store.ts';
import { CLI } from '../support/process.ts';
import { startWorld } from '../support/world.ts';

// Node cannot limit the size of a process's files, so this needs bash.
test('a running bot is noticed even when its database has no room to grow', async () => {
  const { environment, folder } = await startWorld({ linkedByCommand: true });
  const { DATABASE_URL } = environment;
  await backUpDatabase(join(folder, 'backup.db'), environment);
  const store = await Store.open(DATABASE_URL);
  onTestFinished(() => store.close());
  const keep = (key: string, bytes: number) =>
    store.db
      .insertInto('expiring')
      .values({ key, value: 'x'.repeat(bytes), expires_at: 1 })
      .execute();
  await keep('in the file', 2_000_000);
  await sql`pragma wal_checkpoint(truncate)`.execute(store.db);
  await keep('only in the log', 500_000);

  const kib = Math.ceil((await stat(DATABASE_URL)).size / 1024);
  const restore = [process.execPath, ...CLI, 'restore', 'backup.db'];
  const restoring = promisify(execFile)('bash', ['--norc', '-c', `ulimit -f ${kib}; exec "$@"`, '-', ...restore], {
    cwd: folder,
    env: { PATH: process.env.PATH, DATABASE_URL },
  });
  await expect(restoring).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('hidbot is running on this database'),
  });
});
