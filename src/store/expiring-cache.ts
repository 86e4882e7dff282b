import { EventEmitter } from 'node:events';
import { Keyv, type KeyvStoreAdapter, type StoredData } from 'keyv';
import { sql } from 'kysely';
import type { z } from 'zod';
import { type Clock, isInFutureBeyondSkew } from '../runtime/clock.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { readRow } from './readable-rows.ts';
import type { Db } from './store.ts';

const DROPPED_AT_ONCE = 500;

class TableAdapter extends EventEmitter implements KeyvStoreAdapter {
  readonly opts = {};
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #ttl: number;

  constructor(db: Db, clock: Clock, ttl: number) {
    super();
    this.#db = db;
    this.#clock = clock;
    this.#ttl = ttl;
  }

  async get<Value>(key: string): Promise<StoredData<Value> | undefined> {
    const row = await this.#db
      .selectFrom('expiring')
      .select(['value', 'expires_at'])
      .where('key', '=', key)
      .where('expires_at', '>', this.#clock.now())
      .executeTakeFirst();
    if (readRow(row, ({ value }) => JSON.parse(value) instanceof Object) !== true) return undefined;
    if (row && isInFutureBeyondSkew(row.expires_at - this.#ttl, this.#clock.now())) return undefined;
    // Keyv hands over JSON text and expects it back, though its types speak of the parsed value.
    return row?.value as StoredData<Value>;
  }

  async set(key: string, value: string, ttl = 0): Promise<void> {
    const expires_at = this.#clock.now() + ttl;
    await this.#db
      .insertInto('expiring')
      .values({ key, value, expires_at })
      .onConflict((conflict) => conflict.column('key').doUpdateSet({ value, expires_at }))
      .execute();
  }

  async delete(key: string): Promise<boolean> {
    const { numDeletedRows } = await this.#db.deleteFrom('expiring').where('key', '=', key).executeTakeFirstOrThrow();
    return numDeletedRows > 0;
  }

  async clear(): Promise<void> {
    await this.#db.deleteFrom('expiring').execute();
  }
}

/** Data that may be lost without harm. Keyv has no atomic operation, so state that races belongs in a table. */
export interface ExpiringCache<T> {
  get(key: string): Promise<T | undefined>;
  set(key: string, value: T): Promise<void>;
}

export function createExpiringCache<T>(
  { db, clock }: { db: Db; clock: Clock },
  namespace: string,
  ttl: number,
  schema: z.ZodType<T>,
): ExpiringCache<T> {
  // Keyv's own prefixing takes "drafts:a" and "a" for the same key.
  const keyv = new Keyv({ store: new TableAdapter(db, clock, ttl), useKeyPrefix: false, ttl, throwOnErrors: true });
  return {
    get: async (key) => schema.safeParse(await keyv.get(`${namespace}:${key}`)).data,
    set: async (key, value) => void (await keyv.set(`${namespace}:${key}`, value)),
  };
}

export async function dropExpiredCacheEntries(db: Db, now: number): Promise<void> {
  const expired = db.selectFrom('expiring').select('key').where('expires_at', '<=', now).limit(DROPPED_AT_ONCE);
  for (;;) {
    const { numDeletedRows } = await db
      .deleteFrom('expiring')
      .where('key', 'in', expired)
      // On PostgreSQL an entry can be renewed after it was chosen.
      .where(sql<number>`expires_at + 0`, '<=', now)
      .executeTakeFirstOrThrow();
    if (numDeletedRows < DROPPED_AT_ONCE) return;
    await backgroundTimeSlicer.pauseIfDue();
  }
}
