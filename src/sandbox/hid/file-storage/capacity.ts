import type { Cluster, FilePool } from './model.ts';

const total = (items: { capacity: number }[]): number => items.reduce((sum, { capacity }) => sum + capacity, 0);

export const drivesOfFilePool = (cluster: Cluster, pool: FilePool) =>
  cluster.drives.filter(({ poolId }) => poolId === pool.id);

export const fileSystemsOfFilePool = (cluster: Cluster, pool: FilePool) =>
  cluster.fileSystems.filter(({ poolId }) => poolId === pool.id);

export const isFilePoolAccessAllowed = (cluster: Cluster, pool: FilePool): boolean =>
  drivesOfFilePool(cluster, pool).every(({ allowed }) => allowed);

/** A file system takes its whole size from the pool, however little it holds. */
export function filePoolUsage(cluster: Cluster, pool: FilePool) {
  const capacity = total(drivesOfFilePool(cluster, pool));
  const used = total(fileSystemsOfFilePool(cluster, pool));
  return { capacity, used, free: capacity - used };
}
