import { volumesInPool } from './capacity.ts';
import {
  isSameName,
  itemsOnSystem,
  lowestFreeNumber,
  OperationRefused,
  type Pool,
  requireStillExists,
  type StorageEstate,
} from './estate.ts';
import type { ParityGroup } from './hardware-specs.ts';
import { parityGroupsOfPool, requireParityGroupUnused } from './parity-groups.ts';
import { tierOfDiskSpec } from './tiers.ts';

export type PoolSettings = Pick<
  Pool,
  'label' | 'type' | 'thresholds' | 'subscriptionLimit' | 'activeFlashEnabled' | 'suspendSnapshot'
>;

export const POOL_DEFAULTS: Pick<Pool, 'thresholds' | 'subscriptionLimit'> = {
  thresholds: [70, 80],
  subscriptionLimit: 100,
};

export const spansSeveralTiers = (estate: StorageEstate, groups: ParityGroup[]): boolean =>
  new Set(groups.map(({ spec }) => tierOfDiskSpec(estate, spec))).size > 1;

/** Checks everything before it changes anything, so a refusal leaves the pool as it was. */
function configure(estate: StorageEstate, pool: Pool, settings: PoolSettings, added: ParityGroup[]): void {
  const { label, type, thresholds } = settings;
  if (itemsOnSystem(estate.pools, pool.systemId).some((other) => other !== pool && isSameName(other.label, label))) {
    throw new OperationRefused(`Storage system ${pool.systemId} already has a pool named ${label}.`);
  }
  if (thresholds[1] <= thresholds[0]) {
    throw new OperationRefused(`The second threshold (${thresholds[1]}%) must be above the first (${thresholds[0]}%).`);
  }
  for (const group of added) {
    requireParityGroupUnused(estate, group);
    if (!group.initialized) throw new OperationRefused(`Parity group ${group.id} is not initialized.`);
  }
  if (type !== 'HDT' && spansSeveralTiers(estate, [...parityGroupsOfPool(estate, pool), ...added])) {
    throw new OperationRefused(`Pool ${label} is an ${type} pool, which cannot mix tiers.`);
  }
  Object.assign(pool, settings);
  pool.parityGroupIds = [...pool.parityGroupIds, ...added.map(({ id }) => id)];
}

export function createPool(
  estate: StorageEstate,
  systemId: string,
  settings: PoolSettings,
  groups: ParityGroup[],
): Pool {
  const id = lowestFreeNumber(itemsOnSystem(estate.pools, systemId).map((pool) => pool.id));
  const pool: Pool = { ...settings, systemId, id, parityGroupIds: [], snapshotBytes: 0 };
  configure(estate, pool, settings, groups);
  estate.pools.push(pool);
  return pool;
}

/** A pool never gives a parity group back, so `groups` are only the ones to add. */
export function updatePool(estate: StorageEstate, pool: Pool, settings: PoolSettings, groups: ParityGroup[]): void {
  requireStillExists(estate.pools, pool, `Pool ${pool.label}`);
  if (settings.type !== pool.type && !(pool.type === 'HDP' && settings.type === 'HDT')) {
    throw new OperationRefused(`Pool ${pool.label} cannot change from ${pool.type} to ${settings.type}.`);
  }
  configure(estate, pool, settings, groups);
}

export function deletePool(estate: StorageEstate, pool: Pool): void {
  requireStillExists(estate.pools, pool, `Pool ${pool.label}`);
  if (volumesInPool(estate, pool).length > 0)
    throw new OperationRefused(`Pool ${pool.label} has volumes. Delete them before deleting it.`);
  if (pool.snapshotBytes > 0) throw new OperationRefused(`Pool ${pool.label} holds snapshots.`);
  estate.pools = estate.pools.filter((other) => other !== pool);
}
