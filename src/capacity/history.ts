import { sql } from 'kysely';
import { DAY, HOUR } from '../basics/clock.ts';
import type { Pool } from '../hid/api/pools.ts';
import type { Db } from '../store/store.ts';
import { type Forecast, forecast, LOOK_BACK, type Sample } from './forecast.ts';

export const SAMPLE_EVERY = HOUR;

/** Past each age, one sample is kept for each period. Past the last, none. */
const THINNING = [
  { age: 7 * DAY, period: DAY },
  { age: 120 * DAY, period: 7 * DAY },
];
const KEEP_FOR = 3 * 365 * DAY;

type PoolKey = Pick<Pool, 'systemId' | 'id'>;

export async function addSamples(db: Db, pool: PoolKey, samples: Sample[]): Promise<void> {
  if (samples.length === 0) return;
  await db
    .insertInto('pool_samples')
    .values(samples.map((sample) => ({ system_id: pool.systemId, pool_id: pool.id, ...sample })))
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

/** A deleted pool's id can be given to a new one, which must not inherit its history. */
export async function forgetPoolsOtherThan(db: Db, systemId: string, pools: PoolKey[]): Promise<void> {
  const ofSystem = db.deleteFrom('pool_samples').where('system_id', '=', systemId);
  await (pools.length > 0
    ? ofSystem.where(
        'pool_id',
        'not in',
        pools.map(({ id }) => id),
      )
    : ofSystem
  ).execute();
}

export async function thinOut(db: Db, now: number): Promise<void> {
  await db
    .deleteFrom('pool_samples')
    .where('at', '<', now - KEEP_FOR)
    .execute();
  for (const { age, period } of THINNING) {
    const endOfPeriod = sql<number>`(pool_samples.at / ${sql.lit(period)} + 1) * ${sql.lit(period)}`;
    await db
      .deleteFrom('pool_samples')
      .where('at', '<', now - age)
      .where((row) =>
        row.exists(
          row
            .selectFrom('pool_samples as later')
            .select('later.at')
            .whereRef('later.system_id', '=', 'pool_samples.system_id')
            .whereRef('later.pool_id', '=', 'pool_samples.pool_id')
            .whereRef('later.at', '>', 'pool_samples.at')
            .where('later.at', '<', endOfPeriod),
        ),
      )
      .execute();
  }
}

export interface Outlook {
  pool: Pool;
  samples: Sample[];
  forecast: Forecast;
}

/** A pool's forecast, from its stored history and its state now. */
export async function outlookFor(db: Db, pool: Pool, now: number): Promise<Outlook> {
  const past = await db
    .selectFrom('pool_samples')
    .select(['at', 'used', 'capacity'])
    .where('system_id', '=', pool.systemId)
    .where('pool_id', '=', pool.id)
    .where('at', '>=', now - LOOK_BACK)
    .where('at', '<', now)
    .orderBy('at')
    .execute();
  const samples = [...past, { at: now, used: pool.used, capacity: pool.capacity }];
  return { pool, samples, forecast: forecast(samples) };
}
