import { requireUnreservedPool } from '../../command-kit/pools/pool-changes.ts';
import { poolResource } from '../../command-kit/pools/pool-resource.ts';
import { resourceChangeCommand } from '../../command-kit/resources/changes.ts';
import { holdsVolumes, poolApi } from '../../hid/api/pools.ts';
import { displayName, uniqueKey } from '../../inventory/kinds/kind.ts';
import { POOL, VOLUME } from '../../inventory/kinds/storage.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { code, say } from '../../text/rich-text.ts';
import { formatSize } from '../../text/sizes.ts';
import { countOf, joinWords } from '../../text/words.ts';

export const poolDelete = resourceChangeCommand(poolResource, 'delete', {
  summary: 'Delete an empty pool, and free its parity groups',
  example: 'gold-2 --reason "no longer needed"',
  roles: ['storage'],
  risk: 'guarded',
  async plan(pool, _values, { finder, reader }) {
    requireUnreservedPool(pool);
    const volumes = (await finder.all(VOLUME)).filter(({ poolId }) => poolId === pool.id);
    if (volumes.length > 0) {
      const held = `${countOf(volumes.length, 'volume')} (${joinWords(
        volumes.map((volume) => displayName(VOLUME, volume)),
        'and',
        4,
      )})`;
      const list = code(`/hid volume list --pool ${uniqueKey(POOL, pool)}`);
      throw new Refusal(say`${displayName(POOL, pool)} holds ${held}. Delete its volumes first: ${list}`);
    }
    if (!holdsVolumes(pool) && pool.used > 0) {
      throw new Refusal(`${displayName(POOL, pool)} holds ${formatSize(pool.used)} of snapshots. Delete them first.`);
    }
    return {
      write: poolApi.remove(pool),
      parts: [paragraph('Its parity groups become free for other pools.')],
      doubt: [...reader.gaps].join(' ') || undefined,
    };
  },
});
