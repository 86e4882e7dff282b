import { sql } from 'kysely';
import pg from 'pg';
import { describe, expect, inject, onTestFinished, test } from 'vitest';
import { checkDatabase } from '../../src/operator/doctor/database.ts';
import { Store } from '../../src/store/store.ts';
import { createDatabase, startPgBouncer } from '../support/postgres.ts';
import { releasableHold } from '../support/releasable-hold.ts';
import { startWorld } from '../support/world.ts';

async function pooledDatabase(mode) {
  const direct = await createDatabase(inject('postgres'));
  const { url, close } = await startPgBouncer(direct, mode);
  onTestFinished(close);
  return { url, direct };
}

async function open(url: string) {
  const store = await Store.open(url);
  onTestFinished(() => store.close());
  return store;
}

describe.each(['session', 'transaction'])('through PgBouncer in %s mode', (mode) => {
  test('the bot starts on an empty database, and carries out an approved change', async () => {
    const { url } = await pooledDatabase(mode);
    const { carryOut, hid } = await startWorld({ settings: { DATABASE_URL: url }, linkedByCommand: true });
    await carryOut('/hid volume delete ora_old');
    expect(hid.volume('ora_old')).toBeUndefined();
    expect(hid.writes()).toHaveLength(1);
  });

  test('replicas that start together migrate once, and leave no lock behind', async () => {
    const { url } = await pooledDatabase(mode);
    const [{ db }] = await Promise.all([1, 2, 3, 4].map(() => open(url)));
    const locks = await sql`select from pg_locks join pg_database on database = oid
      where locktype = 'advisory' and datname = current_database()`.execute(db);
    expect(locks.rows).toEqual([]);
    expect(await db.selectFrom('gate').selectAll().execute()).toHaveLength(1);
  });

  test('a replica that freezes in a transaction loses it, and the others go on', async () => {
    const { url, direct } = await pooledDatabase(mode);
    // This process is not really frozen, and would drop its own silent connection after 30 s. The other gives up sooner.
    await sql`alter database ${sql.id(new URL(direct).pathname.slice(1))} set lock_timeout = '20s'`.execute(
      (await open(direct)).db,
    );
    const [frozen, other] = [await open(url), await open(url)];
    const [locked, thawed] = [releasableHold(), releasableHold()];
    const stuck = frozen.transact(async (tx) => {
      await tx.updateTable('gate').set({ probes: 1000 }).execute();
      locked.release();
      await thawed.hold;
    });
    await locked.hold;
    const wentOn = await other.takesWrites();
    thawed.release();

    expect(wentOn).toBe(true);
    await expect(stuck).rejects.toThrow();
    expect(await frozen.db.selectFrom('gate').select('probes').execute()).toEqual([{ probes: 1 }]);
  });
});

test("the bot's timeout does not pass to another program that shares the pool", async () => {
  const { url } = await pooledDatabase('transaction');
  await (await open(url)).takesWrites();
  const neighbour = new pg.Client(url);
  await neighbour.connect();
  onTestFinished(() => neighbour.end());
  const { rows } = await neighbour.query('show idle_in_transaction_session_timeout');
  expect(rows).toEqual([{ idle_in_transaction_session_timeout: '0' }]);
});

test('statement mode is refused with the fix, even when there is nothing to migrate', async () => {
  const { url, direct } = await pooledDatabase('statement');
  await open(direct);
  await expect(Store.open(url)).rejects.toThrow('Set its pool_mode to session or transaction');
  expect(JSON.stringify(await checkDatabase(url))).toContain('Set its pool_mode');
});
