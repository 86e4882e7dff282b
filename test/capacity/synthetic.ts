import type { PoolUseSample } from '../../src/capacity/forecast.ts';
import { DAY } from '../../src/runtime/clock.ts';
import { GiB } from '../../src/text/sizes.ts';

export const KINDS = ['steady', 'stepped', 'weekly load', 'monthly load', 'noisy', 'expanded', 'speeding up'] as const;

const TODAY = 90;
const LAST_DAY = 1000;

/** A counter through MurmurHash3's finaliser, so that neighbouring seeds give unrelated pools. */
function randomFrom(seed: number): () => number {
  const mix = (value: number) => {
    const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
    const twice = Math.imul(once ^ (once >>> 13), 0xc2b2ae35);
    return (twice ^ (twice >>> 16)) >>> 0;
  };
  let counter = mix(seed);
  return () => (mix(++counter) + 0.5) / 2 ** 32;
}

/** 90 days of daily samples, and the days until the same process first fills the pool. */
export function syntheticPool(
  kind: (typeof KINDS)[number],
  seed: number,
): { samples: PoolUseSample[]; fullIn: number } {
  const random = randomFrom(seed);
  const between = (least: number, most: number) => least + (most - least) * random();
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const someDay = () => Math.floor(between(5, TODAY));

  const rate = between(10, 100) * GiB;
  const jumps = Array.from({ length: kind === 'stepped' ? Math.floor(between(1, 4)) : 0 }, () => ({
    day: someDay(),
    by: rate * between(10, 60) * (random() < 0.3 ? -1 : 1),
  }));
  const period = kind === 'weekly load' ? 7 : kind === 'monthly load' ? 30 : undefined;
  const [phase, turningDay] = [someDay(), someDay()];
  const noise = kind === 'noisy' ? rate * between(2, 8) : 0;

  let level = 300 * rate;
  const use = Array.from({ length: LAST_DAY }, (_, day) => {
    const pace = kind === 'speeding up' && day < turningDay ? rate / 2 : rate;
    level += pace * (period ? 0.3 : 1) * (1 + 0.5 * normal());
    if (period && day % period === phase % period) level += 0.7 * rate * period * (1 + 0.15 * normal());
    for (const jump of jumps) if (jump.day === day) level += jump.by;
    return level + noise * normal();
  });

  const capacity = Math.max(...use.slice(TODAY - 7, TODAY + 1)) + rate * between(15, 120);
  const capacityOn = (day: number) =>
    kind === 'expanded' && day < turningDay ? use[turningDay] + 10 * rate : capacity;
  const full = use.findIndex((used, day) => day > TODAY && used >= capacity);
  return {
    samples: use.slice(0, TODAY + 1).map((used, day) => ({ at: day * DAY, used, capacity: capacityOn(day) })),
    fullIn: full - TODAY - (use[full] - capacity) / (use[full] - use[full - 1]),
  };
}
