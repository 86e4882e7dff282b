import { sql } from 'kysely';
import type { Pool } from '../hid/api/pools.ts';
import { DAY, HOUR } from '../runtime/clock.ts';
import type { Db, ReadOnlyDb } from '../store/store.ts';
import { FORECAST_HISTORY, type Forecast, forecastPoolUse, type PoolSample } from './forecast.ts';

export const SAMPLE_INTERVAL = HOUR;

/** Past each age, one sample is kept for each period. Past the last, none. */
const THINNING = [
  { age: 7 * DAY, period: DAY },
  { age: 120 * DAY, period: 7 * DAY },
];
const KEEP_FOR = 3 * 365 * DAY;

type PoolKey = Pick<Pool, 'systemId' | 'id'>;

export async function addSamples(db: Db, pool: PoolKey, samples: PoolSample[]): Promise<void> {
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

export async function thinOldSamples(db: Db, now: number): Promise<void> {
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

export interface PoolForecast {
  pool: Pool;
  samples: PoolSample[];
  forecast: Forecast;
}

/** A pool's forecast, from its stored history and its state now. */
export async function loadPoolForecast(db: ReadOnlyDb, pool: Pool, now: number): Promise<PoolForecast> {
  const past = await db
    .selectFrom('pool_samples')
    .select(['at', 'used', 'capacity'])
    .where('system_id', '=', pool.systemId)
    .where('pool_id', '=', pool.id)
    .where('at', '>=', now - FORECAST_HISTORY)
    .where('at', '<', now)
    .orderBy('at')
    .execute();
  const samples = [...past, { at: now, used: pool.used, capacity: pool.capacity }];
  return { pool, samples, forecast: forecastPoolUse(samples) };
}
