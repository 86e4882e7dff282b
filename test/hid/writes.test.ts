import { expect, test } from 'vitest';
import { serverApi } from '../../src/hid/api/servers.ts';
import { type AttachOptions, type Volume, volumeApi } from '../../src/hid/api/volumes.ts';
import { type HidWrite, hidWriteSchema } from '../../src/hid/endpoint.ts';
import { mocked } from './mocked.ts';

const size = 60 * 2 ** 40;
const SIZE = '65970697666560';
const WWPN = '10000090FA000401';
const one = { systemId: '410395', poolId: '0', label: 'ora', size, count: 1 };
const volume: Volume = { ...one, id: '0', used: 0, status: 'Normal', type: 'HDP' };
const simply: AttachOptions = { routes: [{ serverId: '0' }], zoning: false, sameLuns: false };
const fully: AttachOptions = {
  routes: [
    { serverId: '1', portIds: ['CL1-A'], wwpns: [WWPN] },
    { serverId: '2', portIds: ['CL1-A'] },
  ],
  hostMode: 'VMWARE_EX',
  hostModeOptions: [54, 63],
  zoning: true,
  sameLuns: true,
};

const storageSystemId = '410395';
const batch = { poolId: '0', numberOfVolumes: 1, label: 'ora', capacity: SIZE };
const simplePaths = { storageSystemId, ports: [{ serverId: 0 }], enableZoning: false, enableLunUnification: false };
const fullPaths = {
  storageSystemId,
  intendedImageType: 'VMWARE_EX',
  hostModeOptions: [54, 63],
  ports: [
    { serverId: 1, serverWwns: [WWPN], portIds: ['CL1-A'] },
    { serverId: 2, portIds: ['CL1-A'] },
  ],
  enableZoning: true,
  enableLunUnification: true,
};

test.each<[string, HidWrite, string, object | undefined]>([
  [
    'one volume',
    volumeApi.create(one),
    'POST /v1/storage-systems/410395/volumes',
    { capacityInBytes: SIZE, poolId: '0', label: 'ora' },
  ],
  [
    'several volumes of a tier, numbered from 0',
    volumeApi.create({ ...one, count: 4, tier: 'Gold', firstNumber: 0 }),
    'POST /v1/volume-manager/create',
    { storageSystemId, volumes: [{ ...batch, poolType: 'Gold', numberOfVolumes: 4, suffix: 0 }] },
  ],
  [
    'create and attach',
    volumeApi.create({ ...one, attach: fully }),
    'POST /v1/volume-manager/create-attach',
    { ...fullPaths, volumes: [batch] },
  ],
  [
    'create, attach and protect',
    volumeApi.create({
      ...one,
      attach: simply,
      protect: { type: 'SNAPSHOT', groupName: 'g', groupId: 0, copies: 3, schedule: 'Every day', consistent: true },
    }),
    'POST /v1/volume-manager/create-attach-protect',
    {
      ...simplePaths,
      volumes: [batch],
      skipProtection: false,
      replicationGroup: {
        consistencyGroupNeeded: true,
        replicationGroupName: 'g',
        numberOfBackups: 3,
        replicationType: 'SNAPSHOT',
        schedule: 'Every day',
        replicationGroupId: 0,
      },
    },
  ],
  [
    'attach',
    volumeApi.attach(
      '410395',
      [
        { id: '0', lun: 0 },
        { id: '7', lun: undefined },
      ],
      fully,
    ),
    'POST /v1/volume-manager/attach',
    { ...fullPaths, volumes: [{ volumeId: 0, lun: 0 }, { volumeId: 7 }] },
  ],
  [
    'detach',
    volumeApi.detach(volume, '3', false),
    'POST /v1/volume-manager/detach',
    { volumeId: 0, serverId: 3, storageSystemId, removeConnection: false },
  ],
  ['expand', volumeApi.expand(volume, size), 'POST /v1/storage-systems/410395/volumes/0', { capacityInBytes: SIZE }],
  ['rename', volumeApi.rename(volume, 'größer'), 'POST /v1/storage-systems/410395/volumes/0', { label: 'größer' }],
  ['delete', volumeApi.remove(volume), 'DELETE /v1/storage-systems/410395/volumes/0', undefined],
  [
    'a new server',
    serverApi.create([{ name: 'db-4', address: '192.0.2.14', os: 'LINUX', wwpns: [WWPN], description: '' }]),
    'POST /v1/compute/0/servers',
    { servers: [{ serverName: 'db-4', ipAddress: '192.0.2.14', osType: 'LINUX', wwpns: [WWPN] }] },
  ],
])('%s is sent as the guide shows it, after being stored with its plan', async (_, write, line, body) => {
  const { server, client } = mocked();
  const [method, path] = line.split(' ');
  const sent: unknown[] = [];
  server
    .intercept(path, method)
    .matchHeader('content-type', 'application/json')
    .reply(202, (_, received) => {
      sent.push(received || undefined);
      return { id: 'a', status: 'IN_PROGRESS', reports: [] };
    });
  expect(await client.write(hidWriteSchema.parse(JSON.parse(JSON.stringify(write))))).toMatchObject({ kind: 'job' });
  expect(sent).toEqual([body]);
});
