import { filePoolUsage, isFilePoolAccessAllowed } from './capacity.ts';
import type { Cluster, Drive, Evs, FilePool, FileSystem, NfsExport, ShareAccessEntry, SmbShare } from './model.ts';

const STATUSES: Record<FileSystem['state'], string> = {
  unformatted: 'Not Formatted',
  unmounted: 'Not Mounted',
  mounted: 'Mounted',
};

const links = (cluster: Cluster, path: string) => ({ self: `/v1/file/clusters/${cluster.id}/${path}` });

const fullness = (capacity: number, used: number) => ({
  capacityInBytes: capacity,
  usedBytes: used,
  freeBytes: capacity - used,
  percentUsed: Math.round((used * 100) / capacity),
});

export const clusterBody = ({ id, address }: Cluster) => ({ clusterId: id, ipAddress: address });

export const evsBody = (cluster: Cluster, evs: Evs) => ({
  links: links(cluster, `evs/${evs.id}`),
  id: evs.id,
  uuid: evs.uuid,
  name: evs.name,
  enabled: evs.enabled,
  preferredClusterNodeId: evs.nodeId,
  evsNetworkConfigurations: [{ ipAddress: evs.address, subnetMask: evs.subnetMask, port: evs.port }],
  type: 'File Services',
  status: evs.enabled ? 'Online' : 'Disabled',
});

export const driveBody = (cluster: Cluster, drive: Drive) => ({
  links: links(cluster, `system-drives/${drive.id}`),
  deviceId: drive.id,
  capacity: String(drive.capacity),
  status: drive.status,
  accessAllowed: drive.allowed,
  poolId: drive.poolId ?? '',
  label: drive.label,
  rackName: drive.rack,
});

export function filePoolBody(cluster: Cluster, pool: FilePool) {
  const { capacity, used } = filePoolUsage(cluster, pool);
  return {
    links: links(cluster, `pools/${pool.id}`),
    // A bare number here, although drives and file systems give the same id as text.
    id: BigInt(pool.id),
    label: pool.label,
    ...fullness(capacity, used),
    status: isFilePoolAccessAllowed(cluster, pool) ? 'Healthy' : 'Access Denied',
    chunkSizeInBytes: pool.chunkSize,
    type: 'Untiered',
    autoExpansionEnabled: true,
  };
}

export const fileSystemBody = (cluster: Cluster, fileSystem: FileSystem) => ({
  links: links(cluster, `file-systems/${fileSystem.id}`),
  id: fileSystem.id,
  label: fileSystem.label,
  enterpriseVirtualServerId: String(fileSystem.evsId),
  enterpriseVirtualServerLabel: cluster.evs.find(({ id }) => id === fileSystem.evsId)?.name,
  storagePoolId: fileSystem.poolId,
  status: STATUSES[fileSystem.state],
  capacity: {
    ...fullness(fileSystem.capacity, fileSystem.used),
    liveFileSystemSizeInBytes: fileSystem.used,
    snapshotSizeInBytes: 0,
    expansionLimitInBytes: fileSystem.capacity,
    expansionLimited: true,
  },
  configuration: {
    blockSizeInKiloBytes: fileSystem.blockSizeKiB,
    wfsVersion: 'WFS-2',
    // The missing letter is HID's.
    transferAccesPointsDuringObjectReplication: true,
    readCache: false,
    deduplicationSupported: true,
    deduplicationEnabled: false,
    thinProvisioningEnabled: false,
    sysLockEnabled: false,
    objectReplicationTarget: false,
  },
});

export const shareBody = (cluster: Cluster, { name, evsId, access: _, ...settings }: SmbShare) => ({
  links: links(cluster, `evs/${evsId}/shares/${settings.id}`),
  label: name,
  ...settings,
  message: null,
});

export const exportBody = (cluster: Cluster, { evsId, fileSystemPath, ...settings }: NfsExport) => ({
  links: links(cluster, `evs/${evsId}/exports/${settings.id}`),
  path: fileSystemPath,
  ...settings,
  message: null,
});

export const accessEntryBody = (cluster: Cluster, share: SmbShare, entry: ShareAccessEntry) => ({
  links: links(cluster, `evs/${share.evsId}/shares/${share.id}/auth`),
  ...entry,
});
