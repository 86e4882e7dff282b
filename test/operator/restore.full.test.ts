import { spawnSync } from 'node:child_process';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { sql } from 'kysely';
import { expect, onTestFinished, test } from 'vitest';
import { backUpDatabase } from '../../src/operator/backup.ts';
import { HOUR } from '../../src/runtime/clock.ts';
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
  // The bot renews its lease on the test's clock, which stands still however long the restore takes to start.
  await sql`update lease set until = until + ${HOUR}`.execute(store.db);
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
  const { status, stderr } = spawnSync('bash', ['--norc', '-c', `ulimit -f ${kib}; exec "$@"`, '-', ...restore], {
    cwd: folder,
    env: { PATH: process.env.PATH, DATABASE_URL },
    encoding: 'utf8',
  });
  expect([status, stderr]).toEqual([1, expect.stringContaining('hidbot is running on this database')]);
});
