import { DAY } from '../basics/clock.ts';
import type { Column, Part } from '../basics/document.ts';
import { localTime } from '../basics/moments.ts';
import { formatPercent, formatSize, TiB } from '../basics/sizes.ts';
import { count } from '../basics/words.ts';
import { type Pool, percentOf } from '../hid/api/pools.ts';
import type { Db } from '../store/store.ts';
import { type Forecast, LEAST_DAYS } from './forecast.ts';
import { type Outlook, outlookFor } from './history.ts';

// How a forecast is put into words, a table and a chart.

const YEAR = 365;

/** No more exact than a forecast can be. */
function span(days: number): string {
  if (days === Infinity) return 'never';
  if (days < 1) return 'under a day';
  if (days < 120) return count(Math.round(days), 'day');
  if (days < 2 * YEAR) return count(Math.round(days / 30.4), 'month');
  return days < 10 * YEAR ? count(Math.round(days / YEAR), 'year') : 'over 10 years';
}

export const daysUntilFull = ({ forecast, pool }: Outlook): number =>
  pool.free <= 0 ? 0 : forecast.kind === 'growing' ? forecast.fullIn : Infinity;

export function growthIn(forecast: Forecast): string {
  if (forecast.kind === 'growing') return `${formatSize(forecast.growth)} a day, over ${count(forecast.days, 'day')}`;
  if (forecast.kind === 'flat') return `flat or falling, over ${count(forecast.days, 'day')}`;
  return `history too short to tell: a forecast needs samples from ${LEAST_DAYS} days`;
}

export function fullIn(forecast: Forecast): string | undefined {
  if (forecast.kind !== 'growing') return undefined;
  const [soonest, latest] = [span(forecast.soonest), span(forecast.latest)];
  const unitOf = (words: string) => /^\d+ (day|month|year)/.exec(words)?.[1];
  const from = unitOf(soonest) && unitOf(soonest) === unitOf(latest) ? Number.parseInt(soonest, 10) : soonest;
  const likely = span(forecast.fullIn);
  return `${unitOf(likely) ? 'about ' : ''}${likely}${soonest === latest ? '' : ` (${from} to ${latest})`}`;
}

export const whenFull = ({ pool, forecast }: Outlook): string | undefined =>
  pool.free <= 0 ? 'full now' : fullIn(forecast);

/** The pools that will be full soonest come first, and then the fullest. */
export async function ranked(db: Db, pools: Pool[], now: number): Promise<Outlook[]> {
  const outlooks = await Promise.all(pools.map((pool) => outlookFor(db, pool, now)));
  const fullness = ({ pool }: Outlook): number => percentOf(pool, pool.used);
  return outlooks.sort((a, b) => daysUntilFull(a) - daysUntilFull(b) || fullness(b) - fullness(a));
}

export const OUTLOOK_COLUMNS: Record<string, Column<Outlook>> = {
  Pool: ({ pool }) => pool.label || pool.id,
  'Full in': (outlook) => whenFull(outlook) ?? (outlook.forecast.kind === 'flat' ? 'not growing' : 'history too short'),
  Used: { value: ({ pool }) => percentOf(pool, pool.used), show: formatPercent },
  Free: { value: ({ pool }) => pool.free, show: formatSize },
  'Per day': { value: ({ forecast }) => (forecast.kind === 'growing' ? forecast.growth : undefined), show: formatSize },
  System: ({ pool }) => pool.systemId,
};

const MOST_POINTS = 20;

/** History and projection at even steps. Slack wants a value for every step, so the lines run together until today. */
export function chartOf({ pool, samples, forecast }: Outlook, timeZone: string): Part[] {
  const now = samples.at(-1)?.at ?? 0;
  const ahead = forecast.kind === 'growing' ? Math.min(Math.max(forecast.fullIn, LEAST_DAYS), 90) : 0;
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
      labels: days.map((day) => (day === 0 ? 'Today' : localTime(now + day * DAY, timeZone).slice(0, 10))),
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
