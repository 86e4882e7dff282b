import { clusterApi, type FileCluster } from '../../hid/api/file-storage/clusters.ts';
import { type Drive, driveApi } from '../../hid/api/file-storage/drives.ts';
import { type Evs, evsApi } from '../../hid/api/file-storage/evs.ts';
import { exportApi, type NfsExport } from '../../hid/api/file-storage/exports.ts';
import { type FileSystem, fileSystemApi } from '../../hid/api/file-storage/file-systems.ts';
import { type FilePool, filePoolApi } from '../../hid/api/file-storage/pools.ts';
import { type ShareGrant, shareAccessApi } from '../../hid/api/file-storage/share-access.ts';
import { type SmbShare, shareApi } from '../../hid/api/file-storage/shares.ts';
import { formatSize } from '../../text/sizes.ts';
import type { ResourceKind } from './kind.ts';
import { VOLUME_KIND } from './storage.ts';

const sized = (bytes: number | undefined): string => (bytes === undefined ? 'size unknown' : formatSize(bytes));

/** A cluster has no name, so its address serves as one. */
export const CLUSTER_KIND: ResourceKind<FileCluster> = {
  noun: 'cluster',
  list: clusterApi.list,
  get: clusterApi.get,
  ids: (cluster) => [cluster.id],
  name: (cluster) => cluster.address,
  describe: (cluster) => cluster.id,
};

export const EVS_KIND: ResourceKind<Evs> = {
  noun: 'EVS',
  parent: CLUSTER_KIND,
  list: evsApi.list,
  get: evsApi.get,
  ids: (evs) => [evs.clusterId, evs.id],
  name: (evs) => evs.name,
  describe: (evs) => `${evs.networks[0]?.address ?? 'no address'} on ${evs.clusterId}`,
};

export const DRIVE_KIND: ResourceKind<Drive> = {
  noun: 'drive',
  parent: CLUSTER_KIND,
  list: driveApi.list,
  get: driveApi.get,
  ids: (drive) => [drive.clusterId, drive.id],
  name: (drive) => drive.label,
  describe: (drive) => `id ${drive.id}, ${sized(drive.capacity)} on ${drive.clusterId}`,
};

/**
 * The array's volume that a drive seems to be. HID gives no such link: it is inferred from a rack that is named after
 * an array's serial and a label that is an LDEV id, and either may have been renamed.
 */
export function inferVolumeBehindDrive({ rack, label }: Drive): { systemId: string; id: string } | undefined {
  const systemId = /(?<!\d)\d{5,6}(?!\d)/.exec(rack)?.[0];
  const id = VOLUME_KIND.idIn?.(label);
  return systemId === undefined || id === undefined ? undefined : { systemId, id };
}

export const FILE_POOL_KIND: ResourceKind<FilePool> = {
  noun: 'file pool',
  flag: 'pool',
  parent: CLUSTER_KIND,
  list: filePoolApi.list,
  get: filePoolApi.get,
  ids: (pool) => [pool.clusterId, pool.id],
  name: (pool) => pool.label,
  describe: (pool) => `${sized(pool.capacity)} on ${pool.clusterId}`,
};

export const FILE_SYSTEM_KIND: ResourceKind<FileSystem> = {
  noun: 'file system',
  flag: 'filesystem',
  parent: CLUSTER_KIND,
  list: fileSystemApi.list,
  get: fileSystemApi.get,
  ids: (fileSystem) => [fileSystem.clusterId, fileSystem.id],
  name: (fileSystem) => fileSystem.label,
  describe: ({ capacity, evsName, clusterId }) => `${sized(capacity)} on ${evsName || 'no EVS'}, ${clusterId}`,
};

export const SHARE_KIND: ResourceKind<SmbShare> = {
  noun: 'share',
  parent: EVS_KIND,
  list: shareApi.list,
  get: shareApi.get,
  ids: (share) => [share.clusterId, share.evsId, share.id],
  name: (share) => share.name,
  describe: (share) => `${share.path} on EVS ${share.evsId}, ${share.clusterId}`,
};

export const EXPORT_KIND: ResourceKind<NfsExport> = {
  noun: 'export',
  parent: EVS_KIND,
  list: exportApi.list,
  get: exportApi.get,
  ids: (each) => [each.clusterId, each.evsId, each.id],
  name: (each) => each.name,
  describe: (each) => `${each.path} on EVS ${each.evsId}, ${each.clusterId}`,
};

export const SHARE_GRANT_KIND: ResourceKind<ShareGrant> = {
  noun: 'account',
  parent: SHARE_KIND,
  list: shareAccessApi.list,
  ids: (grant) => [grant.clusterId, grant.evsId, grant.shareId, grant.name],
  name: (grant) => grant.name,
  describe: (grant) => `on share ${grant.shareId}`,
};
