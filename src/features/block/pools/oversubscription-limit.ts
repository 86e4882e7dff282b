import type { Pool } from '../../../hid/api/pools.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';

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
