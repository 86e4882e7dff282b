import { readlinkSync } from 'node:fs';
import { hostname } from 'node:os';
import { sql } from 'kysely';
import { MINUTE, SECOND } from '../runtime/clock.ts';
import { randomId } from '../runtime/ids.ts';
import { LeaseLost } from '../runtime/loop.ts';
import { readRow } from './readable-rows.ts';
import type { Store } from './store.ts';

const LASTS = 8 * SECOND;
const RENEW_AFTER = 2 * SECOND;
const LONG_PAUSE = MINUTE;

/** The database's own clock, so that the replicas' clocks need not agree. */
const NOW = {
  sqlite: sql<number>`cast(unixepoch('subsec') * 1000 as integer)`,
  postgres: sql<number>`(extract(epoch from clock_timestamp()) * 1000)::bigint`,
};

/** Where a process id has its meaning. Containers can share a host name, and yet not see each other's processes. */
function processSpace(): string {
  try {
    return `${hostname()} ${readlinkSync('/proc/self/ns/pid')}`;
  } catch {
    return hostname();
  }
}

function hasExited(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return error instanceof Error && 'code' in error && error.code === 'ESRCH';
  }
}

/** Whether some process is doing the background work, or was a moment ago and may only be slow. */
export async function isLeaseHeldByAnyProcess({ db, engine }: Store): Promise<boolean> {
  const holder = await db
    .selectFrom('lease')
    .select(['host', 'pid', 'until'])
    .where('until', '>', NOW[engine])
    .executeTakeFirst()
    .then((row) => readRow(row, (sound) => sound));
  return holder !== undefined && !(holder.host === processSpace() && hasExited(holder.pid));
}

/**
 * The right to do the background work: sending changes, following jobs, polling alerts and posting to Slack.
 * One process holds it at a time. Its transactions check the lease, so one that wakes to find it gone writes nothing.
 */
export class BackgroundWorkLease {
  /** The store for the holder's work. */
  readonly store: Store;
  /** How often it has gone unrenewed for a minute, because the process was frozen or the database was away. */
  longPauses = 0;
  readonly #plain: Store;
  readonly #term = randomId();
  #renewedAt = performance.now();

  private constructor(store: Store) {
    this.#plain = store;
    this.store = store.fenced(async (tx) => {
      const held = await tx.selectFrom('lease').select('id').where('term', '=', this.#term).executeTakeFirst();
      if (!held) throw new LeaseLost();
    });
  }

  static async take(store: Store): Promise<BackgroundWorkLease | undefined> {
    const seen = await store.db.selectFrom('lease').select(['term', 'until']).executeTakeFirstOrThrow();
    if (await isLeaseHeldByAnyProcess(store)) return undefined;

    const lease = new BackgroundWorkLease(store);
    const { numUpdatedRows } = await store.quietly((tx) =>
      tx
        .updateTable('lease')
        .set({
          term: lease.#term,
          host: processSpace(),
          pid: process.pid,
          until: sql`${NOW[store.engine]} + ${sql.lit(LASTS)}`,
        })
        .where((row) => row.and(seen))
        .executeTakeFirstOrThrow(),
    );
    return numUpdatedRows > 0 ? lease : undefined;
  }

  /** Renews the lease if that is due, and throws if another process has it. Called last thing before a call leaves. */
  async keep(): Promise<void> {
    // A process can freeze while it waits for the renewal itself, so the age is looked at again afterwards.
    while (performance.now() - this.#renewedAt >= RENEW_AFTER) {
      const begunAt = performance.now();
      const { numUpdatedRows } = await this.#plain.db
        .updateTable('lease')
        .set({ until: sql`${NOW[this.#plain.engine]} + ${sql.lit(LASTS)}` })
        .where('term', '=', this.#term)
        .executeTakeFirstOrThrow();
      if (numUpdatedRows === 0n) throw new LeaseLost();
      if (performance.now() - this.#renewedAt >= LONG_PAUSE) this.longPauses++;
      this.#renewedAt = Math.max(this.#renewedAt, begunAt);
      if (performance.now() - begunAt < LASTS / 2) return;
    }
  }

  async release(): Promise<void> {
    await this.#plain.db.updateTable('lease').set({ term: '', until: 0 }).where('term', '=', this.#term).execute();
  }
}
