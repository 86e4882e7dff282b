import { facts } from '../../basics/document.ts';
import { formatPercent, formatSize } from '../../basics/sizes.ts';
import { holdsVolumes, type Pool, percentOf, poolApi } from '../../hid/api/pools.ts';
import { keyOf, nameOf, POOL } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import { target } from '../fields/field.ts';
import { reference, systemFlag } from '../fields/references.ts';
import { byId, LIST_FIELDS, listing, percentColumn, sizeColumn, sum } from '../listing.ts';

const tierOf = (pool: Pool): string => (holdsVolumes(pool) ? pool.tiers.join('+') || pool.type : 'Snapshots');

const share = (pool: Pool, bytes: number): string => `${formatSize(bytes)} (${formatPercent(percentOf(pool, bytes))})`;

export const poolList = read({
  name: 'pool list',
  summary: 'List pools and their free space',
  menu: 'Pools',
  fields: { system: systemFlag, ...LIST_FIELDS },
  read: async (values, { finder }) =>
    listing<Pool>(values, {
      noun: 'pool',
      where: [values.system && `on ${values.system.id}`],
      items: byId(POOL, await finder.all(POOL)),
      columns: {
        Name: (pool) => pool.label,
        Id: (pool) => pool.id,
        System: (pool) => pool.systemId,
        Tier: tierOf,
        Size: sizeColumn((pool) => pool.capacity),
        Free: sizeColumn((pool) => pool.free),
        Used: percentColumn((pool) => percentOf(pool, pool.used)),
        Subscribed: percentColumn((pool) => percentOf(pool, pool.subscribed)),
      },
      total: (pools) => `${formatSize(sum(pools, (pool) => pool.free))} free`,
    }),
});

export const poolShow = read({
  name: 'pool show',
  summary: 'Show a pool',
  example: 'gold-1',
  fields: { pool: target(reference(POOL, { label: 'Pool', hint: 'Its name or id.' })), system: systemFlag },
  async read(values, { reader }) {
    const pool = await reader.read(poolApi.get(values.pool.systemId, values.pool.id));
    const thresholds = Object.entries({ warning: pool.warningThreshold, critical: pool.criticalThreshold });
    const limit = pool.subscriptionLimit === undefined ? 'no limit' : `limit ${pool.subscriptionLimit}%`;
    return {
      title: `Pool ${nameOf(POOL, pool)}`,
      parts: [
        facts({
          Id: `${pool.id} on ${pool.systemId}`,
          Type: [pool.type, ...pool.tiers].filter(Boolean).join(', '),
          Status: pool.status,
          Size: formatSize(pool.capacity),
          Used: share(pool, pool.used),
          Free: formatSize(pool.free),
          Subscribed: `${share(pool, pool.subscribed)}, ${limit}`,
          Thresholds: thresholds.flatMap(([level, at]) => (at === undefined ? [] : `${level} at ${at}%`)).join(', '),
          'Parity groups': pool.parityGroupIds.join(', '),
        }),
      ],
      next: holdsVolumes(pool)
        ? [
            { label: 'Volumes', line: `volume list --pool ${keyOf(POOL, pool)}` },
            { label: 'Create volumes', line: `volume create --pool ${keyOf(POOL, pool)}` },
          ]
        : [],
    };
  },
});
