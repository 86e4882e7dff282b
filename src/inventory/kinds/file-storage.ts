import { type Cluster, clusterApi } from '../../hid/api/file/clusters.ts';
import { type Drive, driveApi } from '../../hid/api/file/drives.ts';
import { type Evs, evsApi } from '../../hid/api/file/evs.ts';
import { type Export, exportApi } from '../../hid/api/file/exports.ts';
import { type FileSystem, fileSystemApi } from '../../hid/api/file/file-systems.ts';
import { type FilePool, filePoolApi } from '../../hid/api/file/pools.ts';
import { type ShareGrant, shareAccessApi } from '../../hid/api/file/share-access.ts';
import { type Share, shareApi } from '../../hid/api/file/shares.ts';
import { formatSize } from '../../text/sizes.ts';
import type { ResourceKind } from './kind.ts';
import { VOLUME } from './storage.ts';

const sized = (bytes: number | undefined): string => (bytes === undefined ? 'size unknown' : formatSize(bytes));

/** A cluster has no name, so its address serves as one. */
export const CLUSTER: ResourceKind<Cluster> = {
  noun: 'cluster',
  list: clusterApi.list,
  get: clusterApi.get,
  ids: (cluster) => [cluster.id],
  name: (cluster) => cluster.address,
  describe: (cluster) => cluster.id,
};

export const EVS: ResourceKind<Evs> = {
  noun: 'EVS',
  parent: CLUSTER,
  list: evsApi.list,
  get: evsApi.get,
  ids: (evs) => [evs.clusterId, evs.id],
  name: (evs) => evs.name,
  describe: (evs) => `${evs.networks[0]?.address ?? 'no address'} on ${evs.clusterId}`,
};

export const DRIVE: ResourceKind<Drive> = {
  noun: 'drive',
  parent: CLUSTER,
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
export function volumeBehindDrive({ rack, label }: Drive): { systemId: string; id: string } | undefined {
  const systemId = /(?<!\d)\d{5,6}(?!\d)/.exec(rack)?.[0];
  const id = VOLUME.idIn?.(label);
  return systemId === undefined || id === undefined ? undefined : { systemId, id };
}

export const FILE_POOL: ResourceKind<FilePool> = {
  noun: 'file pool',
  flag: 'pool',
  parent: CLUSTER,
  list: filePoolApi.list,
  get: filePoolApi.get,
  ids: (pool) => [pool.clusterId, pool.id],
  name: (pool) => pool.label,
  describe: (pool) => `${sized(pool.capacity)} on ${pool.clusterId}`,
};

export const FILE_SYSTEM: ResourceKind<FileSystem> = {
  noun: 'file system',
  flag: 'filesystem',
  parent: CLUSTER,
  list: fileSystemApi.list,
  get: fileSystemApi.get,
  ids: (fileSystem) => [fileSystem.clusterId, fileSystem.id],
  name: (fileSystem) => fileSystem.label,
  describe: ({ capacity, evsName, clusterId }) => `${sized(capacity)} on ${evsName || 'no EVS'}, ${clusterId}`,
};

export const SHARE: ResourceKind<Share> = {
  noun: 'share',
  parent: EVS,
  list: shareApi.list,
  get: shareApi.get,
  ids: (share) => [share.clusterId, share.evsId, share.id],
  name: (share) => share.name,
  describe: (share) => `${share.path} on EVS ${share.evsId}, ${share.clusterId}`,
};

export const EXPORT: ResourceKind<Export> = {
  noun: 'export',
  parent: EVS,
  list: exportApi.list,
  get: exportApi.get,
  ids: (each) => [each.clusterId, each.evsId, each.id],
  name: (each) => each.name,
  describe: (each) => `${each.path} on EVS ${each.evsId}, ${each.clusterId}`,
};

export const SHARE_GRANT: ResourceKind<ShareGrant> = {
  noun: 'account',
  parent: SHARE,
  list: shareAccessApi.list,
  ids: (grant) => [grant.clusterId, grant.evsId, grant.shareId, grant.name],
  name: (grant) => grant.name,
  describe: (grant) => `on share ${grant.shareId}`,
};
