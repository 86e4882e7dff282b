import type { Cluster, FilePool } from './model.ts';

const total = (items: { capacity: number }[]): number => items.reduce((sum, { capacity }) => sum + capacity, 0);

export const drivesOf = (cluster: Cluster, pool: FilePool) => cluster.drives.filter(({ poolId }) => poolId === pool.id);

export const fileSystemsOf = (cluster: Cluster, pool: FilePool) =>
  cluster.fileSystems.filter(({ poolId }) => poolId === pool.id);

export const isAccessAllowed = (cluster: Cluster, pool: FilePool): boolean =>
  drivesOf(cluster, pool).every(({ allowed }) => allowed);

/** A file system takes its whole size from the pool, however little it holds. */
export function usageOf(cluster: Cluster, pool: FilePool) {
  const capacity = total(drivesOf(cluster, pool));
  const used = total(fileSystemsOf(cluster, pool));
  return { capacity, used, free: capacity - used };
}
