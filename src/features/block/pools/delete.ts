import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { poolApi, poolCanHoldVolumes } from '../../../hid/api/pools.ts';
import { isReservedLabel } from '../../../hid/api/volume-record.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND, VOLUME_KIND } from '../../../inventory/kinds/storage.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun, joinAsShortList } from '../../../text/words.ts';
import { requireUnreservedPool } from './pool-changes.ts';
import { poolResource } from './pool-resource.ts';

export const poolDelete = defineResourceChangeCommand(poolResource, 'delete', {
  summary: 'Delete an empty pool, and free its parity groups',
  example: 'gold-2 --reason "no longer needed"',
  roles: ['storage'],
  risk: 'guarded',
  canActOn: ({ subscribed, used, label }) => subscribed + used === 0 && !isReservedLabel(label),
  async plan(pool, _values, { finder, reader }) {
    requireUnreservedPool(pool);
    const volumes = (await finder.all(VOLUME_KIND)).filter(({ poolId }) => poolId === pool.id);
    if (volumes.length > 0) {
      const held = `${countWithNoun(volumes.length, 'volume')} (${joinAsShortList(
        volumes.map((volume) => displayName(VOLUME_KIND, volume)),
        'and',
        4,
      )})`;
      const list = commandToType(`volume list --pool ${uniqueKey(POOL_KIND, pool)}`);
      throw new Refusal(richText`${displayName(POOL_KIND, pool)} holds ${held}. Delete its volumes first: ${list}`);
    }
    if (!poolCanHoldVolumes(pool) && pool.used > 0) {
      throw new Refusal(
        `${displayName(POOL_KIND, pool)} holds ${formatSize(pool.used)} of snapshots. Delete them first.`,
      );
    }
    return {
      write: poolApi.remove(pool),
      parts: [paragraph('Its parity groups become free for other pools.')],
      doubt: [...reader.gaps].join(' ') || undefined,
    };
  },
});
