import type { CommandScope } from '../../../command-kit/context.ts';
import { type Pool, percentOfPoolCapacity } from '../../../hid/api/pools.ts';
import { isReservedLabel, RESERVED_LABEL_PREFIX } from '../../../hid/api/volume-record.ts';
import { uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { type DocumentPart, factList, footnote } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatPercent, formatSize } from '../../../text/sizes.ts';
import { joinAsShortList } from '../../../text/words.ts';
import { requireLabelAllowedOn } from '../label-rules.ts';

export function describePoolGrowth(pool: Pool, bytes: number): DocumentPart[] {
  const grown = { ...pool, capacity: pool.capacity + bytes };
  const beforeAndAfter = (show: (each: Pool) => string): string => `${show(pool)} → ${show(grown)}`;
  return [
    factList({
      Size: beforeAndAfter(({ capacity }) => formatSize(capacity)),
      Used: beforeAndAfter((each) => formatPercent(percentOfPoolCapacity(each, each.used))),
      Subscribed: beforeAndAfter((each) => formatPercent(percentOfPoolCapacity(each, each.subscribed))),
    }),
    footnote('HID cannot take capacity out of a pool again.'),
  ];
}

export const addsAnotherTier = (pool: Pool, tiers: string[]): boolean =>
  pool.tiers.length > 0 && tiers.some((tier) => !pool.tiers.includes(tier));

export function requireHdtToMixTiers(pool: Pool, tiers: string[]): void {
  if (pool.type === 'HDT' || !addsAnotherTier(pool, tiers)) return;
  const remedy =
    pool.type === 'HDP'
      ? richText`, or first run ${commandToType(`pool update ${uniqueKey(POOL_KIND, pool)} --type HDT`)}`
      : '.';
  throw new Refusal(
    richText`An ${pool.type} pool cannot mix tiers. Choose ${joinAsShortList(pool.tiers)} parity groups${remedy}`,
    'parityGroups',
  );
}

export async function requireAllowedPoolName(
  { reader }: CommandScope,
  systemId: string,
  name: string | undefined,
): Promise<void> {
  if (name === undefined) return;
  if (isReservedLabel(name))
    throw new Refusal(`A name that begins ${RESERVED_LABEL_PREFIX} marks a pool as HID's own.`, 'name');
  await requireLabelAllowedOn(reader, systemId, name);
}

export function requireUnreservedPool(pool: Pool): void {
  if (isReservedLabel(pool.label))
    throw new Refusal(`${pool.label} is reserved for HID's own use, so hidbot leaves it alone.`);
}
