import { defineReadCommand } from '../../command-kit/declaration.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sortedById, sumOf } from '../../command-kit/lists.ts';
import { poolResource } from '../../command-kit/pools/pool-resource.ts';
import type { Pool } from '../../hid/api/pools.ts';
import { POOL_KIND } from '../../inventory/kinds/storage.ts';
import { formatSize } from '../../text/sizes.ts';

export const poolList = defineReadCommand({
  name: 'pool list',
  summary: 'List pools and their free space',
  openToRequesters: true,
  menu: 'Pools',
  fields: { system: systemField, ...COMMON_LIST_FIELDS },
  read: async (values, { finder }) =>
    listAnswer<Pool>(values, {
      noun: 'pool',
      where: [values.system && `on ${values.system.id}`],
      items: sortedById(POOL_KIND, await finder.all(POOL_KIND)),
      open: nextStepForRow('pool show', POOL_KIND),
      columns: poolResource.columns,
      total: (all) => `${formatSize(sumOf(all, (pool) => pool.free))} free`,
      next: [
        { label: 'Create volumes', line: 'volume create' },
        { label: 'Expand a pool', line: 'pool expand' },
        { label: 'Days until full', line: 'capacity report' },
      ],
      empty: 'Volumes need a pool. See what can be made with /hid pool options.',
    }),
});
