// The forecast's error on synthetic pools, beside a least-squares line's. docs/capacity.md gives the method.

import { forecastPoolUse, type PoolUseSample } from '../../src/capacity/forecast.ts';
import { DAY } from '../../src/runtime/clock.ts';
import { KINDS, syntheticPool } from '../capacity/synthetic.ts';

const POOLS = 1000;
/** The forecast was tuned on seeds 1 to 1,000, so the figures come from others. */
const firstSeed = Number(process.argv[2] ?? 100_001);

/** Days until the line fitted to `measure` reaches `full`. */
function leastSquares(samples: PoolUseSample[], measure: (sample: PoolUseSample) => number, full: number): number {
  const now = samples[samples.length - 1].at;
  const points = samples.map((sample) => ({ x: (sample.at - now) / DAY, y: measure(sample) }));
  const mean = (of: (point: { x: number; y: number }) => number) =>
    points.reduce((sum, point) => sum + of(point), 0) / points.length;
  const [meanX, meanY] = [mean(({ x }) => x), mean(({ y }) => y)];
  const slope = mean(({ x, y }) => (x - meanX) * (y - meanY)) / mean(({ x }) => (x - meanX) ** 2);
  return slope > 0 ? Math.max(0, (full - meanY) / slope + meanX) : Infinity;
}

function quantile(values: number[], share: number): string {
  const value = values.toSorted((a, b) => a - b)[Math.floor(values.length * share)];
  return Number.isFinite(value) ? value.toFixed(1) : 'never';
}
const errors = (values: number[]) => `${quantile(values, 0.5)} / ${quantile(values, 0.9)}`;
const percent = (flags: boolean[]) => `${Math.round((100 * flags.filter(Boolean).length) / flags.length)}%`;

console.log(
  '| Pool | Forecast | Line on bytes | Line on percent | Line on bytes is closer | Range holds | Range width |',
);
console.log('|---|--:|--:|--:|--:|--:|--:|');
for (const kind of KINDS) {
  const trials = Array.from({ length: POOLS }, (_, index) => {
    const { samples, fullIn: truth } = syntheticPool(kind, firstSeed + index);
    const result = forecastPoolUse(samples);
    // Giving no date counts as an endless error, and as a range that missed.
    const { fullIn, soonest, latest } =
      result.kind === 'growing' ? result : { fullIn: Infinity, soonest: Infinity, latest: Infinity };
    return {
      ours: Math.abs(fullIn - truth),
      bytes: Math.abs(leastSquares(samples, ({ used }) => used, samples[samples.length - 1].capacity) - truth),
      percent: Math.abs(leastSquares(samples, ({ used, capacity }) => used / capacity, 1) - truth),
      held: soonest <= truth && truth <= latest,
      width: Number.isFinite(latest) ? latest - soonest : Infinity,
    };
  });
  const column = (name: 'ours' | 'bytes' | 'percent' | 'width') => trials.map((trial) => trial[name]);
  const cells = [
    kind,
    errors(column('ours')),
    errors(column('bytes')),
    kind === 'expanded' ? errors(column('percent')) : 'same',
    percent(trials.map(({ ours, bytes }) => bytes < ours)),
    percent(trials.map(({ held }) => held)),
    quantile(column('width'), 0.5),
  ];
  console.log(`| ${cells.join(' | ')} |`);
}
