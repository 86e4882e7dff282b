import { DAY } from '../runtime/clock.ts';
import { medianSlope, typicalDistanceFromTrend, type UsedSpaceOnDay, withoutOneOffJumps } from './trend.ts';

export interface PoolUseSample {
  at: number;
  used: number;
  capacity: number;
}

export type PoolUseForecast =
  | { kind: 'too short'; days: number }
  | { kind: 'flat'; days: number }
  | {
      kind: 'growing';
      /** How many days of history it rests on. */
      days: number;
      /** Bytes a day. */
      growth: number;
      fastest: number;
      slowest: number;
      /** How many one-off jumps were left out of the trend. */
      jumps: number;
      fullIn: number;
      soonest: number;
      /** Infinity when the slowest trend never fills the pool. */
      latest: number;
    };

export const FORECAST_HISTORY_MS = 90 * DAY;
export const MIN_HISTORY_DAYS = 7;
const HORIZON_DAYS = 3650;
const PEAK_DAYS = 7;
const RECENT_DAYS = 30;
/** How much wider the range is than what the history shows. Set so that it holds about nine times in ten. */
const WIDENING = 2;

/** The last sample of each day, counted back from the newest, so that recent hourly ones do not outweigh the rest. */
function daily(samples: PoolUseSample[], now: number): UsedSpaceOnDay[] {
  const days = new Map<number, UsedSpaceOnDay>();
  for (const { at, used } of samples) days.set(Math.floor((now - at) / DAY), { day: (at - now) / DAY, used });
  return [...days.values()];
}

/** The last month's rate, if that is clearly faster. A slower month is not trusted: a late warning is the worse mistake. */
function quickened(points: UsedSpaceOnDay[], overall: number): number {
  const recent = points.filter(({ day }) => day >= -RECENT_DAYS);
  if (recent.length < MIN_HISTORY_DAYS) return overall;
  const rate = medianSlope(recent);
  return rate > 1.2 * overall && (rate - overall) * RECENT_DAYS > 3 * typicalDistanceFromTrend(recent, rate)
    ? rate
    : overall;
}

/**
 * When a pool will be full, from samples in order of time, the last of which is the present.
 * It works in bytes and from today's size, so an expansion moves the answer and leaves the trend alone.
 */
export function forecastPoolUse(samples: PoolUseSample[]): PoolUseForecast {
  const { at: now = 0, used = 0, capacity = 0 } = samples.at(-1) ?? {};
  const points = daily(
    samples.filter(({ at }) => at >= now - FORECAST_HISTORY_MS),
    now,
  );
  const days = Math.floor(Math.abs(points[0]?.day ?? 0));
  if (days < MIN_HISTORY_DAYS || points.length < MIN_HISTORY_DAYS) return { kind: 'too short', days };

  const { level, smooth, jumpDays } = withoutOneOffJumps(points);
  const overall = medianSlope(level);
  const scatter = typicalDistanceFromTrend(level, overall);
  // A stretch may fall between two monthly loads, so it is compared without them.
  const loads = overall - medianSlope(smooth);
  const growth = quickened(smooth, overall - loads) + loads;
  if (growth * days <= 2 * scatter || growth * HORIZON_DAYS < capacity - used) return { kind: 'flat', days };

  // A pool fills at its peak. Starting from this hour's use would also make the answer swing with every nightly backup.
  const since = now + Math.max(-PEAK_DAYS, ...jumpDays) * DAY;
  const peak = Math.max(
    used,
    ...samples.filter(({ at }) => at >= since).map((sample) => sample.used + (growth * (now - sample.at)) / DAY),
  );

  // The range is how far the trend has differed within the history, widened by how far a single day strays from it.
  const third = Math.ceil(level.length / 3);
  const rates = [
    growth,
    ...[0, 1, 2]
      .map((part) => smooth.slice(part * third, (part + 1) * third + 1))
      .filter(({ length }) => length > 2)
      .map((part) => medianSlope(part) + loads),
  ];
  const widened = (rate: number): number => overall + WIDENING * (rate - overall);
  const [fastest, slowest] = [widened(Math.max(...rates)), widened(Math.min(overall, ...rates))];
  const daysAt = (rate: number, margin = 0): number =>
    rate > 0 ? Math.max(0, capacity - peak + margin) / rate : Infinity;
  return {
    kind: 'growing',
    days,
    growth,
    fastest,
    slowest,
    jumps: jumpDays.length,
    fullIn: daysAt(growth),
    soonest: daysAt(fastest, -WIDENING * scatter),
    latest: daysAt(slowest, WIDENING * scatter),
  };
}
