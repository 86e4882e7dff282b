import { DAY } from '../basics/clock.ts';

export interface Sample {
  at: number;
  used: number;
  capacity: number;
}

export type Forecast =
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

export const LOOK_BACK = 90 * DAY;
export const LEAST_DAYS = 7;
const HORIZON_DAYS = 3650;
const MOST_ONE_OFFS = 4;

interface Point {
  day: number;
  used: number;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return ((sorted[(sorted.length - 1) >> 1] ?? 0) + (sorted[sorted.length >> 1] ?? 0)) / 2;
}

/** Theil and Sen's estimator: the median of the slopes between all pairs, which outliers barely move. */
function slopeOf(points: Point[]): number {
  return median(points.flatMap((a, index) => points.slice(index + 1).map((b) => (b.used - a.used) / (b.day - a.day))));
}

/** The last sample of each day, counted back from the newest, so that recent hourly ones do not outweigh the rest. */
function daily(samples: Sample[], now: number): Point[] {
  const days = new Map<number, Point>();
  for (const { at, used } of samples) days.set(Math.floor((now - at) / DAY), { day: (at - now) / DAY, used });
  return [...days.values()];
}

/**
 * Takes out a migration or a clean-up: the few moves that dwarf all the others.
 * Jumps that keep coming, such as a weekly load, are how the pool grows, and stay in.
 */
function withoutOneOffs(points: Point[]): { level: Point[]; jumps: number } {
  const moves = points.slice(1).map((point, index) => {
    const before = points[index] ?? point;
    return { day: point.day, length: point.day - before.day, by: point.used - before.used };
  });
  const usual = median(moves.map(({ by, length }) => by / length));
  const surprises = moves
    .map(({ day, by, length }) => ({
      day,
      by: by - usual * length,
      size: Math.abs(by - usual * length) / Math.sqrt(Math.max(1, length)),
    }))
    .sort((a, b) => b.size - a.size);
  const dwarfsTheRest = ({ size }: { size: number }, index: number) =>
    size > Math.max(3 * (surprises[index + 1]?.size ?? 0), Math.abs(usual));
  const most = Math.min(MOST_ONE_OFFS, Math.ceil(moves.length / 14));
  const oneOffs = surprises.slice(0, surprises.slice(0, most).findLastIndex(dwarfsTheRest) + 1);
  return {
    level: points.map(({ day, used }) => ({
      day,
      used: oneOffs.reduce((left, jump) => (jump.day <= day ? left - jump.by : left), used),
    })),
    jumps: oneOffs.length,
  };
}

/**
 * When a pool will be full, from samples in order of time, the last of which is the present.
 * It works in bytes and from today's free space, so an expansion moves the answer and leaves the trend alone.
 */
export function forecast(samples: Sample[]): Forecast {
  const { at: now = 0, used = 0, capacity = 0 } = samples.at(-1) ?? {};
  const points = daily(
    samples.filter(({ at }) => at >= now - LOOK_BACK),
    now,
  );
  const days = Math.floor(Math.abs(points[0]?.day ?? 0));
  if (days < LEAST_DAYS || points.length < LEAST_DAYS) return { kind: 'too short', days };

  const { level, jumps } = withoutOneOffs(points);
  const growth = slopeOf(level);
  const offsets = level.map((point) => point.used - growth * point.day);
  const middle = median(offsets);
  const scatter = 1.48 * median(offsets.map((offset) => Math.abs(offset - middle)));
  if (growth * days <= 2 * scatter || growth * HORIZON_DAYS < capacity - used) return { kind: 'flat', days };

  // The range is how far the trend has differed within the history, widened by how far a single day strays from it.
  const third = Math.ceil(level.length / 3);
  const rates = [
    growth,
    ...[0, 1, 2]
      .map((part) => level.slice(part * third, (part + 1) * third + 1))
      .filter(({ length }) => length > 2)
      .map(slopeOf),
  ];
  const [fastest, slowest] = [Math.max(...rates), Math.min(...rates)];
  const daysAt = (rate: number, margin = 0): number =>
    rate > 0 ? Math.max(0, capacity - used + margin) / rate : Infinity;
  return {
    kind: 'growing',
    days,
    growth,
    fastest,
    slowest,
    jumps,
    fullIn: daysAt(growth),
    soonest: daysAt(fastest, -scatter),
    latest: daysAt(slowest, scatter),
  };
}
