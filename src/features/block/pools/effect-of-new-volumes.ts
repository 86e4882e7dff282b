import { type Pool, percentOfPoolCapacity } from '../../../hid/api/pools.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { type DocumentPart, factList, warningWithGists } from '../../../text/document.ts';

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
  return [...parts, warningWithGists(`${when} past its ${level} threshold of ${threshold}%.`, gists)];
}
