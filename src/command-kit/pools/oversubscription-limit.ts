import { type Pool, percentOfPoolCapacity } from '../../hid/api/pools.ts';
import { displayName } from '../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../inventory/kinds/storage.ts';
import { type DocumentPart, factList, warningWithChangingFigures } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { formatSize } from '../../text/sizes.ts';

/** How much more can be promised to volumes before the pool's subscription limit. */
export const bytesUnderSubscriptionLimit = (pool: Pool): number =>
  pool.subscriptionLimit === undefined ? Infinity : (pool.capacity * pool.subscriptionLimit) / 100 - pool.subscribed;

export function requireSubscriptionRoom(pool: Pool, bytes: number, field: string): void {
  if (bytes <= bytesUnderSubscriptionLimit(pool)) return;
  const left = formatSize(Math.max(0, bytesUnderSubscriptionLimit(pool)));
  throw new Refusal(
    `${displayName(POOL_KIND, pool)} has ${left} left under its subscription limit of ${pool.subscriptionLimit}%, and this needs ${formatSize(bytes)}. Ask for less, use another pool, or expand the pool first.`,
    field,
  );
}

/** The pool's use and subscription before and after, with a warning if new volumes could take it past a threshold. */
export function describeEffectOnPool(pool: Pool, change: { subscribed: number; used?: number }): DocumentPart[] {
  const percent = (bytes: number): string => `${Number(percentOfPoolCapacity(pool, bytes).toFixed(1))}%`;
  const beforeAndAfter = (bytes: number, by: number): string => `${percent(bytes)} → ${percent(bytes + by)}`;
  const name = displayName(POOL_KIND, pool);
  const filled = pool.used + change.subscribed;
  const limit = pool.subscriptionLimit === undefined ? '' : ` (limit ${pool.subscriptionLimit}%)`;
  // Volumes are thin: they take nothing from the pool until they are written to.
  const use =
    change.subscribed > 0
      ? `${percent(pool.used)} before, ${percent(filled)} once filled`
      : beforeAndAfter(pool.used, change.used ?? 0);
  const parts = [
    factList({
      [`${name} used`]: use,
      [`${name} subscribed`]: beforeAndAfter(pool.subscribed, change.subscribed) + limit,
    }),
  ];

  const passed = Object.entries({ critical: pool.criticalThreshold, warning: pool.warningThreshold }).filter(
    ([, threshold]) => threshold !== undefined && percentOfPoolCapacity(pool, filled) >= threshold,
  );
  const [highest] = passed;
  if (change.subscribed <= 0 || !highest) return parts;
  const [level, threshold = 0] = highest;
  const gists = passed.map(([each]) => `${name} would be past its ${each} threshold.`);
  const when =
    percentOfPoolCapacity(pool, pool.used) >= threshold ? `${name} is already` : `Once filled, this would take ${name}`;
  return [...parts, warningWithChangingFigures(`${when} past its ${level} threshold of ${threshold}%.`, gists)];
}
