import { type Pool, percentOfPoolCapacity } from '../hid/api/pools.ts';
import { readTimeSlicer } from '../runtime/time-slicer.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import { numberColumn, percentColumn, sizeColumn } from '../text/columns.ts';
import type { TableColumn } from '../text/document.ts';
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

const daysColumn = (estimate: 'soonest' | 'latest') =>
  numberColumn<PoolWithForecast>(({ forecast }) =>
    forecast.kind === 'growing' ? Math.round(forecast[estimate]) : undefined,
  );

const trendOf = ({ forecast: { kind } }: PoolWithForecast): string =>
  kind === 'growing' ? kind : kind === 'flat' ? 'not growing' : 'history too short';

export const FORECAST_COLUMNS: Record<string, TableColumn<PoolWithForecast>> = {
  Pool: ({ pool }) => pool.label || pool.id,
  'Full in': {
    shown: (outlook) => describeTimeUntilFull(outlook) ?? trendOf(outlook),
    data: {
      Trend: trendOf,
      'Days until full': numberColumn((outlook) => Math.round(daysUntilFull(outlook))),
      'Days at the soonest': daysColumn('soonest'),
      'Days at the latest': daysColumn('latest'),
    },
  },
  Used: percentColumn(({ pool }) => percentOfPoolCapacity(pool, pool.used)),
  Free: sizeColumn(({ pool }) => pool.free),
  'Per day': sizeColumn(({ forecast }) => (forecast.kind === 'growing' ? forecast.growth : undefined)),
  System: ({ pool }) => pool.systemId,
};
