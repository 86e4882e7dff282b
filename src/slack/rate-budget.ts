import { type Clock, isInFutureBeyondSkew, MAX_CLOCK_SKEW_MS } from '../runtime/clock.ts';
import { soundRows } from '../store/readable-rows.ts';
import type { Db } from '../store/store.ts';

export interface RateLimit {
  name: string;
  /** So many calls at once, and then one every `interval` milliseconds. */
  burst: number;
  interval: number;
}

/**
 * When each bucket will be full again by this process's calls alone, on its monotonic clock. In the database, a step
 * forward of the wall clock looks like a long rest.
 */
const ownFullAt = new WeakMap<Clock, Map<string, number>>();

/** A token bucket. It is kept in the database, as the time when it will be full again, so that all replicas share it. */
export class RateLimitBudget {
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #rate: RateLimit;
  readonly #ownFullAt: Map<string, number>;

  constructor({ db, clock }: { db: Db; clock: Clock }, rate: RateLimit) {
    this.#db = db;
    this.#clock = clock;
    this.#rate = rate;
    this.#ownFullAt = ownFullAt.get(clock) ?? new Map();
    ownFullAt.set(clock, this.#ownFullAt);
  }

  /** How long until a call can be made that leaves `spare` more for others. */
  async wait(spare = 0): Promise<number> {
    const { name, burst, interval } = this.#rate;
    const shared = await this.#sharedTimeUntilFull();
    const own = (this.#ownFullAt.get(name) ?? -Infinity) - this.#clock.monotonic();
    return Math.max(0, Math.max(shared, own) - (burst - 1 - spare) * interval);
  }

  spend(): Promise<void> {
    return this.#fullNoSoonerThan(0, this.#rate.interval);
  }

  /** Empties the bucket for a time, as Slack asks with Retry-After. */
  pause(ms: number): Promise<void> {
    return this.#fullNoSoonerThan(ms + (this.#rate.burst - 1) * this.#rate.interval, 0);
  }

  /** A row from before a step back is moved to the present, so that what was spent is neither forgotten nor waited on. */
  async #sharedTimeUntilFull(): Promise<number> {
    const { name } = this.#rate;
    const row = await this.#db.selectFrom('budgets').selectAll().where('name', '=', name).executeTakeFirst();
    const now = Math.floor(this.#clock.now());
    if (!row) return -Infinity;
    if (soundRows([row]).length === 0) {
      // It holds nothing that the next call does not write again.
      await this.#db.deleteFrom('budgets').where('name', '=', name).execute();
      return -Infinity;
    }
    if (!isInFutureBeyondSkew(row.written_at, now)) return row.full_at - now;
    const untilFull = row.full_at - row.written_at;
    await this.#db
      .updateTable('budgets')
      .set({ full_at: now + untilFull, written_at: now })
      .where('name', '=', name)
      .where('written_at', '=', row.written_at)
      .execute();
    return untilFull;
  }

  /** Puts off the time when the bucket is full by `more`, counted from `ms` ahead if it would be full by then. */
  async #fullNoSoonerThan(ms: number, more: number): Promise<void> {
    const { name } = this.#rate;
    const now = Math.floor(this.#clock.now());
    const [delay, extra] = [Math.ceil(ms), Math.ceil(more)];
    const at = now + delay;
    const own = Math.max(this.#ownFullAt.get(name) ?? -Infinity, this.#clock.monotonic() + delay);
    this.#ownFullAt.set(name, own + extra);
    // A row from before a step back of the clock is first moved to the present.
    await this.#db
      .insertInto('budgets')
      .values({ name, full_at: at + extra, written_at: now })
      .onConflict((conflict) =>
        conflict.column('name').doUpdateSet((row) => {
          const stored = row
            .case()
            .when('budgets.written_at', '>', now + MAX_CLOCK_SKEW_MS)
            .then(row(row('budgets.full_at', '-', row.ref('budgets.written_at')), '+', now))
            .else(row.ref('budgets.full_at'))
            .end();
          const later = row
            .case()
            .when(stored, '>', at)
            .then(row(stored, '+', extra));
          return { written_at: now, full_at: later.else(row.ref('excluded.full_at')).end() };
        }),
      )
      .execute();
  }
}
