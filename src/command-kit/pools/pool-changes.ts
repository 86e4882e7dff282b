import { type Pool, percentOfPool } from '../../hid/api/pools.ts';
import { isReserved } from '../../hid/api/reserved-labels.ts';
import { uniqueKey } from '../../inventory/kinds/kind.ts';
import { POOL } from '../../inventory/kinds/storage.ts';
import { type DocumentPart, facts, footnote } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { code, say } from '../../text/rich-text.ts';
import { formatPercent, formatSize } from '../../text/sizes.ts';
import { joinWords } from '../../text/words.ts';

export function describePoolGrowth(pool: Pool, bytes: number): DocumentPart[] {
  const grown = { ...pool, capacity: pool.capacity + bytes };
  const beforeAndAfter = (show: (each: Pool) => string): string => `${show(pool)} → ${show(grown)}`;
  return [
    facts({
      Size: beforeAndAfter(({ capacity }) => formatSize(capacity)),
      Used: beforeAndAfter((each) => formatPercent(percentOfPool(each, each.used))),
      Subscribed: beforeAndAfter((each) => formatPercent(percentOfPool(each, each.subscribed))),
    }),
    footnote('HID cannot take capacity out of a pool again.'),
  ];
}

export const addsAnotherTier = (pool: Pool, tiers: string[]): boolean =>
  pool.tiers.length > 0 && tiers.some((tier) => !pool.tiers.includes(tier));

export function requireOneTier(pool: Pool, tiers: string[]): void {
  if (pool.type === 'HDT' || !addsAnotherTier(pool, tiers)) return;
  const remedy =
    pool.type === 'HDP' ? say`, or first run ${code(`/hid pool update ${uniqueKey(POOL, pool)} --type HDT`)}` : '.';
  throw new Refusal(
    say`An ${pool.type} pool cannot mix tiers. Choose ${joinWords(pool.tiers)} parity groups${remedy}`,
    'parityGroups',
  );
}

export function requireUnreservedPool(pool: Pool): void {
  if (isReserved(pool.label))
    throw new Refusal(`${pool.label} is reserved for HID's own use, so hidbot leaves it alone.`);
}
