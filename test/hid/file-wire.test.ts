import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { clusterApi } from '../../src/hid/api/file-storage/clusters.ts';
import { type Drive, driveApi } from '../../src/hid/api/file-storage/drives.ts';
import { type Evs, evsApi } from '../../src/hid/api/file-storage/evs.ts';
import { exportApi, type NfsExport } from '../../src/hid/api/file-storage/exports.ts';
import { type FileSystem, fileSystemApi } from '../../src/hid/api/file-storage/file-systems.ts';
import { type FilePool, filePoolApi } from '../../src/hid/api/file-storage/pools.ts';
import { shareAccessApi } from '../../src/hid/api/file-storage/share-access.ts';
import { type SmbShare, shareApi } from '../../src/hid/api/file-storage/shares.ts';
import { type HidListResult, type HidRead, type HidWrite, hidWriteSchema } from '../../src/hid/endpoint.ts';
import { inferVolumeBehindDrive } from '../../src/inventory/kinds/file-storage.ts';
import { temporaryFolder } from '../support/world.ts';
import { mocked } from './mocked.ts';

const ROOT = '/v1/file/clusters';
const POOL_ID = '7341205938475610293';
const TiB = 2 ** 40;

const cluster = { id: 'c', address: '192.0.2.60' };
const evs = { clusterId: 'c', id: '1' } as Evs;
const drives = [{ id: '0' }, { id: '12' }] as Drive[];
const pool = { clusterId: 'c', id: POOL_ID } as FilePool;
const fileSystem = { clusterId: 'c', id: 'F1' } as FileSystem;
const share = { clusterId: 'c', evsId: '1', id: 's' } as SmbShare;
const nfs = { clusterId: 'c', evsId: '1', id: '7' } as NfsExport;

const listOfSystemDrives = [0, 12];
const common = { fileSystemId: 'F1', path: '/a', access: '*(ro)', snapshots: 0, transfer: 2 };
const commonBody = {
  fileSystemId: 'F1',
  fileSystemPath: '/a',
  accessConfiguration: '*(ro)',
  snapshotOptions: 0,
  transferToReplicationTarget: 2,
};
const shareSettings = { ...common, comment: 'Docs', caching: 12, homeDirectories: 2 };
const shareBody = { ...commonBody, comment: 'Docs', cacheOptions: 12, userHomeDirectoryMode: 2 };

test.each<[string, HidWrite, object?]>([
  [
    'POST ',
    clusterApi.add({ address: '192.0.2.70', username: 'su', password: 'nas' }),
    { username: 'su', password: 'open sesame', ipAddress: '192.0.2.70' },
  ],
  ['POST /c', clusterApi.update(cluster, { password: 'nas' }), { password: 'open sesame' }],
  [
    'POST /c',
    clusterApi.update(cluster, { address: '192.0.2.9', username: 'su' }),
    { ipAddress: '192.0.2.9', username: 'su' },
  ],
  ['DELETE /c', clusterApi.remove(cluster)],
  [
    'POST /c/evs',
    evsApi.create('c', { name: 'e', node: 2, address: '192.0.2.63', mask: '255.255.255.0', port: 'ag1' }),
    { name: 'e', preferredClusterNodeId: '2', ipAddress: '192.0.2.63', subnetMask: '255.255.255.0', port: 'ag1' },
  ],
  ['POST /c/evs/1/enable', evsApi.enable(evs)],
  ['POST /c/evs/1/disable', evsApi.disable(evs)],
  ['POST /c/evs/1/rename', evsApi.rename(evs, 'lab'), { newName: 'lab' }],
  ['DELETE /c/evs/1', evsApi.remove(evs)],
  ['POST /c/system-drives/allow-access', driveApi.allow('c', drives), { listOfSystemDrives }],
  ['POST /c/system-drives/deny-access', driveApi.deny('c', drives), { listOfSystemDrives }],
  ['POST /c/pools', filePoolApi.create('c', 'p', 18, drives), { label: 'p', chunkSizeInGB: 18, listOfSystemDrives }],
  [`POST /c/pools/${POOL_ID}/expand`, filePoolApi.expand(pool, drives), { listOfSystemDrives }],
  [`POST /c/pools/${POOL_ID}/allow-access`, filePoolApi.allow(pool)],
  [`POST /c/pools/${POOL_ID}/deny-access`, filePoolApi.deny(pool)],
  [`DELETE /c/pools/${POOL_ID}`, filePoolApi.remove(pool)],
  [
    'POST /c/file-systems',
    fileSystemApi.create('c', { label: 'f', poolId: POOL_ID, evsId: '1', size: TiB, blockKiB: 4, format: true }),
    {
      label: 'f',
      storagePoolId: POOL_ID,
      capacityInBytes: TiB,
      enterpriseVirtualServerId: '1',
      blockSizeInKiloBytes: 4,
      format: true,
    },
  ],
  ['POST /c/file-systems/F1/mount', fileSystemApi.mount(fileSystem)],
  ['POST /c/file-systems/F1/unmount', fileSystemApi.unmount(fileSystem)],
  ['POST /c/file-systems/F1/format', fileSystemApi.format(fileSystem, 32), { blockSizeInKiloBytes: 32 }],
  ['DELETE /c/file-systems/F1', fileSystemApi.remove(fileSystem)],
  [
    'POST /c/evs/1/shares',
    shareApi.create('c', '1', { name: 'a', fileSystemId: 'F1' }),
    { shareName: 'a', fileSystemId: 'F1' },
  ],
  [
    'POST /c/evs/1/shares',
    shareApi.create('c', '1', { ...shareSettings, name: 'a', homePath: 'users' }),
    { ...shareBody, shareName: 'a', userHomeDirectoryPath: 'users' },
  ],
  ['POST /c/evs/1/shares/s/modify', shareApi.update(share, shareSettings), shareBody],
  [
    'POST /c/evs/1/shares/s/modify',
    shareApi.update(share, { fileSystemId: 'F1', comment: '' }),
    { fileSystemId: 'F1', comment: ' ' },
  ],
  ['DELETE /c/evs/1/shares/s', shareApi.remove(share)],
  [
    'POST /c/evs/1/exports',
    exportApi.create('c', '1', { ...common, name: '/a', readCache: 1, ensurePath: true, overlap: false }),
    {
      ...commonBody,
      exportName: '/a',
      localReadCacheOptions: 1,
      ensureExportPathExists: true,
      overlapOtherExports: false,
    },
  ],
  [
    'POST /c/evs/1/exports/7/modify',
    exportApi.update(nfs, { ...common, readCache: 0 }),
    { ...commonBody, localReadCacheOptions: 0 },
  ],
  ['DELETE /c/evs/1/exports/7', exportApi.remove(nfs)],
  [
    'POST /c/evs/1/shares/s/auth',
    shareAccessApi.add(share, ['CORP\\qa'], 4, 74),
    { shareAccessAuthenticationList: [{ permission: 74, type: 4, name: 'CORP\\qa' }] },
  ],
  [
    'POST /c/evs/1/shares/s/auth/modify',
    shareAccessApi.update({ clusterId: 'c', evsId: '1', shareId: 's', name: 'Everyone' }, 0),
    { shareAccessAuthenticationName: 'Everyone', permission: 0 },
  ],
  [
    'POST /c/evs/1/shares/s/auth/delete',
    shareAccessApi.remove(share, ['a', 'b']),
    { shareAccessAuthenticationNames: ['a', 'b'] },
  ],
])('%s is sent as the guide shows it, after being stored with its plan', async (line, write, body = undefined) => {
  const secretsFolder = await temporaryFolder();
  await writeFile(join(secretsFolder, 'nas'), 'open sesame\n');
  const { server, client } = mocked({ secretsFolder });
  const [method, path] = line.split(' ');
  const sent: unknown[] = [];
  server.intercept(ROOT + path, method).reply(204, (_, received) => void sent.push(received || undefined));
  expect(await client.write(hidWriteSchema.parse(JSON.parse(JSON.stringify(write))))).toEqual({ kind: 'done' });
  expect(sent).toEqual([body]);
});

const links = { self: '/somewhere' };
const EVS_REPLY = {
  links,
  id: 1,
  uuid: 'u',
  name: 'e',
  enabled: true,
  preferredClusterNodeId: 2,
  evsNetworkConfigurations: [{ ipAddress: '192.0.2.61', subnetMask: '255.255.255.0', port: 'ag1' }],
  type: 'File Services',
  status: 'ONLINE',
};
const DRIVE_REPLY = {
  links,
  deviceId: 0,
  capacity: String(TiB),
  status: 7,
  accessAllowed: false,
  poolId: '',
  label: '01:0A',
  rackName: '410395',
};
const POOL_REPLY = {
  links,
  id: POOL_ID,
  label: 'p',
  capacityInBytes: 9,
  usedBytes: 4,
  freeBytes: 5,
  percentUsed: 44,
  status: 'Healthy',
  chunkSizeInBytes: 3,
  type: 't',
};
const FILE_SYSTEM_REPLY = {
  links,
  id: 'F1',
  label: 'f',
  enterpriseVirtualServerId: '1',
  enterpriseVirtualServerLabel: 'e',
  storagePoolId: POOL_ID,
  status: 'NOT_MOUNTED',
};
const POINT_REPLY = {
  links: '',
  fileSystemId: 'F1',
  accessConfiguration: '*',
  transferToReplicationTarget: 2,
  message: null,
};

test.each<[string, HidRead<HidListResult<unknown>>, HidRead<unknown>, object, object]>([
  ['', clusterApi.list(), clusterApi.get('c'), { clusterId: 'c', ipAddress: '192.0.2.60' }, cluster],
  [
    '/c/evs',
    evsApi.list('c'),
    evsApi.get('c', '1'),
    EVS_REPLY,
    {
      id: '1',
      enabled: true,
      node: '2',
      status: 'Online',
      networks: [{ address: '192.0.2.61', mask: '255.255.255.0', port: 'ag1' }],
    },
  ],
  [
    '/c/system-drives',
    driveApi.list('c'),
    driveApi.get('c', '0'),
    DRIVE_REPLY,
    { id: '0', capacity: TiB, status: 'Write protected', allowed: false, poolId: undefined, rack: '410395' },
  ],
  ...['autoExpansionEnabled', 'isAutoExpansionEnabled'].map(
    (spelling): [string, HidRead<HidListResult<unknown>>, HidRead<unknown>, object, object] => [
      '/c/pools',
      filePoolApi.list('c'),
      filePoolApi.get('c', POOL_ID),
      { ...POOL_REPLY, [spelling]: true },
      { id: POOL_ID, capacity: 9, used: 4, free: 5, chunkSize: 3, expandsItself: true },
    ],
  ),
  [
    '/c/file-systems',
    fileSystemApi.list('c'),
    fileSystemApi.get('c', 'F1'),
    {
      ...FILE_SYSTEM_REPLY,
      capacity: { capacityInBytes: 9, usedBytes: 4, freeBytes: 5, expansionLimitInBytes: 20, expansionLimited: true },
      configuration: { blockSizeInKiloBytes: 4, transferAccesPointsDuringObjectReplication: true, readCache: true },
    },
    {
      id: 'F1',
      evsId: '1',
      poolId: POOL_ID,
      status: 'Unmounted',
      used: 4,
      expansionLimit: 20,
      blockKiB: 4,
      features: ['read cache', 'replicates its shares and exports'],
    },
  ],
  [
    '/c/file-systems',
    fileSystemApi.list('c'),
    fileSystemApi.get('c', 'F1'),
    {
      ...FILE_SYSTEM_REPLY,
      status: 'Checking',
      configuration: { blockSizeInKilobytes: 32, isDeduplicationEnabled: true },
    },
    { id: 'F1', status: 'Checking', capacity: undefined, blockKiB: 32, features: ['deduplication'] },
  ],
  [
    '/c/evs/1/shares',
    shareApi.list('c', '1'),
    shareApi.get('c', '1', 's'),
    {
      ...POINT_REPLY,
      id: 's',
      label: 'a',
      fileSystemPath: '\\a',
      comment: ' ',
      snapshotOptions: 3,
      cacheOptions: 12,
      userHomeDirectoryMode: 2,
      userHomeDirectoryPath: 'users',
    },
    {
      ...share,
      name: 'a',
      path: '\\a',
      comment: '',
      snapshots: 3,
      caching: 12,
      homeDirectories: 2,
      homePath: 'users',
      transfer: 2,
    },
  ],
  [
    '/c/evs/1/exports',
    exportApi.list('c', '1'),
    exportApi.get('c', '1', '7'),
    { ...POINT_REPLY, id: 7, name: '/a', path: '/a', snapshotOptions: '1', localReadCacheOptions: '0' },
    { ...nfs, name: 'a', path: '/a', access: '*', snapshots: 1, readCache: 0 },
  ],
])('clusters%s is read as an object or as a list of one', async (path, list, get, reply, expected) => {
  const { reading } = mocked();
  expect([list.path, get.path]).toEqual([ROOT + path, `${ROOT}${path}/${Object(expected).id}`]);
  for (const body of [reply, [reply]]) {
    expect(await reading(list, body)).toMatchObject({ rows: [expected], unreadable: [] });
    expect(await reading(get, body)).toMatchObject(expected);
  }
});

test("a share's access list is read", async () => {
  const read = shareAccessApi.list('c', '1', 's');
  const { rows } = await mocked().reading(read, [{ name: 'Everyone', type: 7, permission: 44, links: '' }]);
  expect(read.path).toBe(`${ROOT}/c/evs/1/shares/s/auth`);
  expect(rows).toEqual([{ clusterId: 'c', evsId: '1', shareId: 's', name: 'Everyone', type: 7, permission: 44 }]);
});

test('a pool id that comes as a bare number keeps all 19 digits', async () => {
  const { rows } = await mocked().reading(filePoolApi.list('c'), `[{"id": ${POOL_ID}, "label": "p"}]`);
  expect(rows.map(({ id }) => id)).toEqual([POOL_ID]);
});

test('a drive is tied to a volume only by a serial in its rack and an LDEV id for its label', async () => {
  const replies = [DRIVE_REPLY, { ...DRIVE_REPLY, label: 'spare', status: 11 }, { ...DRIVE_REPLY, rackName: 'rack 2' }];
  const { rows } = await mocked().reading(driveApi.list('c'), replies);
  expect(rows.map(inferVolumeBehindDrive)).toEqual([{ systemId: '410395', id: '266' }, undefined, undefined]);
  expect(rows[1]?.status).toBe('code 11');
});
