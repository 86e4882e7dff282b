import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sortedById, sumOf } from '../../../command-kit/lists.ts';
import { defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { type Pool, percentOfPoolCapacity, poolCanHoldVolumes } from '../../../hid/api/pools.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { percentColumn, sizeColumn } from '../../../text/columns.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { formatPercent, formatSize } from '../../../text/sizes.ts';
import { describeThresholds } from './thresholds.ts';

export const tierOfPool = (pool: Pool): string =>
  poolCanHoldVolumes(pool) ? pool.tiers.join('+') || pool.type : 'Snapshots';

const share = (pool: Pool, bytes: number): string =>
  `${formatSize(bytes)} (${formatPercent(percentOfPoolCapacity(pool, bytes))})`;

export const poolResource = defineCollection('pool', POOL_KIND, {
  columns: {
    Name: (pool) => pool.label,
    Used: percentColumn((pool) => percentOfPoolCapacity(pool, pool.used)),
    Free: sizeColumn((pool) => pool.free),
    Size: sizeColumn((pool) => pool.capacity),
    Tier: tierOfPool,
    Subscribed: percentColumn((pool) => percentOfPoolCapacity(pool, pool.subscribed)),
    Id: (pool) => pool.id,
    System: (pool) => pool.systemId,
  },
  facts: (pool) => ({
    Id: `${pool.id} on ${pool.systemId}`,
    Type: [pool.type, ...pool.tiers].filter(Boolean).join(', '),
    Status: pool.status,
    Size: formatSize(pool.capacity),
    Used: share(pool, pool.used),
    Free: formatSize(pool.free),
    Subscribed: `${share(pool, pool.subscribed)}, ${pool.subscriptionLimit === undefined ? 'no limit' : `limit ${pool.subscriptionLimit}%`}`,
    Thresholds: describeThresholds(pool),
    'Parity groups': pool.parityGroupIds.join(', '),
  }),
  identity: (pool) => ({ 'The name': pool.label, 'The type': pool.type, 'The size': formatSize(pool.capacity) }),
  next: (key, pool) => [
    ...(poolCanHoldVolumes(pool)
      ? [
          { label: 'Volumes', line: `volume list --pool ${key}` },
          { label: 'Create volumes', line: `volume create --pool ${key}` },
        ]
      : []),
    { label: 'Expand', line: `pool expand ${key}` },
    { label: 'Update', line: `pool update ${key}` },
  ],
});

export const poolShow = defineShowCommand(poolResource, {
  summary: 'Show a pool',
  openToRequesters: true,
  example: 'gold-1',
});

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
      empty: richText`Volumes need a pool. See what can be made with ${commandToType('pool options')}.`,
    }),
});
