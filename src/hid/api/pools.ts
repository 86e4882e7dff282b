import { z } from 'zod';
import { compiledSchema } from '../../runtime/compiled-schema.ts';
import { apiPath, deleteCall, listRead, postCall, recordRead } from '../endpoint.ts';
import { bytes, enumValue, flag, id, lenientArray, lenientOptional, number, text } from '../reply-values.ts';
import { isReserved } from './reserved.ts';

const limit = z
  .object({ unlimited: lenientOptional(flag), value: lenientOptional(number) })
  .transform(({ unlimited, value }) => (unlimited ? undefined : value));

export const subscriptionLimit = lenientOptional(z.union([limit, number]));

const pool = compiledSchema(
  z
    .object({
      storagePoolId: id,
      label: text,
      type: enumValue('HDP', 'HDT', 'HTI'),
      status: enumValue('Normal', 'Blocked', 'Shrinking', 'Suspended', 'Over threshold'),
      tiers: lenientArray(z.union([z.string(), z.object({ tier: text }).transform((wire) => wire.tier)])),
      capacityInBytes: bytes,
      usedCapacityInBytes: bytes,
      availableCapacityInBytes: lenientOptional(bytes),
      usedSubscribedCapacityInBytes: lenientOptional(bytes),
      usedSubscription: lenientOptional(number),
      subscriptionLimit,
      utilizationThreshold1: lenientOptional(number),
      utilizationThreshold2: lenientOptional(number),
      parityGroupIds: lenientArray(id),
      parityGroups: lenientArray(z.object({ id })),
      ddmEnabled: lenientOptional(flag),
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
      parityGroupIds: wire.parityGroupIds.length > 0 ? wire.parityGroupIds : wire.parityGroups.map((group) => group.id),
      /** Its volumes each stand for a volume of another array. */
      ...(wire.ddmEnabled && { mapsExternalVolumes: true }),
    })),
);
export type Pool = z.infer<typeof pool> & { systemId: string };

const poolOn = (systemId: string) => pool.transform((found): Pool => Object.assign(found, { systemId }));

const summaryFields = z.object({
  poolType: text,
  poolCount: number,
  totalCapacity: lenientOptional(bytes),
  usedCapacity: lenientOptional(bytes),
  availableCapacity: lenientOptional(bytes),
  usedSubscribedCapacity: lenientOptional(bytes),
  subscribedCapacity: lenientOptional(bytes),
});

const summaryOn = (systemId: string) =>
  summaryFields.transform((wire) => ({
    systemId,
    type: wire.poolType,
    pools: wire.poolCount,
    capacity: wire.totalCapacity,
    used: wire.usedCapacity,
    free: wire.availableCapacity,
    subscribed: wire.usedSubscribedCapacity ?? wire.subscribedCapacity,
  }));
export type PoolSummary = z.infer<ReturnType<typeof summaryOn>>;

export type PoolPolicy = Pick<Pool, 'label' | 'warningThreshold' | 'criticalThreshold' | 'subscriptionLimit'>;

/** HID resets any of these that an update leaves out, so every write carries them all. */
export const policyFields = (policy: PoolPolicy) => ({
  label: policy.label || undefined,
  utilizationThreshold1: policy.warningThreshold,
  utilizationThreshold2: policy.criticalThreshold,
  subscriptionLimit: { unlimited: policy.subscriptionLimit === undefined, value: policy.subscriptionLimit ?? null },
});

type Named = Pick<Pool, 'systemId' | 'id'>;

const pathOf = ({ systemId, id }: Named): string => apiPath`/storage-systems/${systemId}/storage-pools/${id}`;

export const poolApi = {
  list: (systemId: string) =>
    listRead(apiPath`/storage-systems/${systemId}/storage-pools`, 'storagePools', poolOn(systemId)),
  get: (systemId: string, id: string) => recordRead(pathOf({ systemId, id }), 'storagePools', poolOn(systemId)),
  summary: (systemId: string) =>
    listRead(apiPath`/storage-systems/${systemId}/storage-pools/summary`, 'summariesByType', summaryOn(systemId)),
  create: (pool: PoolPolicy & Pick<Pool, 'systemId' | 'type'>, parityGroupIds: string[]) =>
    postCall(apiPath`/storage-systems/${pool.systemId}/storage-pools`, {
      ...policyFields(pool),
      type: pool.type,
      parityGroupIds,
    }),
  /** `parityGroupIds` are the ones to add. `poolType` is the pool's own, unless it is to become HDT. */
  update: (pool: PoolPolicy & Named & Pick<Pool, 'type'>, parityGroupIds: string[], poolType?: 'HDT') =>
    postCall(pathOf(pool), { ...policyFields(pool), poolType: poolType ?? pool.type, parityGroupIds }),
  remove: (pool: Named) => deleteCall(pathOf(pool)),
};

export const percentOfPool = (pool: Pool, bytes: number): number =>
  pool.capacity > 0 ? (100 * bytes) / pool.capacity : 0;

/** HTI pools hold snapshots. */
export const holdsVolumes = (pool: Pool): boolean => pool.type !== 'HTI';

/** Why no new volume may go in the pool, if none may. */
export function whyClosedToVolumes(pool: Pool): string | undefined {
  if (!holdsVolumes(pool)) return 'holds snapshots, not volumes';
  if (isReserved(pool.label)) return "is reserved for HID's own use";
  return pool.mapsExternalVolumes ? 'only maps the volumes of an external array' : undefined;
}
