import { z } from 'zod';
import { apiPath, defineListRead, defineRecordRead, deleteCall, postCall } from '../../endpoint.ts';
import {
  hidBooleanSchema,
  hidBytesSchema,
  hidEnumSchemaFor,
  hidIdSchema,
  hidNumberSchema,
  hidTextSchema,
  undefinedIfInvalid,
} from '../../reply-values.ts';

/** The guide's examples and its tables spell these differently: `readCache` in one is `isReadCache` in the other. */
const eitherSpelling = (wire: unknown): unknown =>
  Object.fromEntries(
    Object.entries(wire instanceof Object ? wire : {}).map(([key, value]) => [
      key
        .replace(/^is([A-Z])/, (_, letter: string) => letter.toLowerCase())
        .replace('Kilobytes', 'KiloBytes')
        .replace('AccesPoints', 'AccessPoints'),
      value,
    ]),
  );

const capacity = z.object({
  capacityInBytes: undefinedIfInvalid(hidBytesSchema),
  usedBytes: undefinedIfInvalid(hidBytesSchema),
  freeBytes: undefinedIfInvalid(hidBytesSchema),
  liveFileSystemSizeInBytes: undefinedIfInvalid(hidBytesSchema),
  snapshotSizeInBytes: undefinedIfInvalid(hidBytesSchema),
  expansionLimitInBytes: undefinedIfInvalid(hidBytesSchema),
  expansionLimited: undefinedIfInvalid(hidBooleanSchema),
});

const configuration = z.object({
  blockSizeInKiloBytes: undefinedIfInvalid(hidNumberSchema),
  wfsVersion: hidTextSchema,
  transferAccessPointsDuringObjectReplication: undefinedIfInvalid(hidBooleanSchema),
  readCache: undefinedIfInvalid(hidBooleanSchema),
  deduplicationEnabled: undefinedIfInvalid(hidBooleanSchema),
  thinProvisioningEnabled: undefinedIfInvalid(hidBooleanSchema),
  sysLockEnabled: undefinedIfInvalid(hidBooleanSchema),
  objectReplicationTarget: undefinedIfInvalid(hidBooleanSchema),
});

// The guide lists no statuses. One that is not among these is shown as it came, and nothing is refused because of it.
const SYNONYMS: Record<string, string> = { 'Not mounted': 'Unmounted', 'Not formatted': 'Unformatted' };
const status = hidEnumSchemaFor('Mounted', 'Unmounted', 'Unformatted', ...Object.keys(SYNONYMS)).transform(
  (said) => SYNONYMS[said] ?? said,
);

const fileSystemFields = z.object({
  id: hidIdSchema,
  label: hidTextSchema,
  enterpriseVirtualServerId: undefinedIfInvalid(hidIdSchema),
  enterpriseVirtualServerLabel: hidTextSchema,
  storagePoolId: undefinedIfInvalid(hidIdSchema),
  status,
  capacity: z.preprocess(eitherSpelling, capacity).prefault({}),
  configuration: z.preprocess(eitherSpelling, configuration).prefault({}),
});

const fileSystemOn = (clusterId: string) =>
  fileSystemFields.transform(({ capacity, configuration, ...wire }) => ({
    clusterId,
    id: wire.id,
    label: wire.label,
    evsId: wire.enterpriseVirtualServerId,
    evsName: wire.enterpriseVirtualServerLabel,
    poolId: wire.storagePoolId,
    status: wire.status,
    capacity: capacity.capacityInBytes,
    used: capacity.usedBytes,
    free: capacity.freeBytes,
    live: capacity.liveFileSystemSizeInBytes,
    snapshots: capacity.snapshotSizeInBytes,
    expansionLimit: capacity.expansionLimited === false ? undefined : capacity.expansionLimitInBytes,
    blockKiB: configuration.blockSizeInKiloBytes,
    version: configuration.wfsVersion,
    features: Object.entries({
      deduplication: configuration.deduplicationEnabled,
      'thin provisioning': configuration.thinProvisioningEnabled,
      'read cache': configuration.readCache,
      'system lock': configuration.sysLockEnabled,
      'replication target': configuration.objectReplicationTarget,
      'replicates its shares and exports': configuration.transferAccessPointsDuringObjectReplication,
    }).flatMap(([feature, on]) => (on ? [feature] : [])),
  }));
export type FileSystem = z.infer<ReturnType<typeof fileSystemOn>>;

interface NewFileSystem {
  label: string;
  poolId: string;
  evsId: string;
  size: number;
  blockKiB: number | undefined;
  format: boolean;
}

const at = ({ clusterId, id }: Pick<FileSystem, 'clusterId' | 'id'>) =>
  apiPath`/file/clusters/${clusterId}/file-systems/${id}`;

export const fileSystemApi = {
  list: (clusterId: string) =>
    defineListRead(apiPath`/file/clusters/${clusterId}/file-systems`, 'fileSystems', fileSystemOn(clusterId)),
  get: (clusterId: string, id: string) =>
    defineRecordRead(at({ clusterId, id }), 'fileSystems', fileSystemOn(clusterId)),
  create: (clusterId: string, wanted: NewFileSystem) =>
    postCall(apiPath`/file/clusters/${clusterId}/file-systems`, {
      label: wanted.label,
      storagePoolId: wanted.poolId,
      capacityInBytes: wanted.size,
      enterpriseVirtualServerId: wanted.evsId,
      blockSizeInKiloBytes: wanted.blockKiB,
      format: wanted.format,
    }),
  mount: (fileSystem: FileSystem) => postCall(`${at(fileSystem)}/mount`),
  unmount: (fileSystem: FileSystem) => postCall(`${at(fileSystem)}/unmount`),
  format: (fileSystem: FileSystem, blockKiB: number | undefined) =>
    postCall(`${at(fileSystem)}/format`, { blockSizeInKiloBytes: blockKiB }),
  remove: (fileSystem: FileSystem) => deleteCall(at(fileSystem)),
};
