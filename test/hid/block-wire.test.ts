import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diskApi } from '../../src/hid/api/disks.ts';
import { notificationApi } from '../../src/hid/api/notifications.ts';
import { parityGroupApi, type RaidLayoutOption } from '../../src/hid/api/parity-groups.ts';
import { type PoolSizeOption, poolTemplateApi } from '../../src/hid/api/pool-templates.ts';
import { poolApi } from '../../src/hid/api/pools.ts';
import { portApi } from '../../src/hid/api/ports.ts';
import { clockApi, licenseApi, settingsApi } from '../../src/hid/api/settings.ts';
import { systemApi } from '../../src/hid/api/systems.ts';
import { tierApi } from '../../src/hid/api/tiers.ts';
import { type HidWrite, hidWriteSchema } from '../../src/hid/endpoint.ts';
import { temporaryFolder } from '../support/world.ts';
import { mocked } from './mocked.ts';

const systemId = '410395';
const AT = '/v1/storage-systems/410395';
const disk = { type: 'SAS', speed: 15_000, capacity: 600 };

const raidOption: RaidLayoutOption = {
  systemId,
  disk,
  level: 'RAID6',
  layout: '6D+2P',
  recommended: true,
  mostGroups: 3,
  usable: 10_800,
  freeDisks: 26,
  disksLeftOver: 1,
  spares: 2,
  newSpares: 1,
};
const poolOption: PoolSizeOption = {
  systemId,
  pool: undefined,
  tier: 'Gold',
  size: 3600,
  disk,
  level: 'RAID6',
  layout: '6D+2P',
  suggested: { warningThreshold: 70, criticalThreshold: 80, subscriptionLimit: 100 },
};
const pool = {
  systemId,
  label: 'gold',
  type: 'HDP',
  warningThreshold: 60,
  criticalThreshold: 90,
  subscriptionLimit: 150,
};
const policy = {
  label: 'gold',
  utilizationThreshold1: 60,
  utilizationThreshold2: 90,
  subscriptionLimit: { unlimited: false, value: 150 },
};
const signIn = { username: 'maintenance', secretName: 'key' };
const clock = { systemId, zone: 'UTC', ntp: true, ntpServers: ['ntp.example.com'] };
const ntp = { enabled: true, ntpServers: ['ntp.example.com'] };

const NOTIFICATIONS = {
  email: { from: 'a@example.com', mailServer: 'mail.example.com', recipients: ['b@example.com'] },
  smtp: { password: 'held-password', username: 'mailer', enabled: true },
  snmp: {
    trapDestinations: [
      { community: 'held-first', ipAddress: '192.0.2.1' },
      { community: 'held-second', ipAddress: '192.0.2.2' },
    ],
  },
};
const mail = { systemId, ...NOTIFICATIONS.email, smtp: true, username: 'mailer' };

/** Sends a write as it would come back from the database, and gives the body that HID received. */
async function sent(write: HidWrite, request: string): Promise<unknown> {
  const secretsFolder = await temporaryFolder();
  await writeFile(join(secretsFolder, 'key'), 'from-the-file\n');
  const { server, client } = mocked({ secretsFolder });
  server.get(`${AT}/settings/alert-notifications`).times(2).reply(200, NOTIFICATIONS);
  const [method = '', path = ''] = request.split(' ');
  let received: unknown;
  server.intercept(path, method).reply(202, (_path, body) => {
    received = body || undefined;
    return { id: 'job-1', status: 'Inprogress', title: '', reports: [] };
  });
  expect(await client.write(hidWriteSchema.parse(JSON.parse(JSON.stringify(write))))).toMatchObject({ kind: 'job' });
  return received;
}

test.each<[string, HidWrite, string, object | undefined]>([
  [
    'add a system',
    systemApi.add('192.0.2.50', signIn),
    'POST /v1/storage-systems',
    { svpIpAddress: '192.0.2.50', username: 'maintenance', password: 'from-the-file' },
  ],
  [
    'update a system',
    systemApi.update({ id: systemId, svpAddress: '192.0.2.10' }, signIn),
    `POST ${AT}`,
    { username: 'maintenance', password: 'from-the-file' },
  ],
  ['delete a system', systemApi.remove({ id: systemId }), `DELETE ${AT}`, undefined],
  [
    'settings',
    settingsApi.update({ systemId, name: 'prod', contact: '', location: 'Hall 2' }),
    `POST ${AT}/settings/common`,
    { storageSystemName: 'prod', contact: '', location: 'Hall 2' },
  ],
  [
    'a given time',
    clockApi.update({ ...clock, time: 1_800_000_000_000 }),
    `POST ${AT}/settings/date-time`,
    { time: 1_800_000_000, timeZone: 'UTC', ntp },
  ],
  [
    'the time of sending',
    clockApi.update({ ...clock, time: undefined }),
    `POST ${AT}/settings/date-time`,
    { time: expect.any(Number), timeZone: 'UTC', ntp },
  ],
  [
    'notifications, with secrets kept and new',
    notificationApi.update({
      ...mail,
      password: 'kept',
      traps: [
        { address: '192.0.2.2', community: 'kept' },
        { address: '192.0.2.3', community: { name: 'key' } },
      ],
    }),
    `POST ${AT}/settings/alert-notifications`,
    {
      ...NOTIFICATIONS,
      snmp: {
        trapDestinations: [
          { community: 'held-second', ipAddress: '192.0.2.2' },
          { community: 'from-the-file', ipAddress: '192.0.2.3' },
        ],
      },
    },
  ],
  [
    'licence keys',
    licenseApi.install(systemId, ['key']),
    `POST ${AT}/settings/licenses`,
    { licenseKeys: ['from-the-file'] },
  ],
  ['a spare', diskApi.setSpare({ systemId, id: '0' }, true), `POST ${AT}/disks/0`, { hotSpare: 'Yes' }],
  ['a spare released', diskApi.setSpare({ systemId, id: '0' }, false), `POST ${AT}/disks/0`, { hotSpare: 'No' }],
  [
    'a parity group of disks',
    parityGroupApi.create(systemId, ['0', '1', '2', '3'], { level: 'RAID 5', layout: '3D+1P' }),
    `POST ${AT}/parity-groups`,
    { diskIdList: ['0', '1', '2', '3'], raidLevel: 'RAID5', raidLayout: '3D+1P' },
  ],
  [
    'parity groups from the template',
    parityGroupApi.createFromTemplate(systemId, [{ option: raidOption, groups: 2 }]),
    `POST ${AT}/templates/parity-group`,
    {
      createParityGroupFromTemplateItems: [
        {
          speed: 15_000,
          raidLevel: 'RAID6',
          raidLayout: '6D+2P',
          numberOfParityGroups: 2,
          diskType: 'SAS',
          size: { bytes: 600 },
        },
      ],
    },
  ],
  [
    'initialize a parity group',
    parityGroupApi.initialize({ systemId, id: '1-9' }),
    `POST ${AT}/parity-groups/1-9`,
    undefined,
  ],
  [
    'delete a parity group',
    parityGroupApi.remove({ systemId, id: '1-9' }),
    `DELETE ${AT}/parity-groups/1-9`,
    undefined,
  ],
  [
    'a pool of parity groups',
    poolApi.create(pool, ['1-9']),
    `POST ${AT}/storage-pools`,
    { ...policy, type: 'HDP', parityGroupIds: ['1-9'] },
  ],
  [
    'a pool with no limit',
    poolApi.update({ ...pool, id: '0', subscriptionLimit: undefined }, []),
    `POST ${AT}/storage-pools/0`,
    { ...policy, subscriptionLimit: { unlimited: true, value: null }, poolType: 'HDP', parityGroupIds: [] },
  ],
  [
    'a pool made tiered',
    poolApi.update({ ...pool, id: '0' }, ['1-9'], 'HDT'),
    `POST ${AT}/storage-pools/0`,
    { ...policy, poolType: 'HDT', parityGroupIds: ['1-9'] },
  ],
  ['delete a pool', poolApi.remove({ systemId, id: '0' }), `DELETE ${AT}/storage-pools/0`, undefined],
  [
    'a pool from the template',
    poolTemplateApi.apply({ ...pool, type: 'HTI' }, [poolOption]),
    `POST ${AT}/templates/pool`,
    {
      ...policy,
      htiPool: true,
      poolTemplateSubTiers: [
        {
          capacity: { bytes: 600 },
          diskType: 'SAS',
          raidLevel: 'RAID6',
          raidLayout: '6D+2P',
          speed: 15_000,
          sizeToUseInBytes: '3600',
        },
      ],
    },
  ],
  [
    'an expansion by tier, when the template does not say which disks',
    poolTemplateApi.apply({ ...pool, id: '0' }, [{ ...poolOption, layout: '' }]),
    `POST ${AT}/templates/pool/0`,
    { ...policy, htiPool: false, poolTemplateSubTiers: [{ name: 'Gold', sizeToUseInBytes: '3600' }] },
  ],
  [
    'one setting of a port',
    portApi.update({ systemId, id: 'CL1-A' }, { speed: '8G' }),
    `POST ${AT}/storage-ports/CL1-A`,
    { speed: '8G' },
  ],
  [
    'the other settings of a port',
    portApi.update({ systemId, id: 'CL1-A' }, { topology: 'FabricOnArbLoop', loopId: 'E8', securitySwitch: false }),
    `POST ${AT}/storage-ports/CL1-A`,
    { topology: 'FabricOnArbLoop', loopId: 'E8', securitySwitchEnabled: false },
  ],
  ['rename a tier', tierApi.rename({ id: '4' }, 'Archive'), 'POST /v1/templates/tiers/4', { tierName: 'Archive' }],
])('writing: %s', async (_name, write, request, body) => {
  expect(await sent(write, request)).toEqual(body);
});

describe('reading', () => {
  test('settings, clock and time zones', async () => {
    const { reading } = mocked();
    expect(
      await reading(settingsApi.get(systemId), { storageSystemName: 'prod', location: null, contact: 'ops' }),
    ).toEqual({ systemId, name: 'prod', location: '', contact: 'ops' });
    expect(await reading(clockApi.get(systemId), { time: '1800000000', timeZone: 'UTC', ntp })).toEqual({
      ...clock,
      time: 1_800_000_000_000,
    });
    const zone = { display: '(UTC+09:00) Tokyo', key: 'Asia/Tokyo' };
    expect((await reading(clockApi.zones(systemId), { timeZones: [zone] })).rows).toEqual([{ systemId, ...zone }]);
  });

  test('notifications come without their secrets', async () => {
    expect(await mocked().reading(notificationApi.get(systemId), NOTIFICATIONS)).toEqual({
      ...mail,
      password: 'given',
      traps: [
        { address: '192.0.2.1', community: 'given' },
        { address: '192.0.2.2', community: 'given' },
      ],
    });
  });

  test.each([
    [{ username: 'mailer', password: '****' }, 'withheld'],
    [{ username: 'mailer' }, 'withheld'],
    [{ username: 'mailer', password: '' }, 'none'],
    [{ username: null, password: null }, 'none'],
  ])('the SMTP password in %j is %s', async (smtp, password) => {
    expect(await mocked().reading(notificationApi.get(systemId), { smtp })).toMatchObject({ password });
  });

  test.each(['licenses', 'licenseSettings'])('licences under %s', async (key) => {
    const license = (permitted: object) => ({
      productName: 'Thin Image',
      installed: true,
      licenseCapacity: { permitted, usedCapacity: '5' },
    });
    const body = { [key]: [license({ unlimited: true, value: null }), license({ unlimited: false, value: 9 })] };
    expect((await mocked().reading(licenseApi.list(systemId), body)).rows).toEqual(
      [Infinity, 9].map((permitted) => ({ systemId, product: 'Thin Image', installed: true, permitted, used: 5 })),
    );
  });

  test('a disk', async () => {
    const same = { speed: 0, model: 'SLB5', serialNumber: 'S1', version: '6F', location: 'HDD00-01', type: 'SSD' };
    const disks = [{ ...same, diskId: 0, capacityInBytes: '600', parityGroupId: '', purpose: 'DATA_SWAPPED' }];
    expect((await mocked().reading(diskApi.list(systemId), { disks })).rows).toEqual([
      { ...same, systemId, id: '0', capacity: 600, purpose: 'Data swapped' },
    ]);
  });

  test.each([
    {
      type: { media: 'SAS' },
      raidLevel: { level: 'RAID5' },
      raidLayout: { layout: '3D+1P', dataDisks: 3 },
      status: 'In Use',
    },
    { type: 'SAS', raidLevel: 'RAID5', raidLayout: '3D+1P', status: 'IN_USE' },
  ])('a parity group whose level is $raidLevel', async ({ type, ...wire }) => {
    const body = {
      ...wire,
      parityGroupId: '1-9',
      totalCapacityInBytes: '1800',
      availableCapacityInBytes: '0',
      diskSpec: { speed: 15_000, capacityInBytes: '600', type },
    };
    expect(await mocked().reading(parityGroupApi.get(systemId, '1-9'), body)).toEqual({
      systemId,
      id: '1-9',
      status: 'In use',
      level: 'RAID5',
      layout: '3D+1P',
      capacity: 1800,
      free: 0,
      disk,
    });
  });

  test('the parity group template gives only the layouts that are possible', async () => {
    const possible = {
      raidLevel: 'RAID6',
      raidLayout: '6D+2P',
      numberOfParityGroups: 3,
      usableCapacity: { bytes: 10_800 },
      isDefault: true,
      numberOfUnusedDisks: 1,
    };
    const item = {
      diskType: 'SAS',
      speed: 15_000,
      size: { bytes: 600 },
      numberOfAvailableDisks: 26,
      numberOfNewHotSpares: 1,
      numberOfExistingHotSpares: 2,
      raidOptions: [possible, { ...possible, raidLayout: '30D+2P', numberOfParityGroups: 0 }],
    };
    expect(
      (await mocked().reading(parityGroupApi.options(systemId), { parityGroupTemplateItems: [item] })).rows,
    ).toEqual([raidOption]);
  });

  test('a pool template gives a row for each size', async () => {
    const subTier = {
      availableSizesInBytes: ['3600', '7200'],
      diskType: 'SAS',
      speed: 15_000,
      capacity: { bytes: 600 },
      raidLevel: 'RAID6',
      raidLayout: '6D+2P',
    };
    const body = {
      label: 'gold',
      utilizationThreshold1: 70,
      utilizationThreshold2: 80,
      subscriptionLimit: { value: 100, unlimited: false },
      tiers: [{ name: 'Gold', templateSubTiers: [subTier] }],
    };
    expect((await mocked().reading(poolTemplateApi.options(systemId, '0'), body)).rows).toEqual(
      [3600, 7200].map((size) => ({ ...poolOption, size, pool: { id: '0', label: 'gold' } })),
    );
  });

  test('pool summaries, a port and a tier', async () => {
    const { reading } = mocked();
    const summariesByType = [
      {
        poolCount: 2,
        poolType: 'HDP',
        usedCapacity: '1',
        availableCapacity: '2',
        usedSubscribedCapacity: '4',
        totalCapacity: '3',
      },
    ];
    expect((await reading(poolApi.summary(systemId), { summariesByType })).rows).toEqual([
      { systemId, type: 'HDP', pools: 2, used: 1, free: 2, capacity: 3, subscribed: 4 },
    ]);

    const same = { topology: 'FabricOnArbLoop', wwn: '50060E8012289B00' };
    const storagePorts = [
      {
        ...same,
        storagePortId: 'CL1-A',
        type: 'FIBRE',
        speed: 'Auto',
        loopId: '0xef',
        securitySwitchEnabled: 'false',
        attributes: ['Target'],
      },
    ];
    expect(await reading(portApi.get(systemId, 'CL1-A'), { storagePorts })).toEqual({
      ...same,
      systemId,
      id: 'CL1-A',
      type: 'Fibre',
      speed: 'AUTO',
      loopId: 'EF',
      securitySwitch: false,
      attributes: 'Target',
    });

    const tiers = [{ id: 2, tier: 'Gold', subTiers: [{ diskType: 'SAS', speed: 15_000 }] }];
    expect((await reading(tierApi.list(), { tiers })).rows).toEqual([
      { id: '2', name: 'Gold', disks: [{ type: 'SAS', speed: 15_000 }] },
    ]);
  });
});
