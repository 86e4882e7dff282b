import { z } from 'zod';
import { many, one, path, post, remove } from '../../endpoint.ts';
import { bytes, flag, id, maybe, number, text, word } from '../../values.ts';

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
  capacityInBytes: maybe(bytes),
  usedBytes: maybe(bytes),
  freeBytes: maybe(bytes),
  liveFileSystemSizeInBytes: maybe(bytes),
  snapshotSizeInBytes: maybe(bytes),
  expansionLimitInBytes: maybe(bytes),
  expansionLimited: maybe(flag),
});

const configuration = z.object({
  blockSizeInKiloBytes: maybe(number),
  wfsVersion: text,
  transferAccessPointsDuringObjectReplication: maybe(flag),
  readCache: maybe(flag),
  deduplicationEnabled: maybe(flag),
  thinProvisioningEnabled: maybe(flag),
  sysLockEnabled: maybe(flag),
  objectReplicationTarget: maybe(flag),
});

// The guide lists no statuses. One that is not among these is shown as it came, and nothing is refused because of it.
const SYNONYMS: Record<string, string> = { 'Not mounted': 'Unmounted', 'Not formatted': 'Unformatted' };
const status = word('Mounted', 'Unmounted', 'Unformatted', ...Object.keys(SYNONYMS)).transform(
  (said) => SYNONYMS[said] ?? said,
);

const fileSystemOn = (clusterId: string) =>
  z
    .object({
      id,
      label: text,
      enterpriseVirtualServerId: maybe(id),
      enterpriseVirtualServerLabel: text,
      storagePoolId: maybe(id),
      status,
      capacity: z.preprocess(eitherSpelling, capacity).prefault({}),
      configuration: z.preprocess(eitherSpelling, configuration).prefault({}),
    })
    .transform(({ capacity, configuration, ...wire }) => ({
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
  path`/file/clusters/${clusterId}/file-systems/${id}`;

export const fileSystemApi = {
  list: (clusterId: string) =>
    many(path`/file/clusters/${clusterId}/file-systems`, 'fileSystems', fileSystemOn(clusterId)),
  get: (clusterId: string, id: string) => one(at({ clusterId, id }), 'fileSystems', fileSystemOn(clusterId)),
  create: (clusterId: string, wanted: NewFileSystem) =>
    post(path`/file/clusters/${clusterId}/file-systems`, {
      label: wanted.label,
      storagePoolId: wanted.poolId,
      capacityInBytes: wanted.size,
      enterpriseVirtualServerId: wanted.evsId,
      blockSizeInKiloBytes: wanted.blockKiB,
      format: wanted.format,
    }),
  mount: (fileSystem: FileSystem) => post(`${at(fileSystem)}/mount`),
  unmount: (fileSystem: FileSystem) => post(`${at(fileSystem)}/unmount`),
  format: (fileSystem: FileSystem, blockKiB: number | undefined) =>
    post(`${at(fileSystem)}/format`, { blockSizeInKiloBytes: blockKiB }),
  remove: (fileSystem: FileSystem) => remove(at(fileSystem)),
};
