import { describe, expect, test } from 'vitest';
import { monitoringApi } from '../../src/hid/api/monitoring.ts';
import { poolApi } from '../../src/hid/api/pools.ts';
import { portApi } from '../../src/hid/api/ports.ts';
import { securityApi } from '../../src/hid/api/security.ts';
import { serverApi } from '../../src/hid/api/servers.ts';
import { systemApi } from '../../src/hid/api/systems.ts';
import { tierApi } from '../../src/hid/api/tiers.ts';
import { formatLdevId, volumeApi } from '../../src/hid/api/volumes.ts';
import { mocked } from './mocked.ts';

const VOLUMES = volumeApi.list('410395');
const wire = { volumeId: 0, poolId: '0', label: 'boot', size: '1073741824', status: 'NORMAL', type: 'HDP' };
const volume = {
  systemId: '410395',
  id: '0',
  poolId: '0',
  label: 'boot',
  size: 2 ** 30,
  status: 'Normal',
  recordedUse: { functions: [], saysIfReplicated: false, unknown: [] },
  type: 'HDP',
};

describe('lists', () => {
  test.each([
    ['a keyed list', { volumes: [wire] }],
    ['a bare array', [wire]],
    ['a single object', wire],
    ['a keyed object', { volumes: wire }],
    ['resources', { resources: [wire], total: 1, nextToken: null }],
  ])('%s reads as a list, and as one record', async (_, body) => {
    const { reading } = mocked();
    expect(await reading(VOLUMES, body)).toEqual({ rows: [volume], unreadable: [] });
    expect(await reading(volumeApi.get('410395', '0'), body)).toEqual(volume);
  });

  test.each([{ volumes: [] }, { volumes: null }, { resources: [], total: 0 }])('%j is empty', async (body) => {
    const { reading } = mocked();
    expect(await reading(VOLUMES, body)).toEqual({ rows: [], unreadable: [] });
    await expect(reading(volumeApi.get('410395', '0'), body)).rejects.toMatchObject({ status: 404 });
  });

  test('no content is an empty list, but a record of another kind is not', async () => {
    const { server, client, reading } = mocked();
    server.get(VOLUMES.path).reply(204);
    expect(await client.read(VOLUMES)).toEqual({ rows: [], unreadable: [] });
    expect(await reading(VOLUMES, { message: 'Starting' })).toEqual({
      rows: [],
      unreadable: ['no usable volumeId, size'],
    });
  });

  test('pages are followed until the token is null', async () => {
    const { server, reading } = mocked();
    server
      .get(VOLUMES.path)
      .query({ nextToken: 'a+b/c&d=' })
      .reply(200, { resources: [{ ...wire, volumeId: 1 }], nextToken: null });
    const { rows } = await reading(VOLUMES, { resources: [wire], nextToken: 'a+b/c&d=' });
    expect(rows.map(({ id }) => id)).toEqual(['0', '1']);
  });

  test('pages that go round in a circle, or fail midway, never pass for the whole list', async () => {
    const { server, reading } = mocked();
    const page = { resources: [wire], nextToken: 'again' };
    server.get(`${VOLUMES.path}?nextToken=again`).reply(200, page);
    await expect(reading(VOLUMES, page)).rejects.toThrow('repeats itself');
    server.get(`${VOLUMES.path}?nextToken=again`).reply(400);
    await expect(reading(VOLUMES, page)).rejects.toThrow('HTTP 400');
  });

  test('odd rows are reported by field, without their values, and hide no others', async () => {
    const volumes = [null, { ...wire, size: 'hunter2' }, wire, { ...wire, volumeId: null }, { ...wire, size: '' }];
    expect(await mocked().reading(VOLUMES, { volumes })).toEqual({
      rows: [volume],
      unreadable: ['not a record', 'no usable size', 'no usable volumeId', 'no usable size'],
    });
  });

  test('two records where one was asked for are not guessed between', async () => {
    await expect(mocked().reading(volumeApi.get('1', '0'), [wire, wire])).rejects.toThrow('2 records instead of one');
  });

  test('an id too long for a double is read to its last digit', async () => {
    const list = await mocked().reading(VOLUMES, '[{"volumeId": 5765148283416243457, "size": 1}]');
    expect(list).toMatchObject({ rows: [{ id: '5765148283416243457' }], unreadable: [] });
  });

  test('a long fraction is no long id, so its reply may still repeat a key', async () => {
    const body = '[{"volumeId": 7, "size": 1, "size": 2, "ratio": 0.30000000000000004}]';
    expect(await mocked().reading(VOLUMES, body)).toMatchObject({ rows: [{ id: '7', size: 2 }], unreadable: [] });
  });
});

describe('values', () => {
  test.each(['1073741824', 1073741824, { bytes: 1073741824 }, { bytes: '1073741824' }, '1.073741824E9'])(
    '%j is a byte count',
    async (size) => {
      const { rows } = await mocked().reading(VOLUMES, [{ ...wire, size, usedCapacity: size }]);
      expect(rows).toEqual([{ ...volume, used: 2 ** 30 }]);
    },
  );

  test.each([
    [{ replicationGroupIdMap: [{ key: '3' }] }, { functions: ['replication member'] }],
    [{ dpVolumeType: 'S-VOL' }, { functions: ['secondary'] }],
    [{ replicationGroupIdMap: [{ key: '' }], dpVolumeType: '' }, {}],
    [{ replicationGroupIdMap: null, dpVolumeType: null }, {}],
    [{ provisioningStatus: 'UNMANAGED' }, { provisioning: 'unmanaged' }],
    [{ provisioningStatus: 'QUARANTINED' }, { unknown: ['the provisioning status QUARANTINED'] }],
    [{ provisioningStatus: 7 }, { unknown: ['an unreadable provisioningStatus'] }],
    [
      { dataProtectionSummary: { replicationType: ['SNAP_ON_SNAP'], volumeType: ['P-VOL', 'S-VOL'] } },
      { functions: ['primary', 'secondary'], replication: 'snapshot' },
    ],
    [{ dataProtectionSummary: { replicationType: [], volumeType: ['UNPROTECTED'], replicationGroupIdMap: {} } }, {}],
    [{ dataProtectionSummary: { volumeType: ['J-VOL'] } }, { unknown: ['the protection type J-VOL'] }],
    [{ gadSummary: { volumeType: 'ACTIVE_PRIMARY' } }, { functions: ['active-active primary'] }],
    [{ gadSummary: { volumeType: 'NOT_AVAILABLE' }, commandDevice: null }, {}],
    [{ migrationSummary: { migrationType: 'MIGRATION', ownerTaskId: null } }, { functions: ['migrating'] }],
    [{ migrationSummary: { migrationType: 'NONE', ownerTaskId: 0 } }, { functions: ['migrating'] }],
    [{ migrationSummary: { migrationType: 'NONE', ownerTaskId: null } }, {}],
    [{ commandDevice: {} }, { functions: ['command device'] }],
    [
      { attachedVolumeServerSummary: [{ serverId: 0 }, { serverId: null }] },
      { hosts: [{ serverId: '0' }, { serverId: undefined }] },
    ],
    [{ attachedVolumeServerSummary: 'many' }, { unknown: ['an unreadable attachedVolumeServerSummary'] }],
  ])('a volume with %j is read as %j', async (fields, use) => {
    const { rows } = await mocked().reading(VOLUMES, [{ ...wire, ...fields }]);
    expect(rows[0]?.recordedUse).toMatchObject({ functions: [], unknown: [], ...use });
  });

  test('missing, null and unknown fields are no fault, and an unknown status is shown as it came', async () => {
    const odd = { label: null, poolId: null, usedCapacity: null, dpType: null, status: 'QUICK_FORMAT', extra: {} };
    const bare = { volumeId: '7', size: 0 };
    const blank = {
      systemId: '410395',
      id: '7',
      size: 0,
      label: '',
      status: '',
      type: '',
      recordedUse: volume.recordedUse,
    };
    const { rows } = await mocked().reading(VOLUMES, [bare, { ...bare, ...odd }]);
    expect(rows).toEqual([
      blank,
      { ...blank, status: 'QUICK_FORMAT', recordedUse: { ...blank.recordedUse, unknown: ['the status QUICK_FORMAT'] } },
    ]);
  });

  test('a volume id is also written as an LDEV id', () => {
    expect(['0', '298', '65279'].map(formatLdevId)).toEqual(['00:00:00', '00:01:2A', '00:FE:FF']);
  });

  const pool = { storagePoolId: 0, capacityInBytes: '1000', usedCapacityInBytes: '400' };

  test('a pool reads as the guide shows it', async () => {
    const full = {
      ...pool,
      label: 'gold-1',
      type: 'HDT',
      status: 'Normal',
      tiers: [{ tier: 'Gold', capacity: { bytes: 1000 } }],
      parityGroupIds: ['1-9'],
      availableCapacityInBytes: '590',
      usedSubscribedCapacityInBytes: '12000',
      subscriptionLimit: { unlimited: false, value: 1500 },
      utilizationThreshold1: 70,
      utilizationThreshold2: 80,
    };
    expect(await mocked().reading(poolApi.get('1', '0'), { storagePools: [full] })).toEqual({
      systemId: '1',
      id: '0',
      label: 'gold-1',
      type: 'HDT',
      status: 'Normal',
      tiers: ['Gold'],
      parityGroupIds: ['1-9'],
      capacity: 1000,
      used: 400,
      free: 590,
      subscribed: 12_000,
      subscriptionLimit: 1500,
      warningThreshold: 70,
      criticalThreshold: 80,
    });
  });

  test.each([
    [{}, { free: 600, tiers: [], parityGroupIds: [] }],
    [{ subscriptionLimit: { unlimited: true, value: null } }, { subscriptionLimit: undefined }],
    [{ subscriptionLimit: { unlimited: true, value: 0 } }, { subscriptionLimit: undefined }],
    [{ subscriptionLimit: '200' }, { subscriptionLimit: 200 }],
    [{ usedSubscription: 1200 }, { subscribed: 12_000 }],
    [{ tiers: 'Gold' }, { tiers: ['Gold'] }],
    [{ tiers: ['Gold', null, { tier: 'Silver' }] }, { tiers: ['Gold', 'Silver'] }],
    [{ parityGroupIds: ['1-9', '', null] }, { parityGroupIds: ['1-9'] }],
  ])('a pool with %j', async (fields, expected) => {
    expect(await mocked().reading(poolApi.get('1', '0'), { ...pool, ...fields })).toMatchObject(expected);
  });

  test.each([
    { physicalUsedCapacity: { bytes: 3 }, physicalAvailableCapacity: { bytes: 4 } },
    { allocatedToPool: '3', unallocatedToPool: '4' },
  ])('a system gives its capacity as %j', async (capacity) => {
    const storageSystems = [{ storageSystemId: 410395, model: 'VSP G400', accessible: false, ...capacity }];
    expect((await mocked().reading(systemApi.list(), { storageSystems })).rows).toMatchObject([
      { id: '410395', model: 'VSP G400', accessible: false, capacity: { inPools: 3, outsidePools: 4 } },
    ]);
  });

  test('a fleet total can pass 2^53', async () => {
    const body = { storageSystemCount: '0', totalUsableCapacity: '18014398509481984' };
    expect(await mocked().reading(systemApi.summary(), body)).toEqual({ systems: 0, capacity: { usable: 2 ** 54 } });
  });

  test("a server's WWPNs come out in one spelling, from a list or alone", async () => {
    const servers = [
      { serverId: '1', osType: 'Win Ex', wwpns: ['10:00:00:90:fa:00:04:01', '', null, '0x10000090FA000402'] },
      { serverId: 2, osType: 'PLAN9', wwpns: '10000090FA000403' },
    ];
    expect((await mocked().reading(serverApi.list(), { servers })).rows).toMatchObject([
      { id: '1', os: 'WIN_EX', wwpns: ['10000090FA000401', '10000090FA000402'] },
      { id: '2', os: 'PLAN9', wwpns: ['10000090FA000403'] },
    ]);
  });

  test('LUN 0 is real, and one odd path does not hide the others', async () => {
    const paths = [{ storagePortId: 'CL1-A', lun: 0, wwns: null }, null, { storagePortId: 'CL2-A', lun: '3' }];
    const { rows } = await mocked().reading(serverApi.volumes('1', '2'), { attachedVolumes: [{ ...wire, paths }] });
    expect(rows[0]?.paths).toEqual([
      { port: 'CL1-A', lun: 0, wwpns: [] },
      { port: 'CL2-A', lun: 3, wwpns: [] },
    ]);
  });

  test('ports, tiers and domains read as the guide shows them, and unlisted fields are dropped', async () => {
    const { reading } = mocked();
    const storagePorts = [{ storagePortId: 'CL1-A', type: 'FIBRE', speed: '8G', wwn: '50060E8012289B00' }];
    expect((await reading(portApi.list('1'), { storagePorts })).rows).toEqual([
      { systemId: '1', id: 'CL1-A', type: 'Fibre', speed: '8G', wwn: '50060E8012289B00' },
    ]);
    const tiers = [{ id: 2, tier: 'Gold', subTiers: [] }];
    expect((await reading(tierApi.list(), { tiers })).rows).toEqual([{ id: '2', name: 'Gold' }]);
    const accountDomains = [{ id: 0, domain: 'example.com', type: 'ACTIVE DIRECTORY', password: 'secret' }];
    expect((await reading(securityApi.domains(), { accountDomains })).rows).toEqual([
      { id: '0', name: 'example.com', type: 'Active Directory', user: '' },
    ]);
  });

  test.each([
    ['StorageAdministrator', 'storage'],
    ['System Administrator', 'system'],
    ['ROLE_SECURITY_ADMIN', 'security'],
    ['MonitoringUser', 'monitoring'],
    ['NotStorageAdministrator', undefined],
  ])('the role %s grants %s', async (userRole, role) => {
    const mappings = [{ id: 1, groupName: 'SAN Ops@example.com', userRole }];
    const { rows } = await mocked().reading(securityApi.mappings('1'), { mappings });
    expect(rows).toEqual([{ id: '1', group: 'SAN Ops@example.com', role, domainId: '1', userRole }]);
  });

  test.each([{ username: 'svc' }, { token: { user: { name: 'svc', roles: [] } } }])(
    '%j names the account',
    async (body) => {
      expect(await mocked({ tokenReply: body }).client.read(securityApi.account())).toBe('svc');
    },
  );
});

describe('alerts', () => {
  const alert = { storageSerialNumber: 410395, refCode: '7d0a01', alertLevel: 'CRITICAL' };
  const moment = Date.UTC(2015, 0, 20, 10);

  test.each([
    [moment, moment],
    [String(moment), moment],
    [moment / 1000, moment],
    [String(moment / 1000), moment],
    ['2015-01-20T10:00:00Z', moment],
    ['2015-01-20T11:00:00.000+0100', moment],
    ['2015-01-20 10:00:00', moment],
    ...['', null, 0, -1, 1e30, 'Tuesday', '01/02/2015', '2015-13-45T00:00:00Z'].map((odd) => [odd, undefined]),
  ])('the timestamp %j reads as %j', async (timestamp, raisedAt) => {
    const list = await mocked().reading(monitoringApi.alerts('fan'), {
      alertInformationList: [{ ...alert, timestamp }],
    });
    expect(list.rows).toMatchObject([{ systemId: '410395', level: 'critical', refCode: '7d0a01', raisedAt }]);
  });

  test('disks and pools answer under their own keys, and pool 0 is a pool', async () => {
    const { reading } = mocked();
    const diskSpec = { diskType: 'SAS', speed: 15_000, capacity: { bytes: 600 } };
    const disks = await reading(monitoringApi.alerts('disk'), {
      diskAlertInformationList: [{ ...alert, resourceLocation: 'HDD00-03', diskSpec }],
    });
    expect(disks.rows).toMatchObject([{ resource: 'HDD00-03', disk: { type: 'SAS', speed: 15_000, capacity: 600 } }]);
    const pools = await reading(monitoringApi.alerts('pool'), {
      capacityAlertInformationList: [{ ...alert, refCode: 620000, resourceId: 0, alertLevel: 'Warning' }],
    });
    expect(pools.rows).toMatchObject([{ resource: '0', refCode: '620000', level: 'warning' }]);
  });

  test('only a component that HID says has no alert is healthy', async () => {
    const flags = { diskAlerts: false, batteryAlerts: '0', fanAlerts: true, portAlerts: '2', cacheAlerts: null };
    const healthy = await mocked().reading(monitoringApi.healthy('hardware'), { hardwareComponents: flags });
    expect(healthy).toEqual(['disk', 'battery']);
  });
});

test.each([
  [400, { message: 'Pool {id} is full.', messageParameters: { id: 0 } }, 'HID refused: Pool 0 is full (HTTP 400).'],
  [400, { message: 'No.', messageParameters: '' }, 'HID refused: No (HTTP 400).'],
  [400, { message: { text: 'Pool {id} is full.', parameters: { id: 0 } } }, 'HID refused: Pool 0 is full (HTTP 400).'],
  [400, { messageCode: 'Invalid' }, 'HID refused: it gave no reason (HTTP 400).'],
  [404, '<html><h1>Not Found</h1></html>', 'HID refused: it has no such resource (HTTP 404).'],
  [
    502,
    '<html><h1>Bad Gateway</h1></html>',
    'HID failed to answer: it is starting, or a proxy cannot reach it (HTTP 502).',
  ],
  [503, '', 'HID failed to answer: it, or the storage system, is unavailable (HTTP 503).'],
  [200, '<html>Sign in</html>', "HID's reply is not JSON: check that HID_URL names HID and not a proxy's page."],
])('HTTP %i with %j is put into words', async (status, body, message) => {
  const { server, client } = mocked();
  server.get(VOLUMES.path).times(3).reply(status, body);
  await expect(client.read(VOLUMES)).rejects.toMatchObject({ message });
});
