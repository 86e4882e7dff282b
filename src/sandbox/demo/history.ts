import { storePoolSamples } from '../../capacity/history.ts';
import { DAY } from '../../runtime/clock.ts';
import { Store } from '../../store/store.ts';
import { GiB } from '../../text/sizes.ts';
import { poolUsage } from '../hid/state/capacity.ts';
import type { StorageEstate } from '../hid/state/estate.ts';

const DAYS = 90;

/** GiB written on the day that began so many days ago. None fills its pool soon enough for an early warning. */
const WRITTEN: Record<string, (daysAgo: number) => number> = {
  'gold-1': () => 45,
  // One migration, which the forecast leaves out.
  'silver-1': (daysAgo) => (daysAgo === 38 ? 3000 : 60),
  'platinum-1': () => 4,
  'silver-2': () => 30,
  // A full backup each week.
  'bronze-1': (daysAgo) => (daysAgo % 7 === 3 ? 1500 : 110),
  'tiered-1': (daysAgo) => (daysAgo % 7 < 2 ? 10 : 100),
};

/** Uneven but repeatable, between -1 and 1. */
const wobble = (step: number): number => Math.sin(step * step);

/** Gives each pool a past that ends at its present use, stored as the bot's own sampling would have stored it. */
export async function writeSamplePoolHistory(database: string, estate: StorageEstate, now: number): Promise<void> {
  const store = await Store.open(database);
  try {
    for (const [index, pool] of estate.pools.entries()) {
      let { used, capacity } = poolUsage(estate, pool);
      const samples = Array.from({ length: DAYS }, (_, day) => {
        const written = WRITTEN[pool.label]?.(day + 1) ?? 0;
        used -= Math.round(written * (1 + 0.4 * wobble(index * DAYS + day)) * GiB);
        return { at: now - (day + 1) * DAY, used, capacity };
      });
      await storePoolSamples(store.db, { systemId: pool.systemId, id: String(pool.id) }, samples);
    }
  } finally {
    await store.close();
  }
}
