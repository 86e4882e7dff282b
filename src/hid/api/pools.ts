import { z } from 'zod';
import { many, one, path } from '../endpoint.ts';
import { arrayOf, bytes, flag, id, maybe, number, text, word } from '../values.ts';

const limit = z
  .object({ unlimited: maybe(flag), value: maybe(number) })
  .transform(({ unlimited, value }) => (unlimited ? undefined : value));

const pool = z
  .object({
    storagePoolId: id,
    label: text,
    type: word('HDP', 'HDT', 'HTI'),
    status: word('Normal', 'Blocked', 'Shrinking', 'Suspended', 'Over threshold'),
    tiers: arrayOf(z.union([z.string(), z.object({ tier: text }).transform((wire) => wire.tier)])),
    capacityInBytes: bytes,
    usedCapacityInBytes: bytes,
    availableCapacityInBytes: maybe(bytes),
    usedSubscribedCapacityInBytes: maybe(bytes),
    usedSubscription: maybe(number),
    subscriptionLimit: maybe(z.union([limit, number])),
    utilizationThreshold1: maybe(number),
    utilizationThreshold2: maybe(number),
    parityGroupIds: arrayOf(id),
  })
  .transform((wire) => ({
    id: wire.storagePoolId,
    label: wire.label,
    type: wire.type,
    status: wire.status,
    tiers: wire.tiers.filter(Boolean),
    capacity: wire.capacityInBytes,
    used: wire.usedCapacityInBytes,
    free: wire.availableCapacityInBytes ?? wire.capacityInBytes - wire.usedCapacityInBytes,
    subscribed: wire.usedSubscribedCapacityInBytes ?? ((wire.usedSubscription ?? 0) / 100) * wire.capacityInBytes,
    /** A percentage of capacity, or undefined for no limit. */
    subscriptionLimit: wire.subscriptionLimit,
    warningThreshold: wire.utilizationThreshold1,
    criticalThreshold: wire.utilizationThreshold2,
    parityGroupIds: wire.parityGroupIds,
  }));
export type Pool = z.infer<typeof pool> & { systemId: string };

const poolOn = (systemId: string) => pool.transform((found): Pool => Object.assign(found, { systemId }));

export const poolApi = {
  list: (systemId: string) => many(path`/storage-systems/${systemId}/storage-pools`, 'storagePools', poolOn(systemId)),
  get: (systemId: string, poolId: string) =>
    one(path`/storage-systems/${systemId}/storage-pools/${poolId}`, 'storagePools', poolOn(systemId)),
};

export const percentOf = (pool: Pool, bytes: number): number => (pool.capacity > 0 ? (100 * bytes) / pool.capacity : 0);

/** HTI pools hold snapshots. */
export const holdsVolumes = (pool: Pool): boolean => pool.type !== 'HTI';
