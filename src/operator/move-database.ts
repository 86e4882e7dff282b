import { sql } from 'kysely';
import { streamAuditEntries } from '../audit/search.ts';
import { verifyAuditHashChain } from '../audit/verify.ts';
import { markAsRestored } from '../changes/guards/database-restore-hold.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { databaseEngineOf, describeDatabase } from '../store/engine.ts';
import { isLeaseHeldByAnyProcess } from '../store/lease.ts';
import { type Db, Store, type Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { countWithNoun } from '../text/words.ts';
import { withDatabase } from './database.ts';

const BATCH = 500;

/** Every table, those that others refer to first, and whether it holds data. The compiler sees that none is missing. */
const HOLDS_DATA: Record<keyof Tables, boolean> = {
  links: true,
  changes: true,
  change_steps: true,
  change_decisions: true,
  change_resources: true,
  resource_claims: true,
  locks: true,
  freezes: true,
  audit: true,
  alerts: true,
  alert_posts: true,
  subscriptions: true,
  silences: true,
  watch: true,
  pool_samples: true,
  report_schedules: true,
  outbox: true,
  damaged_rows: true,
  expiring: true,
  touches: true,
  budgets: true,
  gate: false,
  lease: false,
};
const TABLES = Object.entries(HOLDS_DATA).flatMap(([table, holdsData]) => (holdsData ? [table] : []));

async function rowsIn(db: Db, table: string): Promise<number> {
  const { rows } = await sql<{ total: number }>`select count(*) as total from ${sql.table(table)}`.execute(db);
  return rows[0]?.total ?? 0;
}

async function copy(table: string, from: Db, to: Tx): Promise<number> {
  for (let after = 0; ; ) {
    const { rows } = await sql<{ place: number }>`
      select rowid as place, * from ${sql.table(table)} where rowid > ${after} order by rowid limit ${BATCH}`.execute(
      from,
    );
    const last = rows.at(-1);
    if (!last) break;
    const columns = Object.keys(last)
      .slice(1)
      .map((column) => sql.id(column));
    const tuples = rows.map((row) => sql`(${sql.join(Object.values(row).slice(1))})`);
    await sql`insert into ${sql.table(table)} (${sql.join(columns)}) values ${sql.join(tuples)}`.execute(to);
    after = last.place;
  }
  const [expected, copied] = [await rowsIn(from, table), await rowsIn(to, table)];
  if (copied !== expected) throw new Error(`${table} has ${expected} rows, and ${copied} arrived.`);
  return copied;
}

async function copyAll(from: Db, to: Tx): Promise<number> {
  for (const table of TABLES) {
    if ((await rowsIn(to, table)) > 0) throw new Error(`It already has rows in ${table}. Give an empty database.`);
  }
  let rows = 0;
  for (const table of TABLES) rows += await copy(table, from, to);
  await sql`select setval(pg_get_serial_sequence('outbox', 'seq'), max(seq)) from outbox`.execute(to);

  await to
    .updateTable('gate')
    .set(await from.selectFrom('gate').select('restored').executeTakeFirstOrThrow())
    .execute();

  const [before, after] = [
    await verifyAuditHashChain(streamAuditEntries(from)),
    await verifyAuditHashChain(streamAuditEntries(to)),
  ];
  if (JSON.stringify(before) !== JSON.stringify(after)) throw new Error('The audit log did not arrive unchanged.');
  return rows;
}

/**
 * The file keeps every pending change, which a bot started on it would send although it has since run or been stopped.
 * It is marked before the copy is committed, and the mark is committed last, so a failed copy leaves it as it was.
 */
async function copyAndHoldOriginal(source: Store, destination: Store, place: string): Promise<number> {
  let isCopied = false;
  try {
    return await source.quietly(async (from) => {
      const rows = await destination.quietly(async (to) => {
        await sql`set local idle_in_transaction_session_timeout = 0`.execute(to);
        const copied = await copyAll(from, to);
        await markAsRestored(from);
        return copied;
      });
      isCopied = true;
      return rows;
    });
  } catch (error) {
    const outcome = isCopied
      ? `Everything was copied to ${place}, but the SQLite file could not be marked as a backup, so a bot started on it would still send its pending changes. Run hidbot restore --mark-only before you change DATABASE_URL, or delete the file.`
      : `Nothing was copied to ${place}.`;
    throw new Error(`${outcome} ${errorMessage(error)}`, { cause: error });
  }
}

/** Copies the SQLite database of DATABASE_URL into an empty PostgreSQL one: all of it, or nothing. */
export function moveDatabaseToPostgres(url: string): Promise<void> {
  if (databaseEngineOf(url) !== 'postgres') throw new Error('The destination must be a postgres:// URL.');
  return withDatabase(async (source) => {
    if (source.engine !== 'sqlite') throw new Error('DATABASE_URL must still name the SQLite file.');
    if (await isLeaseHeldByAnyProcess(source))
      throw new Error('hidbot is running on this database. Stop it first, or its next work would be lost.');

    const destination = await Store.open(url);
    try {
      const place = describeDatabase(url);
      const rows = await copyAndHoldOriginal(source, destination, place);
      console.log(`Copied ${countWithNoun(rows, 'row')} to ${place}. Set DATABASE_URL to it, and start hidbot.`);
      console.log('The SQLite file now counts as a backup: a bot started on it holds its pending changes.');
    } finally {
      await destination.close();
    }
  });
}
