import { percentUsed, poolUsage, tierShares } from './capacity.ts';
import {
  type Attachment,
  checkExists,
  type Estate,
  GiB,
  itemsOnSystem,
  lowestFree,
  OperationRefused,
  type Pool,
  type Volume,
} from './estate.ts';

export const describeVolume = ({ id, label }: Volume): string => (label ? `${id} (${label})` : `${id}`);

export const attachmentsOf = (estate: Estate, volume: Volume): Attachment[] =>
  estate.attachments.filter(({ systemId, volumeId }) => volumeId === volume.id && systemId === volume.systemId);

/** A job looks its volume up when its turn comes, and by then the volume may be gone. */
export function currentVolume(estate: Estate, { systemId, id }: Volume): Volume {
  const volume = itemsOnSystem(estate.volumes, systemId).find((candidate) => candidate.id === id);
  if (!volume) throw new OperationRefused(`Volume ${id} no longer exists on storage system ${systemId}.`);
  return volume;
}

export function poolOf(estate: Estate, volume: Volume): Pool {
  const pool = estate.pools.find(({ id, systemId }) => id === volume.poolId && systemId === volume.systemId);
  if (!pool) throw new Error(`Volume ${describeVolume(volume)} is in pool ${volume.poolId}, which does not exist.`);
  return pool;
}

/** `poolType` is HDP, HDT or a tier's name. A tier's name means a pool made of that tier alone. */
export const isOfType = (estate: Estate, pool: Pool, poolType: string): boolean =>
  pool.type === poolType || tierShares(estate, pool).every(({ tier }) => tier.name === poolType);

export function leastUsedPool(estate: Estate, systemId: string, poolType: string | undefined): Pool {
  const fits = (pool: Pool) => poolType === undefined || isOfType(estate, pool, poolType);
  const [pool] = itemsOnSystem(estate.pools, systemId)
    .filter((candidate) => candidate.type !== 'HTI' && fits(candidate))
    .sort((a, b) => percentUsed(poolUsage(estate, a)) - percentUsed(poolUsage(estate, b)));
  if (!pool) throw new OperationRefused(`Storage system ${systemId} has no ${poolType ?? 'usable'} pool.`);
  return pool;
}

function checkSubscription(estate: Estate, pool: Pool, extra: number): void {
  if (pool.subscriptionLimit === null) return;
  const { capacity, subscribed } = poolUsage(estate, pool);
  const room = Math.max(0, (capacity * pool.subscriptionLimit) / 100 - subscribed);
  if (extra <= room) return;
  throw new OperationRefused(
    `Pool ${pool.label} would pass its subscription limit of ${pool.subscriptionLimit}%: ` +
      `${Math.ceil(extra / GiB)} GB requested, ${Math.floor(room / GiB)} GB left.`,
  );
}

export function recordVolume(estate: Estate, pool: Pool, label: string, size: number): Volume {
  const id = lowestFree(itemsOnSystem(estate.volumes, pool.systemId).map((volume) => volume.id));
  const volume = { systemId: pool.systemId, id, poolId: pool.id, label, size, used: 0 };
  estate.volumes.push(volume);
  return volume;
}

export function createVolume(estate: Estate, pool: Pool, label: string, size: number): Volume {
  checkExists(estate.pools, pool, `Pool ${pool.label}`);
  if (pool.type === 'HTI') throw new OperationRefused(`Pool ${pool.label} is an HTI pool, which holds only snapshots.`);
  checkSubscription(estate, pool, size);
  return recordVolume(estate, pool, label, size);
}

export function expandVolume(estate: Estate, volume: Volume, size: number): void {
  if (size <= volume.size) {
    throw new OperationRefused(
      `The new capacity of volume ${describeVolume(volume)} must be larger than ${volume.size} bytes.`,
    );
  }
  checkSubscription(estate, poolOf(estate, volume), size - volume.size);
  volume.size = size;
}

export function deleteVolume(estate: Estate, volume: Volume): void {
  if (attachmentsOf(estate, volume).length > 0) {
    throw new OperationRefused(
      `Volume ${describeVolume(volume)} is attached to a server. Detach it before deleting it.`,
    );
  }
  if (volume.foreignHost)
    throw new OperationRefused(`Volume ${describeVolume(volume)} has LUN paths. Remove them before deleting it.`);
  estate.volumes = estate.volumes.filter((other) => other !== volume);
}
