import { mkdir } from 'node:fs/promises';
import { dirname } from 'node:path';
import { Kysely, type Transaction } from 'kysely';
import { messageOf } from '../basics/refusal.ts';
import { migrate } from './migrations.ts';
import { sqliteDialect } from './sqlite.ts';
import type { Tables } from './tables.ts';

export type Db = Kysely<Tables>;
export type Tx = Transaction<Tables>;

export class Store {
  readonly db: Db;
  readonly #listeners: (() => void)[] = [];

  private constructor(db: Db) {
    this.db = db;
  }

  static async open(file: string): Promise<Store> {
    let db: Db | undefined;
    try {
      await mkdir(dirname(file), { recursive: true });
      db = new Kysely<Tables>({ dialect: await sqliteDialect(file) });
      await migrate(db);
      return new Store(db);
    } catch (error) {
      await db?.destroy();
      throw new Error(`Cannot open the database ${file}: ${messageOf(error)}. Check DATABASE_URL.`, { cause: error });
    }
  }

  /** SQLite has one connection: inside `work`, use `tx` alone and wait on no network. */
  async transact<T>(work: (tx: Tx) => Promise<T>): Promise<T> {
    const result = await this.db.transaction().execute(work);
    for (const listener of this.#listeners) listener();
    return result;
  }

  /** Lets background work start at once on what a transaction has made due. */
  onCommit(listener: () => void): void {
    this.#listeners.push(listener);
  }

  close(): Promise<void> {
    return this.db.destroy();
  }
}
