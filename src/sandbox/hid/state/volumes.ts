import { percentUsed, poolCapacityByTier, poolUsage } from './capacity.ts';
import {
  GiB,
  itemsOnSystem,
  lowestFreeNumber,
  OperationRefused,
  type Pool,
  requireStillExists,
  type StorageEstate,
  type Volume,
  type VolumeAttachment,
} from './estate.ts';

export const describeVolume = ({ id, label }: Volume): string => (label ? `${id} (${label})` : `${id}`);

export const attachmentsOfVolume = (estate: StorageEstate, volume: Volume): VolumeAttachment[] =>
  estate.attachments.filter(({ systemId, volumeId }) => volumeId === volume.id && systemId === volume.systemId);

/** A job looks its volume up when its turn comes, and by then the volume may be gone. */
export function requireVolumeStillExists(estate: StorageEstate, { systemId, id }: Volume): Volume {
  const volume = itemsOnSystem(estate.volumes, systemId).find((candidate) => candidate.id === id);
  if (!volume) throw new OperationRefused(`Volume ${id} no longer exists on storage system ${systemId}.`);
  return volume;
}

export function requirePoolOfVolume(estate: StorageEstate, volume: Volume): Pool {
  const pool = estate.pools.find(({ id, systemId }) => id === volume.poolId && systemId === volume.systemId);
  if (!pool) throw new Error(`Volume ${describeVolume(volume)} is in pool ${volume.poolId}, which does not exist.`);
  return pool;
}

/** `poolType` is HDP, HDT or a tier's name. A tier's name means a pool made of that tier alone. */
const isPoolOfTypeOrTier = (estate: StorageEstate, pool: Pool, poolType: string): boolean =>
  pool.type === poolType || poolCapacityByTier(estate, pool).every(({ tier }) => tier.name === poolType);

export function requireLeastUsedPool(estate: StorageEstate, systemId: string, poolType: string | undefined): Pool {
  const fits = (pool: Pool) => poolType === undefined || isPoolOfTypeOrTier(estate, pool, poolType);
  const [pool] = itemsOnSystem(estate.pools, systemId)
    .filter((candidate) => candidate.type !== 'HTI' && fits(candidate))
    .sort((a, b) => percentUsed(poolUsage(estate, a)) - percentUsed(poolUsage(estate, b)));
  if (!pool) throw new OperationRefused(`Storage system ${systemId} has no ${poolType ?? 'usable'} pool.`);
  return pool;
}

function checkSubscription(estate: StorageEstate, pool: Pool, extra: number): void {
  if (pool.subscriptionLimit === null) return;
  const { capacity, subscribed } = poolUsage(estate, pool);
  const room = Math.max(0, (capacity * pool.subscriptionLimit) / 100 - subscribed);
  if (extra <= room) return;
  throw new OperationRefused(
    `Pool ${pool.label} would pass its subscription limit of ${pool.subscriptionLimit}%: ` +
      `${Math.ceil(extra / GiB)} GB requested, ${Math.floor(room / GiB)} GB left.`,
  );
}

export function addVolumeToEstate(estate: StorageEstate, pool: Pool, label: string, size: number): Volume {
  const id = lowestFreeNumber(itemsOnSystem(estate.volumes, pool.systemId).map((volume) => volume.id));
  const volume = { systemId: pool.systemId, id, poolId: pool.id, label, size, used: 0 };
  estate.volumes.push(volume);
  return volume;
}

export function createVolume(estate: StorageEstate, pool: Pool, label: string, size: number): Volume {
  requireStillExists(estate.pools, pool, `Pool ${pool.label}`);
  if (pool.type === 'HTI') throw new OperationRefused(`Pool ${pool.label} is an HTI pool, which holds only snapshots.`);
  if (pool.fault) throw new OperationRefused(`The status of pool ${pool.label} is ${pool.fault}.`);
  checkSubscription(estate, pool, size);
  return addVolumeToEstate(estate, pool, label, size);
}

export function expandVolume(estate: StorageEstate, volume: Volume, size: number): void {
  if (size <= volume.size) {
    throw new OperationRefused(
      `The new capacity of volume ${describeVolume(volume)} must be larger than ${volume.size} bytes.`,
    );
  }
  checkSubscription(estate, requirePoolOfVolume(estate, volume), size - volume.size);
  volume.size = size;
}

export function deleteVolume(estate: StorageEstate, volume: Volume): void {
  if (attachmentsOfVolume(estate, volume).length > 0) {
    throw new OperationRefused(
      `Volume ${describeVolume(volume)} is attached to a server. Detach it before deleting it.`,
    );
  }
  if (volume.foreignHost)
    throw new OperationRefused(`Volume ${describeVolume(volume)} has LUN paths. Remove them before deleting it.`);
  estate.volumes = estate.volumes.filter((other) => other !== volume);
}
