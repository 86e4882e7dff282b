const MOST_ONE_OFFS = 4;

export interface UsedSpaceOnDay {
  day: number;
  used: number;
}

/** Reorders the values so that `rank` holds what a sort would put there, with nothing greater before it. */
function selectInPlace(values: Float64Array, rank: number): number {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const pivot = values[rank] ?? 0;
    let left = low;
    let right = high;
    while (left <= right) {
      while ((values[left] ?? pivot) < pivot) left++;
      while ((values[right] ?? pivot) > pivot) right--;
      if (left > right) break;
      const moved = values[left] ?? 0;
      values[left++] = values[right] ?? 0;
      values[right--] = moved;
    }
    if (right < rank) low = left;
    if (rank < left) high = right;
  }
  return values[rank] ?? 0;
}

/** Ninety days make 4,000 slopes, and sorting them would be most of a forecast's cost. */
function medianInPlace(values: Float64Array): number {
  if (values.length === 0) return 0;
  const upper = selectInPlace(values, values.length >> 1);
  return values.length % 2 === 1 ? upper : (selectInPlace(values, (values.length >> 1) - 1) + upper) / 2;
}

const median = (values: number[]): number => medianInPlace(new Float64Array(values));

/** Theil and Sen's estimator: the median of the slopes between all pairs, which outliers barely move. */
export function medianSlope(points: UsedSpaceOnDay[]): number {
  const slopes = new Float64Array((points.length * Math.max(0, points.length - 1)) / 2);
  let filled = 0;
  for (const [index, a] of points.entries()) {
    for (const b of points.slice(index + 1)) slopes[filled++] = (b.used - a.used) / (b.day - a.day);
  }
  return medianInPlace(slopes);
}

/** Three or more loads at even intervals, such as a month's end. */
function keepComing(jumps: { day: number; by: number }[]): boolean {
  const days = jumps.map(({ day }) => day).sort((a, b) => a - b);
  const gaps = days.slice(1).map((day, index) => day - (days[index] ?? day));
  return jumps.length >= 3 && jumps.every(({ by }) => by > 0) && Math.max(...gaps) <= 1.25 * Math.min(...gaps);
}

/**
 * Takes out a migration or a clean-up: the few moves that dwarf all the others.
 * Jumps that keep coming, such as a weekly load, are how the pool grows, and stay in `level`. `smooth` has neither.
 */
export function withoutOneOffJumps(points: UsedSpaceOnDay[]): {
  level: UsedSpaceOnDay[];
  smooth: UsedSpaceOnDay[];
  jumpDays: number[];
} {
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
  const jumps = surprises.slice(0, surprises.slice(0, most).findLastIndex(dwarfsTheRest) + 1);
  const smooth = points.map(({ day, used }) => ({
    day,
    used: jumps.reduce((left, jump) => (jump.day <= day ? left - jump.by : left), used),
  }));
  return keepComing(jumps)
    ? { level: points, smooth, jumpDays: [] }
    : { level: smooth, smooth, jumpDays: jumps.map(({ day }) => day) };
}

/** How far a point typically lies from a line of this slope: a standard deviation that outliers barely move. */
export function typicalDistanceFromTrend(points: UsedSpaceOnDay[], slope: number): number {
  const offsets = points.map(({ day, used }) => used - slope * day);
  const middle = median(offsets);
  return 1.48 * median(offsets.map((offset) => Math.abs(offset - middle)));
}
