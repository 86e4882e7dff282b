import type { Clock } from '../runtime/clock.ts';
import { isInTheFuture, TOLERATED_SKEW } from '../runtime/clock.ts';
import type { Db } from '../store/store.ts';

export interface RateLimit {
  name: string;
  /** So many calls at once, and then one every `interval` milliseconds. */
  burst: number;
  interval: number;
}

/** A token bucket. It is kept in the database, as the time when it will be full again, so that all replicas share it. */
export class RateBudget {
  readonly #db: Db;
  readonly #clock: Clock;
  readonly #rate: RateLimit;

  constructor({ db, clock }: { db: Db; clock: Clock }, rate: RateLimit) {
    this.#db = db;
    this.#clock = clock;
    this.#rate = rate;
  }

  /** How long until a call can be made that leaves `spare` more for others. */
  async wait(spare = 0): Promise<number> {
    const { name, burst, interval } = this.#rate;
    const row = await this.#db.selectFrom('budgets').selectAll().where('name', '=', name).executeTakeFirst();
    const now = this.#clock.now();
    if (!row || isInTheFuture(row.written_at, now)) return 0;
    return Math.max(0, row.full_at - (burst - 1 - spare) * interval - now);
  }

  spend(): Promise<void> {
    return this.#fullNoSoonerThan(this.#clock.now(), this.#rate.interval);
  }

  /** Empties the bucket for a time, as Slack asks with Retry-After. */
  pause(ms: number): Promise<void> {
    return this.#fullNoSoonerThan(this.#clock.now() + ms + (this.#rate.burst - 1) * this.#rate.interval, 0);
  }

  async #fullNoSoonerThan(time: number, more: number): Promise<void> {
    const [at, extra] = [Math.ceil(time), Math.ceil(more)];
    const now = Math.floor(this.#clock.now());
    await this.#db
      .insertInto('budgets')
      .values({ name: this.#rate.name, full_at: at + extra, written_at: now })
      .onConflict((conflict) =>
        conflict.column('name').doUpdateSet((row) => ({
          written_at: now,
          full_at: row
            .case()
            .when(row.and([row('budgets.full_at', '>', at), row('budgets.written_at', '<=', now + TOLERATED_SKEW)]))
            .then(row('budgets.full_at', '+', extra))
            .else(at + extra)
            .end(),
        })),
      )
      .execute();
  }
}
