import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../endpoint.ts';
import {
  arrayOfValidItems,
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../reply-values.ts';

const limit = z
  .object({ unlimited: undefinedIfInvalid(hidBooleanSchema), value: undefinedIfInvalid(hidNumberSchema) })
  .transform(({ unlimited, value }) => (unlimited ? undefined : value));

export const subscriptionLimitSchema = undefinedIfInvalid(z.union([limit, hidNumberSchema]));

const pool = z
  .object({
    storagePoolId: hidIdSchema,
    label: hidTextSchema,
    type: hidEnumSchemaFor('HDP', 'HDT', 'HTI'),
    status: hidEnumSchemaFor('Normal', 'Blocked', 'Shrinking', 'Suspended', 'Over threshold', 'Full', 'Failed'),
    tiers: arrayOfValidItems(z.union([z.string(), z.object({ tier: hidTextSchema }).transform((wire) => wire.tier)])),
    capacityInBytes: hidBytesSchema,
    usedCapacityInBytes: hidBytesSchema,
    availableCapacityInBytes: undefinedIfInvalid(hidBytesSchema),
    usedSubscribedCapacityInBytes: undefinedIfInvalid(hidBytesSchema),
    usedSubscription: undefinedIfInvalid(hidNumberSchema),
    subscriptionLimit: subscriptionLimitSchema,
    utilizationThreshold1: undefinedIfInvalid(hidNumberSchema),
    utilizationThreshold2: undefinedIfInvalid(hidNumberSchema),
    parityGroupIds: arrayOfValidItems(hidIdSchema),
    parityGroups: arrayOfValidItems(z.object({ id: hidIdSchema })),
    ddmEnabled: undefinedIfInvalid(hidBooleanSchema),
    activeFlashEnabled: undefinedIfInvalid(hidBooleanSchema),
    suspendSnapshot: undefinedIfInvalid(hidBooleanSchema),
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
    ...(wire.activeFlashEnabled && { activeFlash: true }),
    ...(wire.suspendSnapshot !== undefined && { suspendsSnapshots: wire.suspendSnapshot }),
  }));
export type Pool = z.infer<typeof pool> & { systemId: string };

const poolOn = (systemId: string) => pool.transform((found): Pool => Object.assign(found, { systemId }));

const summaryFields = z.object({
  poolType: hidTextSchema,
  poolCount: hidNumberSchema,
  totalCapacity: undefinedIfInvalid(hidBytesSchema),
  usedCapacity: undefinedIfInvalid(hidBytesSchema),
  availableCapacity: undefinedIfInvalid(hidBytesSchema),
  usedSubscribedCapacity: undefinedIfInvalid(hidBytesSchema),
  subscribedCapacity: undefinedIfInvalid(hidBytesSchema),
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

export type PoolLabelAndLimits = Pick<Pool, 'label' | 'warningThreshold' | 'criticalThreshold' | 'subscriptionLimit'>;

/** HID resets any of these that an update leaves out, so every write carries them all. */
export const poolLabelAndLimitsRequestBody = (policy: PoolLabelAndLimits) => ({
  label: policy.label || undefined,
  utilizationThreshold1: policy.warningThreshold,
  utilizationThreshold2: policy.criticalThreshold,
  subscriptionLimit: { unlimited: policy.subscriptionLimit === undefined, value: policy.subscriptionLimit ?? null },
});

type Named = Pick<Pool, 'systemId' | 'id'>;

const pathOf = ({ systemId, id }: Named): string => apiPath`/storage-systems/${systemId}/storage-pools/${id}`;

export const poolApi = {
  list: (systemId: string) =>
    defineListRead(apiPath`/storage-systems/${systemId}/storage-pools`, 'storagePools', poolOn(systemId)),
  get: (systemId: string, id: string) => defineRecordRead(pathOf({ systemId, id }), 'storagePools', poolOn(systemId)),
  summary: (systemId: string) =>
    defineListRead(apiPath`/storage-systems/${systemId}/storage-pools/summary`, 'summariesByType', summaryOn(systemId)),
  create: (pool: PoolLabelAndLimits & Pick<Pool, 'systemId' | 'type'>, parityGroupIds: string[]) =>
    postCall(apiPath`/storage-systems/${pool.systemId}/storage-pools`, {
      ...poolLabelAndLimitsRequestBody(pool),
      type: pool.type,
      parityGroupIds,
    }),
  /** `parityGroupIds` are the ones to add. `poolType` is the pool's own, unless it is to become HDT. */
  update: (pool: PoolLabelAndLimits & Named & Pick<Pool, 'type'>, parityGroupIds: string[], poolType?: 'HDT') =>
    postCall(pathOf(pool), { ...poolLabelAndLimitsRequestBody(pool), poolType: poolType ?? pool.type, parityGroupIds }),
  remove: (pool: Named) => deleteCall(pathOf(pool)),
};

export const percentOfPoolCapacity = (pool: Pool, bytes: number): number =>
  pool.capacity > 0 ? (100 * bytes) / pool.capacity : 0;

/** HTI pools hold snapshots. */
export const poolCanHoldVolumes = (pool: Pool): boolean => pool.type !== 'HTI';
