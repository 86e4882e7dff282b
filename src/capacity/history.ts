import { sql } from 'kysely';
import type { Pool } from '../hid/api/pools.ts';
import { DAY, HOUR } from '../runtime/clock.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { soundRows } from '../store/readable-rows.ts';
import type { Db, ReadOnlyDb } from '../store/store.ts';
import { FORECAST_HISTORY_MS, forecastPoolUse, type PoolUseForecast, type PoolUseSample } from './forecast.ts';

export const SAMPLE_INTERVAL_MS = HOUR;

/** Past each age, one sample is kept for each period. Past the last, none. */
const THINNING = [
  { age: 7 * DAY, period: DAY },
  { age: 120 * DAY, period: 7 * DAY },
];
const KEEP_FOR = 3 * 365 * DAY;

type PoolKey = Pick<Pool, 'systemId' | 'id'>;

/** Each pool has its own pages in the database, and SQLite holds up the whole process while it writes them. */
const SAMPLED_AT_ONCE = 200;
const THINNED_AT_ONCE = 20;

const rowOf = (pool: PoolKey, sample: PoolUseSample) => ({ system_id: pool.systemId, pool_id: pool.id, ...sample });

async function insertRows(db: Db, rows: ReturnType<typeof rowOf>[]): Promise<void> {
  for await (const batch of backgroundTimeSlicer.batches(rows, SAMPLED_AT_ONCE)) {
    await db
      .insertInto('pool_samples')
      .values(batch)
      .onConflict((conflict) => conflict.doNothing())
      .execute();
  }
}

export const storePoolSamples = (db: Db, pool: PoolKey, samples: PoolUseSample[]): Promise<void> =>
  insertRows(
    db,
    samples.map((sample) => rowOf(pool, sample)),
  );

export const storeCurrentPoolUse = (db: Db, pools: Pool[], at: number): Promise<void> =>
  insertRows(
    db,
    pools.map((pool) => rowOf(pool, { at, used: pool.used, capacity: pool.capacity })),
  );

/** The systems that have samples, or one system's pools. It steps from id to id, where DISTINCT would read every sample. */
async function sampledIds(db: Db, systemId?: string): Promise<string[]> {
  const column = systemId === undefined ? 'system_id' : 'pool_id';
  const all = db.selectFrom('pool_samples').select(`${column} as id`).orderBy(column).limit(1);
  const first = systemId === undefined ? all : all.where('system_id', '=', systemId);
  const ids: string[] = [];
  for (let row = await first.executeTakeFirst(); row; row = await first.where(column, '>', row.id).executeTakeFirst()) {
    ids.push(row.id);
    await backgroundTimeSlicer.pauseIfDue();
  }
  return ids;
}

const deletingSamplesOf = (db: Db, systemId: string, poolIds: string[]) =>
  db.deleteFrom('pool_samples').where('system_id', '=', systemId).where('pool_id', 'in', poolIds);

/** A deleted pool's id can be given to a new one, which must not inherit its history. */
export async function deleteSamplesOfMissingPools(db: Db, systemId: string, pools: PoolKey[]): Promise<void> {
  const kept = new Set(pools.map(({ id }) => id));
  const gone = (await sampledIds(db, systemId)).filter((id) => !kept.has(id));
  for await (const poolIds of backgroundTimeSlicer.batches(gone, THINNED_AT_ONCE))
    await deletingSamplesOf(db, systemId, poolIds).execute();
}

export async function thinOldSamples(db: Db, now: number): Promise<void> {
  for (const systemId of await sampledIds(db)) {
    for await (const poolIds of backgroundTimeSlicer.batches(await sampledIds(db, systemId), THINNED_AT_ONCE))
      await thin(deletingSamplesOf(db, systemId, poolIds), now);
  }
}

async function thin(deleting: ReturnType<typeof deletingSamplesOf>, now: number): Promise<void> {
  await deleting.where('at', '<', now - KEEP_FOR).execute();
  for (const { age, period } of THINNING) {
    const endOfPeriod = sql<number>`(pool_samples.at / ${sql.lit(period)} + 1) * ${sql.lit(period)}`;
    await deleting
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

export interface PoolWithForecast {
  pool: Pool;
  forecast: PoolUseForecast;
}

export interface PoolWithForecastAndSamples extends PoolWithForecast {
  samples: PoolUseSample[];
}

/** A pool's forecast, from its stored history and its state now. */
export async function loadPoolForecast(db: ReadOnlyDb, pool: Pool, now: number): Promise<PoolWithForecastAndSamples> {
  const past = await db
    .selectFrom('pool_samples')
    .select(['at', 'used', 'capacity'])
    .where('system_id', '=', pool.systemId)
    .where('pool_id', '=', pool.id)
    .where('at', '>=', now - FORECAST_HISTORY_MS)
    .where('at', '<', now)
    .orderBy('at')
    .execute()
    .then(soundRows);
  const samples = [...past, { at: now, used: pool.used, capacity: pool.capacity }];
  return { pool, samples, forecast: forecastPoolUse(samples) };
}
