import { EXPORT_DEFAULTS, SHARE_DEFAULTS } from './defaults.ts';
import { newFilePoolId, newFileSystemId, newUuid } from './ids.ts';
import {
  type Cluster,
  DRIVE_STATUS_OK,
  type Drive,
  type Evs,
  type FileStorageEstate,
  type FileSystem,
} from './model.ts';

const GiB = 2 ** 30;

const drives = (first: number, count: number, rack: string, fields: Partial<Drive> = {}): Drive[] =>
  Array.from({ length: count }, (_, index) => ({
    id: first + index,
    label: `00:${(0x40 + first + index).toString(16).toUpperCase()}`,
    rack,
    capacity: 2048 * GiB,
    status: DRIVE_STATUS_OK,
    allowed: false,
    poolId: null,
    ...fields,
  }));

function clusterInUse(file: FileStorageEstate): Cluster {
  const evs = (id: number, name: string, address: string): Evs => ({
    id,
    uuid: newUuid(file),
    name,
    enabled: true,
    nodeId: id,
    address,
    subnetMask: '255.255.255.0',
    port: 'ag1',
  });
  const prod = evs(1, 'evs-prod', '192.0.2.61');
  const main = { id: newFilePoolId(file), label: 'fp-main', chunkSize: 18 * GiB };
  const empty = { id: newFilePoolId(file), label: 'fp-empty', chunkSize: 18 * GiB };
  const fileSystem = (label: string, sizeGiB: number, usedGiB: number, state: FileSystem['state']): FileSystem => ({
    id: newFileSystemId(file),
    label,
    poolId: main.id,
    evsId: prod.id,
    capacity: sizeGiB * GiB,
    used: usedGiB * GiB,
    blockSizeKiB: 32,
    state,
  });
  const projects = fileSystem('projects', 1024, 640, 'mounted');
  const home = fileSystem('home', 500, 210, 'mounted');
  const on = ({ id }: FileSystem, name: string) => ({ id: newUuid(file), name, evsId: prod.id, fileSystemId: id });

  return {
    id: 'nas-1',
    address: '192.0.2.60',
    username: 'supervisor',
    password: 'simulated-cluster-password',
    nodeIds: [1, 2],
    evs: [prod, evs(2, 'evs-spare', '192.0.2.62')],
    drives: [
      ...drives(0, 4, '410395', { allowed: true, poolId: main.id }),
      ...drives(4, 2, '410395', { allowed: true, poolId: empty.id }),
      ...drives(6, 6, '410395', { allowed: true }),
      ...drives(12, 4, '410395'),
    ],
    pools: [main, empty],
    fileSystems: [projects, home, fileSystem('archive', 250, 0, 'unmounted')],
    shares: [
      {
        ...SHARE_DEFAULTS,
        ...on(projects, 'engineering'),
        fileSystemPath: '\\engineering',
        comment: 'Engineering documents',
        access: [
          { name: 'CORP\\engineering', type: 4, permission: 77 },
          { name: 'Everyone', type: 7, permission: 44 },
        ],
      },
      { ...SHARE_DEFAULTS, ...on(home, 'homes'), userHomeDirectoryMode: 2, userHomeDirectoryPath: 'users', access: [] },
    ],
    exports: [
      {
        ...EXPORT_DEFAULTS,
        ...on(projects, '/builds'),
        fileSystemPath: '/builds',
        accessConfiguration: '192.0.2.0/24(rw)',
      },
    ],
  };
}

const newCluster = (): Cluster => ({
  id: 'nas-2',
  address: '192.0.2.70',
  username: 'supervisor',
  password: 'nas-planted-4Hs',
  nodeIds: [1, 2],
  evs: [],
  drives: drives(0, 8, '440712'),
  pools: [],
  fileSystems: [],
  shares: [],
  exports: [],
});

/** One cluster in daily use, and an empty one that has yet to be added. */
export function sampleFileStorage(): FileStorageEstate {
  const file: FileStorageEstate = { clusters: [], waiting: [newCluster()], serial: 0 };
  file.clusters.push(clusterInUse(file));
  return file;
}
