import { poolCapacityByTier, poolUsage, totalPoolUsage } from '../state/capacity.ts';
import type { Pool, StorageEstate, Tier } from '../state/estate.ts';

export const subscriptionLimitBody = (percent: number | null) => ({ unlimited: percent === null, value: percent });

export function poolBody(estate: StorageEstate, pool: Pool) {
  const { capacity, used, subscribed } = poolUsage(estate, pool);
  const usedSubscription = Math.round((subscribed * 100) / capacity);
  const limit = pool.subscriptionLimit;
  return {
    storagePoolId: pool.id,
    storageSystemId: pool.systemId,
    label: pool.label,
    type: pool.type,
    status: pool.fault ?? 'NORMAL',
    parityGroupIds: pool.parityGroupIds,
    tiers: poolCapacityByTier(estate, pool).map((share) => ({
      tier: share.tier.name,
      capacity: { bytes: share.capacity },
    })),
    utilizationThreshold1: pool.thresholds[0],
    utilizationThreshold2: pool.thresholds[1],
    capacityInBytes: String(capacity),
    usedCapacityInBytes: String(used),
    availableCapacityInBytes: String(capacity - used),
    usedSubscribedCapacityInBytes: String(subscribed),
    usedSubscription,
    subscriptionLimit: subscriptionLimitBody(limit),
    availableSubscription: subscriptionLimitBody(limit === null ? null : Math.max(0, limit - usedSubscription)),
  };
}

export const poolSummaryBodies = (estate: StorageEstate, pools: Pool[]) =>
  [...new Set(pools.map(({ type }) => type))].map((poolType) => {
    const ofType = pools.filter(({ type }) => type === poolType);
    const { capacity, used, subscribed } = totalPoolUsage(estate, ofType);
    return {
      poolType,
      poolCount: ofType.length,
      totalCapacity: String(capacity),
      usedCapacity: String(used),
      availableCapacity: String(capacity - used),
      usedSubscribedCapacity: String(subscribed),
    };
  });

export const tierBody = (tier: Tier) => ({
  id: tier.id,
  tier: tier.name,
  subTiers: tier.disks.map(({ type, speed }) => ({ diskType: type, speed })),
});
