import { DAY } from '../runtime/clock.ts';
import type { DocumentPart } from '../text/document.ts';
import { formatSize, TiB } from '../text/sizes.ts';
import { formatTimeInZone } from '../text/times.ts';
import { countWithNoun } from '../text/words.ts';
import { MIN_HISTORY_DAYS, type PoolUseForecast } from './forecast.ts';
import type { PoolWithForecast, PoolWithForecastAndSamples } from './history.ts';

const YEAR = 365;

/** No more exact than a forecast can be. */
function span(days: number): string {
  if (days === Infinity) return 'never';
  if (days < 1) return 'under a day';
  if (days < 120) return countWithNoun(Math.round(days), 'day');
  if (days < 2 * YEAR) return countWithNoun(Math.round(days / 30.4), 'month');
  return days < 10 * YEAR ? countWithNoun(Math.round(days / YEAR), 'year') : 'over 10 years';
}

export function describeGrowth(forecast: PoolUseForecast): string {
  if (forecast.kind === 'growing')
    return `${formatSize(forecast.growth)} a day, over ${countWithNoun(forecast.days, 'day')}`;
  if (forecast.kind === 'flat') return `flat or falling, over ${countWithNoun(forecast.days, 'day')}`;
  return `history too short to tell: a forecast needs samples from ${MIN_HISTORY_DAYS} days`;
}

export function describeForecastTimeToFull(forecast: PoolUseForecast): string | undefined {
  if (forecast.kind !== 'growing') return undefined;
  const [soonest, latest] = [span(forecast.soonest), span(forecast.latest)];
  const unitOf = (words: string) => /^\d+ (day|month|year)/.exec(words)?.[1];
  const from = unitOf(soonest) && unitOf(soonest) === unitOf(latest) ? Number.parseInt(soonest, 10) : soonest;
  const likely = span(forecast.fullIn);
  return `${unitOf(likely) ? 'about ' : ''}${likely}${soonest === latest ? '' : ` (${from} to ${latest})`}`;
}

export const describeTimeUntilFull = ({ pool, forecast }: PoolWithForecast): string | undefined =>
  pool.free <= 0 ? 'full now' : describeForecastTimeToFull(forecast);

const MOST_POINTS = 20;

/** History and projection at even steps. Slack wants a value for every step, so the lines run together until today. */
export function forecastChart(
  { pool, samples, forecast }: PoolWithForecastAndSamples,
  timeZone: string,
): DocumentPart[] {
  const now = samples.at(-1)?.at ?? 0;
  const ahead = forecast.kind === 'growing' ? Math.min(Math.max(forecast.fullIn, MIN_HISTORY_DAYS), 90) : 0;
  const step = Math.ceil((forecast.days + ahead) / (MOST_POINTS - 2));
  if (forecast.days < 2) return [];

  const first = -Math.floor(forecast.days / step);
  const days = Array.from({ length: Math.ceil(ahead / step) - first + 1 }, (_, index) => (first + index) * step);
  const sampleOn = (day: number) => samples.findLast(({ at }) => at <= now + day * DAY) ?? samples[0];
  const inTiB = (bytes = 0): number => Number((bytes / TiB).toFixed(2));
  const line = (name: string, rate: number) => ({
    name,
    values: days.map((day) =>
      inTiB(day > 0 ? Math.min(pool.capacity, Math.max(0, pool.used + rate * day)) : sampleOn(day)?.used),
    ),
  });
  return [
    {
      kind: 'chart',
      title: `${pool.label || pool.id}, in TiB`,
      axis: 'Date',
      unit: 'TiB',
      labels: days.map((day) => (day === 0 ? 'Today' : formatTimeInZone(now + day * DAY, timeZone).slice(0, 10))),
      series: [
        { name: 'Size', values: days.map((day) => inTiB(sampleOn(day)?.capacity)) },
        ...(forecast.kind === 'growing'
          ? [
              line('Fastest growth', forecast.fastest),
              line('Slowest growth', forecast.slowest),
              line('Used', forecast.growth),
            ]
          : [line('Used', 0)]),
      ],
    },
  ];
}
