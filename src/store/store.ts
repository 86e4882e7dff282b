import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { type Dialect, Kysely, type Transaction } from 'kysely';
import pLimit from 'p-limit';
import { SECOND } from '../runtime/clock.ts';
import { errorMessage } from '../runtime/error-message.ts';
import { type DatabaseEngine, databaseEngineOf, describeDatabase } from './engine.ts';
import { migrate } from './migrations/migrate.ts';
import { openSqliteDialect } from './sqlite.ts';
import type { Tables } from './tables.ts';

export type Db = Kysely<Tables>;
/** The database for code that may only read it. */
export type ReadOnlyDb = Pick<Db, 'selectFrom'>;
export type Tx = Transaction<Tables>;

export async function openKyselyDialect(url: string): Promise<Dialect> {
  if (databaseEngineOf(url) === 'postgres') return (await import('./postgres.ts')).postgresDialect(url);
  await mkdir(dirname(url), { recursive: true });
  return openSqliteDialect(url);
}

const UNAVAILABLE =
  /disk is full|no space left|disk I\/O|database is locked|read-?only|terminat\w+ connection|connection terminated|database system is/i;

const LONGEST_QUEUE = 20 * SECOND;

interface Shared {
  listeners: Set<() => void>;
  /** The count of commits that the listeners have been told of. */
  commits: number;
  queue: <T>(work: () => Promise<T>) => Promise<T>;
}

/**
 * A process waits for the lock on one connection only. If it froze with ten in line, PostgreSQL would give the lock to
 * each in turn, and wait out each. The rest of the pool also stays free for reads and for the lease.
 */
function queueFor(engine: DatabaseEngine): Shared['queue'] {
  if (engine === 'sqlite') return (work) => work();
  const alone = pLimit(1);
  return (work) => {
    const joinedAt = performance.now();
    return alone(() => {
      if (performance.now() - joinedAt > LONGEST_QUEUE) throw new Error('The database is locked, or does not answer.');
      return work();
    });
  };
}

export class Store {
  readonly db: Db;
  readonly engine: DatabaseEngine;
  readonly #shared: Shared;
  readonly #fence: ((tx: Tx) => Promise<void>) | undefined;

  private constructor(db: Db, engine: DatabaseEngine, shared: Shared, fence?: (tx: Tx) => Promise<void>) {
    this.db = db;
    this.engine = engine;
    this.#shared = shared;
    this.#fence = fence;
  }

  static async open(url: string): Promise<Store> {
    let db: Db | undefined;
    try {
      db = new Kysely<Tables>({ dialect: await openKyselyDialect(url) });
      await migrate(db, databaseEngineOf(url));
      const { commits } = await db.selectFrom('gate').select('commits').executeTakeFirstOrThrow();
      return new Store(db, databaseEngineOf(url), {
        listeners: new Set(),
        commits,
        queue: queueFor(databaseEngineOf(url)),
      });
    } catch (error) {
      await db?.destroy();
      const cause = errorMessage(error);
      throw new Error(`Cannot open the database ${describeDatabase(url)}: ${cause}. Check DATABASE_URL.`, {
        cause: error,
      });
    }
  }

  /** The same store, whose every transaction starts with `fence` and is dropped if that throws. */
  fenced(fence: ((tx: Tx) => Promise<void>) | undefined): Store {
    return new Store(this.db, this.engine, this.#shared, fence);
  }

  /**
   * Transactions run one at a time across all replicas, as each begins by locking one row. The audit chain needs a single
   * order anyway, and so both engines behave alike. Inside `work`, use `tx` alone and wait on no network.
   */
  async transact<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
    const { result, commits } = await this.#inTurn(1, work);
    this.#tell(commits);
    return result;
  }

  /** As `transact`, for bookkeeping that makes no new work due. */
  async quietly<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
    return (await this.#inTurn(0, work)).result;
  }

  /** Lets background work start at once on what a transaction has made due. The returned function stops that. */
  onCommit(listener: () => void): () => void {
    this.#shared.listeners.add(listener);
    return () => this.#shared.listeners.delete(listener);
  }

  /** Tells the listeners of commits that other processes have made. */
  async noticeOthers(): Promise<void> {
    const { commits } = await this.db.selectFrom('gate').select('commits').executeTakeFirstOrThrow();
    if (commits !== this.#shared.commits) this.#tell(commits);
  }

  /** Whether an error is likely the database's own: it says so, or the database now fails at the least task. */
  async explains(error: unknown): Promise<boolean> {
    if (UNAVAILABLE.test(errorMessage(error))) return true;
    return !(await this.takesWrites());
  }

  /** The probe must change a value: SQLite writes nothing for an update that does not, even to a full disk. */
  takesWrites(): Promise<boolean> {
    return this.quietly(async (tx) => {
      await tx
        .updateTable('gate')
        .set((row) => ({ probes: row('probes', '+', 1) }))
        .execute();
      return true;
    }).catch(() => false);
  }

  close(): Promise<void> {
    return this.db.destroy();
  }

  #inTurn<T>(counts: 0 | 1, work: (tx: Tx) => Promise<T>): Promise<{ result: T; commits: number }> {
    const turn = async (tx: Tx) => {
      const gate = await tx
        .updateTable('gate')
        .set((row) => ({ commits: row('commits', '+', counts) }))
        .returning('commits')
        .executeTakeFirst();
      if (!gate) throw new Error('The table "gate" has lost its row.');
      await this.#fence?.(tx);
      return { result: await work(tx), commits: gate.commits };
    };
    return this.#shared.queue(() => this.db.transaction().execute(turn));
  }

  #tell(commits: number): void {
    this.#shared.commits = commits;
    for (const listener of this.#shared.listeners) listener();
  }
}
