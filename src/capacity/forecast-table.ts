import { type Pool, percentOfPoolCapacity } from '../hid/api/pools.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import type { TableColumn } from '../text/document.ts';
import { formatPercent, formatSize } from '../text/sizes.ts';
import type { PoolUseForecast } from './forecast.ts';
import { describeTimeUntilFull } from './forecast-description.ts';
import { loadPoolForecast, type PoolWithForecast } from './history.ts';

const daysUntilFull = ({ forecast, pool }: PoolWithForecast): number =>
  pool.free <= 0 ? 0 : forecast.kind === 'growing' ? forecast.fullIn : Infinity;

// Held weakly, so that the pages of a report share their forecasts for as long as the cache holds the pools.
const forecasts = new WeakMap<Pool, PoolUseForecast>();

/** The pools that will be full soonest come first, and then the fullest. */
export async function loadForecastsSoonestFullFirst(
  db: ReadOnlyDb,
  pools: Pool[],
  now: number,
): Promise<PoolWithForecast[]> {
  const outlooks: PoolWithForecast[] = [];
  for (const pool of pools) {
    await readTimeSlicer.pauseIfDue();
    const forecast = forecasts.get(pool) ?? (await loadPoolForecast(db, pool, now)).forecast;
    forecasts.set(pool, forecast);
    outlooks.push({ pool, forecast });
  }
  const fullness = ({ pool }: PoolWithForecast): number => percentOfPoolCapacity(pool, pool.used);
  return readTimeSlicer.sorted(outlooks, (a, b) => daysUntilFull(a) - daysUntilFull(b) || fullness(b) - fullness(a));
}

export const FORECAST_COLUMNS: Record<string, TableColumn<PoolWithForecast>> = {
  Pool: ({ pool }) => pool.label || pool.id,
  'Full in': (outlook) =>
    describeTimeUntilFull(outlook) ?? (outlook.forecast.kind === 'flat' ? 'not growing' : 'history too short'),
  Used: { value: ({ pool }) => percentOfPoolCapacity(pool, pool.used), show: formatPercent },
  Free: { value: ({ pool }) => pool.free, show: formatSize },
  'Per day': { value: ({ forecast }) => (forecast.kind === 'growing' ? forecast.growth : undefined), show: formatSize },
  System: ({ pool }) => pool.systemId,
};
