import { itemsOnSystem, type Pool, type StorageEstate, type StorageSystem, type Volume } from './estate.ts';
import { type ParityGroup, parityGroupCapacity } from './hardware-specs.ts';
import { parityGroupsOfPool } from './parity-groups.ts';
import { tierOfDiskSpec } from './tiers.ts';

export type CapacityUsage = { capacity: number; used: number; subscribed: number };
export type SystemUsage = CapacityUsage & { unpooled: number };

const sum = <Item>(items: Item[], amount: (item: Item) => number): number =>
  items.reduce((total, item) => total + amount(item), 0);

export const totalParityGroupCapacity = (groups: ParityGroup[]): number => sum(groups, parityGroupCapacity);

export const volumesInPool = (estate: StorageEstate, pool: Pool): Volume[] =>
  estate.volumes.filter((volume) => volume.poolId === pool.id && volume.systemId === pool.systemId);

export function poolUsage(estate: StorageEstate, pool: Pool): CapacityUsage {
  const usage = {
    capacity: totalParityGroupCapacity(parityGroupsOfPool(estate, pool)),
    used: pool.snapshotBytes,
    subscribed: 0,
  };
  for (const volume of estate.volumes) {
    if (volume.poolId !== pool.id || volume.systemId !== pool.systemId) continue;
    usage.used += volume.used;
    usage.subscribed += volume.size;
  }
  return usage;
}

/** The pool's capacity in each tier that it has disks of, fastest first. */
export function poolCapacityByTier(estate: StorageEstate, pool: Pool) {
  const groups = parityGroupsOfPool(estate, pool);
  return estate.tiers
    .map((tier) => ({
      tier,
      capacity: totalParityGroupCapacity(groups.filter(({ spec }) => tierOfDiskSpec(estate, spec) === tier)),
    }))
    .filter(({ capacity }) => capacity > 0);
}

export function totalPoolUsage(estate: StorageEstate, pools: Pool[]): CapacityUsage {
  const usages = pools.map((pool) => poolUsage(estate, pool));
  return {
    capacity: sum(usages, (usage) => usage.capacity),
    used: sum(usages, (usage) => usage.used),
    subscribed: sum(usages, (usage) => usage.subscribed),
  };
}

export function systemUsage(estate: StorageEstate, systems: StorageSystem[]): SystemUsage {
  const pools = systems.flatMap((system) => itemsOnSystem(estate.pools, system.id));
  const groups = systems.flatMap((system) => itemsOnSystem(estate.parityGroups, system.id));
  const usage = totalPoolUsage(estate, pools);
  return { ...usage, unpooled: totalParityGroupCapacity(groups) - usage.capacity };
}

export const percentUsed = ({ used, capacity }: CapacityUsage): number => (used * 100) / capacity;

/** Moves every volume the same fraction of the way to full, or to empty, until the pool is `percent` used. */
export function setPoolPercentUsed(estate: StorageEstate, pool: Pool, percent: number): void {
  const { capacity, subscribed } = poolUsage(estate, pool);
  if (!(percent >= 0 && percent <= 100)) throw new Error(`A pool cannot be ${percent}% full.`);
  const target = Math.floor((capacity * percent) / 100);
  if (pool.type === 'HTI') {
    pool.snapshotBytes = target;
    return;
  }
  if (target > subscribed) throw new Error(`The volumes in ${pool.label} are too small to fill it to ${percent}%.`);

  const volumes = volumesInPool(estate, pool);
  let change = target - sum(volumes, (volume) => volume.used);
  const direction = Math.sign(change);
  const slackOf = (volume: Volume) => (direction > 0 ? volume.size - volume.used : volume.used);
  let slack = sum(volumes, slackOf);
  for (const volume of volumes) {
    const own = slackOf(volume);
    if (own === 0) continue;
    // Each share is taken from what is left, so rounding errors do not pile up.
    const share = direction * Math.min(own, Math.round(Math.abs(change) * (own / slack)));
    volume.used += share;
    change -= share;
    slack -= own;
  }
}
