import { formatPercent, formatSize } from '../../basics/sizes.ts';
import type { PoolOption } from '../../hid/api/pool-templates.ts';
import { holdsVolumes, type Pool, type PoolSummary, percentOf } from '../../hid/api/pools.ts';
import { describeDisk, describeRaid, EXPANSION, POOL_OPTION, POOL_SUMMARY } from '../../inventory/block-kinds.ts';
import { keyOf, nameOf, POOL, SYSTEM } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import { optional, target } from '../fields/field.ts';
import { reference, systemFlag } from '../fields/references.ts';
import { byId, LIST_FIELDS, listing, numberColumn, percentColumn, sizeColumn, sum } from '../listing.ts';
import { showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';
import { describeThresholds } from './pool-policy.ts';

const tierOf = (pool: Pool): string => (holdsVolumes(pool) ? pool.tiers.join('+') || pool.type : 'Snapshots');

const share = (pool: Pool, bytes: number): string => `${formatSize(bytes)} (${formatPercent(percentOf(pool, bytes))})`;

export const pools = collection('pool', POOL, {
  columns: {
    Name: (pool) => pool.label,
    Used: percentColumn((pool) => percentOf(pool, pool.used)),
    Free: sizeColumn((pool) => pool.free),
    Size: sizeColumn((pool) => pool.capacity),
    Tier: tierOf,
    Subscribed: percentColumn((pool) => percentOf(pool, pool.subscribed)),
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
    ...(holdsVolumes(pool)
      ? [
          { label: 'Volumes', line: `volume list --pool ${key}` },
          { label: 'Create volumes', line: `volume create --pool ${key}` },
        ]
      : []),
    { label: 'Expand', line: `pool expand ${key}` },
    { label: 'Update', line: `pool update ${key}` },
  ],
});

export const POOL_READS = [
  read({
    name: 'pool list',
    summary: 'List pools and their free space',
    menu: 'Pools',
    fields: { system: systemFlag, ...LIST_FIELDS },
    read: async (values, { finder }) =>
      listing<Pool>(values, {
        noun: 'pool',
        where: [values.system && `on ${values.system.id}`],
        items: byId(POOL, await finder.all(POOL)),
        columns: pools.columns,
        total: (all) => `${formatSize(sum(all, (pool) => pool.free))} free`,
        next: [
          { label: 'Create volumes', line: 'volume create' },
          { label: 'Expand a pool', line: 'pool expand' },
          { label: 'Days until full', line: 'capacity report' },
        ],
        empty: 'Volumes need a pool. See what can be made with /hid pool options.',
      }),
  }),

  showCommand(pools, { summary: 'Show a pool', example: 'gold-1' }),

  read({
    name: 'pool summary',
    summary: 'Total the pools of each type',
    example: '410395',
    fields: { system: target(optional(reference(SYSTEM, { label: 'System' }))), ...LIST_FIELDS },
    read: async (values, { finder }) =>
      listing<PoolSummary>(values, {
        noun: 'pool type',
        items: (await finder.all(POOL_SUMMARY)).filter((summary) => summary.pools > 0),
        columns: {
          Type: (summary) => summary.type,
          System: (summary) => summary.systemId,
          Pools: numberColumn((summary) => summary.pools),
          Size: sizeColumn((summary) => summary.capacity),
          Used: sizeColumn((summary) => summary.used),
          Free: sizeColumn((summary) => summary.free),
          Subscribed: sizeColumn((summary) => summary.subscribed),
        },
        empty: 'There are no pools yet. See what can be made with /hid pool options.',
      }),
  }),

  read({
    name: 'pool options',
    summary: 'List the sizes that a new pool can have, or that a pool can take',
    example: 'gold-1',
    fields: {
      pool: target(optional(reference(POOL, { label: 'Pool', hint: 'Leave it out for a new pool.' }))),
      system: systemFlag,
      ...LIST_FIELDS,
    },
    async read({ pool, system, ...values }, { finder }) {
      const items = await finder.all(pool ? EXPANSION : POOL_OPTION);
      const systemId = pool?.systemId ?? system?.id;
      const where = systemId ? ` --system ${systemId}` : '';
      const use = pool
        ? { label: 'Expand', line: `pool expand ${keyOf(POOL, pool)}` }
        : { label: 'Create a pool', line: `pool create${where}` };
      return listing<PoolOption>(values, {
        noun: 'size',
        where: [pool ? `that ${nameOf(POOL, pool)} can take` : 'for a new pool'],
        items,
        columns: {
          Template: POOL_OPTION.name,
          System: (option) => option.systemId,
          Size: sizeColumn((option) => option.size),
          Disks: (option) => describeDisk(option.disk),
          RAID: describeRaid,
        },
        empty: 'No free parity group fits. Create one first.',
        next: [items.length > 0 ? use : { label: 'Parity group options', line: `parity-group options${where}` }],
      });
    },
  }),
];
