import { z } from 'zod';
import { one, path, post, type Rows } from '../endpoint.ts';
import { arrayOf, bytes, maybe, number, text } from '../values.ts';
import { diskType } from './disks.ts';
import { raidLevelToSend } from './parity-groups.ts';
import { type PoolPolicy, policyFields, subscriptionLimit } from './pools.ts';

const subTier = z.object({
  availableSizesInBytes: arrayOf(bytes),
  diskType,
  speed: maybe(number),
  capacity: maybe(bytes),
  raidLevel: text,
  raidLayout: text,
});

const template = z.object({
  label: text,
  utilizationThreshold1: maybe(number),
  utilizationThreshold2: maybe(number),
  subscriptionLimit,
  tiers: z.preprocess((wire) => wire ?? [], z.array(z.object({ name: text, templateSubTiers: arrayOf(subTier) }))),
});

const optionsIn = (wire: z.infer<typeof template>, systemId: string, poolId: string | undefined) =>
  wire.tiers.flatMap(({ name, templateSubTiers }) =>
    templateSubTiers.flatMap((each) =>
      each.availableSizesInBytes.map((size) => ({
        systemId,
        /** The pool that it would be added to. Undefined for a new one. */
        pool: poolId === undefined ? undefined : { id: poolId, label: wire.label },
        tier: name,
        size,
        disk: { type: each.diskType, speed: each.speed, capacity: each.capacity },
        level: each.raidLevel,
        layout: each.raidLayout,
        suggested: {
          warningThreshold: wire.utilizationThreshold1,
          criticalThreshold: wire.utilizationThreshold2,
          subscriptionLimit: wire.subscriptionLimit,
        },
      })),
    ),
  );
/** One size that HID's template can make from the free parity groups of one kind. */
export type PoolOption = ReturnType<typeof optionsIn>[number];

const pathOf = (systemId: string, poolId?: string): string =>
  poolId === undefined
    ? path`/storage-systems/${systemId}/templates/pool`
    : path`/storage-systems/${systemId}/templates/pool/${poolId}`;

export const poolTemplateApi = {
  options: (systemId: string, poolId?: string) =>
    one(
      pathOf(systemId, poolId),
      [],
      template.transform((wire): Rows<PoolOption> => ({ rows: optionsIn(wire, systemId, poolId), unreadable: [] })),
    ),
  /** Creates a pool or, given an id, expands that one. */
  apply: (pool: PoolPolicy & { systemId: string; id?: string; type: string }, options: PoolOption[]) =>
    post(pathOf(pool.systemId, pool.id), {
      ...policyFields(pool),
      htiPool: pool.type === 'HTI',
      // The guide takes either a tier's name or its disks. A tier can hold several kinds, so only the disks are exact.
      poolTemplateSubTiers: options.map(({ tier, size, disk, level, layout }) => ({
        sizeToUseInBytes: String(size),
        ...(disk.type && disk.capacity !== undefined && level && layout
          ? {
              diskType: disk.type,
              speed: disk.speed ?? 0,
              capacity: { bytes: disk.capacity },
              raidLevel: raidLevelToSend(level),
              raidLayout: layout,
            }
          : { name: tier }),
      })),
    }),
};
