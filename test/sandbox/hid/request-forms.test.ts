import { expect, test } from 'vitest';
import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { batchOf, GiB, PRODUCTION } from './client.ts';
import {
  DIALECT_NAMES as ALL,
  connectIn,
  FROM_2_2,
  FROM_3_0,
  HID,
  OF_2016,
  SERVERS,
  SUCCESSORS,
  tieredBatch,
} from './dialect-client.ts';

const CURRENT: DialectName[] = ['current'];
const NONE: DialectName[] = [];

const CREATE = '/v1/volume-manager/create';
const PROTECT = '/v1/volume-manager/create-attach-protect';
const VOLUMES = `${PRODUCTION}/volumes`;
const GROUPS = `${PRODUCTION}/parity-groups`;
const GROUP_TEMPLATE = `${PRODUCTION}/templates/parity-group`;
const POOL = `${PRODUCTION}/storage-pools/0`;
const POOL_TEMPLATE = `${PRODUCTION}/templates/pool/0`;
const PORT = `${PRODUCTION}/storage-ports/CL1-A`;
const CLOCK = `${PRODUCTION}/settings/date-time`;
const DOMAIN = '/v1/security/account-domains/2';

const login = { username: 'maintenance', password: 'made-up' };
const disks = ['0', '1', '2', '3'];
const raid5 = { raidLevel: 'RAID5', raidLayout: '3D+1P' };
const items = [{ diskType: 'SAS', speed: 15_000, size: { bytes: 640 * GiB }, numberOfParityGroups: 1 }];
const BEFORE_3_0 = ALL.filter((dialect) => !FROM_3_0.includes(dialect));
const SUCCESSORS_BEFORE_3_0 = SUCCESSORS.filter((dialect) => BEFORE_3_0.includes(dialect));
const poolUpdate = { label: null, poolType: 'HDP', parityGroupIds: null };
const poolUpdate2018 = { ...poolUpdate, activeFlashEnabled: false, suspendSnapshot: null };
const volume = (label: string) => ({ capacityInBytes: String(GiB), poolId: '0', label });
const clock = { timeZone: 'UTC', ntp: { enabled: false } };
const trap = { ipAddress: '203.0.113.9', port: 162 };
const snmpUser = {
  username: 'noc',
  authProtocol: 'MD5',
  authPassword: 'a',
  privacyProtocol: 'DES',
  privacyPassword: 'b',
};
const snmpUpdate = { ...snmpUser, ipAddress: null, port: null, username: null };
const noPrivacy = { privacyProtocol: 'NO_PRIV', privacyPassword: null };
const noAuthentication = { authProtocol: 'NO_AUTH', authPassword: null };
const attached = { ...tieredBatch(), ports: [{ serverId: 1 }] };
const attachedOnHid = { ...batchOf(), ports: [{ serverId: 1 }] };
const group = { replicationGroupName: 'nightly', numberOfBackups: 2, consistencyGroupNeeded: false };
const daily = {
  recurringUnit: 'DAILY',
  recurringUnitInterval: null,
  hour: 2,
  minute: 0,
  dayOfWeek: null,
  dayOfMonth: null,
};
const protect = (replicationGroup: object) => ({ ...attached, skipProtection: false, replicationGroup });
const snap = (schedule: object) => protect({ ...group, replicationType: 'SNAP', schedule: { ...daily, ...schedule } });
const snapIn = (fields: object) => protect({ ...group, replicationType: 'SNAP', schedule: daily, ...fields });
const expansion = (fields: object) => ({ poolTemplateSubTiers: [{ name: 'Gold', sizeToUseInBytes: '1', ...fields }] });
const dates = (from: string) =>
  new URLSearchParams({ fromStartDate: from, toStartDate: '2026-03-02T09:00:00.000+0000' });

type Form = [takenBy: DialectName[], path: string, body?: object];

/** Who takes the request. Every other dialect answers 400. */
const FORMS: Form[] = [
  [[...BEFORE_3_0, '3.0'], '/v1/storage-systems', { ...login, svpIpAddress: '192.0.2.50' }],
  [CURRENT, '/v1/storage-systems', { ...login, ipAddress: '192.0.2.50' }],

  [HID, GROUPS, { diskIdList: disks, ...raid5 }],
  [SUCCESSORS, GROUPS, { diskIds: disks, ...raid5 }],
  [HID, GROUPS, { diskIdList: disks, raidLevel: 'RAID0', raidLayout: '2D+2D' }],
  [SUCCESSORS, GROUPS, { diskIds: disks, raidLevel: 'RAID1+0', raidLayout: '2D+2D' }],
  [NONE, GROUPS, { diskIds: disks, raidLevel: 'RAID0', raidLayout: '2D+2D' }],
  [NONE, GROUPS, { diskIdList: disks.map(Number), ...raid5 }],
  [NONE, GROUPS, { diskIdList: disks, ...raid5, raidLevel: 'RAID 5' }],
  [NONE, GROUPS, { diskIdList: disks, ...raid5, raidLayout: '3D+1' }],
  [HID, GROUP_TEMPLATE, { createParityGroupFromTemplateItems: items }],
  [SUCCESSORS, GROUP_TEMPLATE, { createParityGroupItems: [{ ...items[0], size: 640 * GiB }] }],
  [NONE, GROUP_TEMPLATE, { createParityGroupItems: items }],

  [HID, POOL, { poolType: 'HDP', parityGroupIds: [] }],
  [SUCCESSORS_BEFORE_3_0, POOL, poolUpdate],
  [FROM_3_0, POOL, poolUpdate2018],
  [FROM_3_0, POOL, { ...poolUpdate2018, label: 'gold 9' }],
  [NONE, POOL, { ...poolUpdate2018, label: 'gold#9' }],
  [NONE, POOL, { ...poolUpdate2018, label: 'gold-1' }],
  [NONE, POOL, { ...poolUpdate, label: 'gold-1' }],
  [NONE, POOL, { poolType: 'HDP', parityGroupIds: null }],
  [HID, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: { unlimited: true, value: null } }],
  [NONE, POOL, { type: 'HDP', parityGroupIds: ['3-1'] }],
  [NONE, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: 150 }],
  [NONE, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: { unlimited: true } }],
  [HID, POOL_TEMPLATE, expansion({ speed: 15_000, capacity: { bytes: 1 } })],
  [SUCCESSORS, POOL_TEMPLATE, { ...expansion({}), label: null }],
  [HID, POOL_TEMPLATE, { ...expansion({}), label: 'gold-1' }],
  [NONE, POOL_TEMPLATE, expansion({ speed: '15000' })],
  [NONE, POOL_TEMPLATE, expansion({ capacity: '1' })],
  [NONE, POOL_TEMPLATE, { ...expansion({}), utilizationThreshold1: '60' }],

  [HID, PORT, { topology: 'FabricOffArbLoop' }],
  [SUCCESSORS, PORT, { topology: 'FABRIC_OFF_ARB_LOOP' }],
  [FROM_2_2, PORT, { speed: '32G' }],
  [FROM_2_2, PORT, { speed: '64G' }],
  [HID, PORT, { loopId: 'EF' }],
  [NONE, PORT, { loopId: '0xE8' }],
  [NONE, PORT, { securitySwitchEnabled: 'true' }],

  [ALL, CLOCK, { ...clock, time: 1_500_000_000 }],
  [NONE, CLOCK, { ...clock, time: 1_500_000_000_000 }],
  [NONE, CLOCK, { ...clock, time: '1500000000' }],

  [HID, '/v1/snmp-managers/noc', { ...trap, communityString: 'traps' }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...snmpUpdate, port: 1162 }],
  [NONE, '/v1/snmp-managers/noc', { ...snmpUpdate, port: 162 }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...snmpUpdate, privacyProtocol: 'AES_128' }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...snmpUpdate, privacyProtocol: 'TRIPLE_DES' }],
  [NONE, '/v1/snmp-managers/noc', { ...snmpUpdate, privacyProtocol: 'AES' }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...snmpUpdate, ...noPrivacy }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...snmpUpdate, ...noPrivacy, ...noAuthentication }],
  [NONE, '/v1/snmp-managers/noc', { ...snmpUpdate, ...noAuthentication }],
  [NONE, '/v1/snmp-managers/noc', { ...snmpUpdate, privacyProtocol: 'NO_PRIV' }],
  [SUCCESSORS, '/v1/snmp-managers', { snmpManagers: [{ name: 'lab', ...trap, ...snmpUser }] }],
  [NONE, '/v1/snmp-managers/noc', { ...snmpUpdate, privacyPassword: null }],

  [CURRENT, `${DOMAIN}/group-mappings`, { groupName: 'app-team', userRole: 'MonitoringRole' }],
  [NONE, `${DOMAIN}/group-mappings`, { groupName: 'app-team', userRole: 'Storage Administrator' }],
  [HID, `${DOMAIN}/groups`],
  [SUCCESSORS, `${DOMAIN}/groups?filter=`],

  [HID, CREATE, batchOf()],
  [SUCCESSORS, CREATE, tieredBatch()],
  [HID, CREATE, batchOf({ poolType: 'Gold' })],
  [HID, CREATE, batchOf({ poolType: 'HDP' })],
  [NONE, CREATE, tieredBatch({ poolType: 'HDP' })],
  [NONE, CREATE, tieredBatch({ poolType: 'Silver' })],
  [NONE, CREATE, tieredBatch({ poolType: undefined })],
  [SUCCESSORS, CREATE, { ...tieredBatch({ poolId: 2, poolType: 'HDT' }), storageSystemId: '440712' }],
  [NONE, CREATE, { ...tieredBatch({ poolId: 2, poolType: 'Silver' }), storageSystemId: '440712' }],
  [FROM_2_2, CREATE, tieredBatch({ dkcDataSavingType: 'COMPRESSION' })],
  [FROM_2_2, VOLUMES, { ...volume('a'), dkcDataSavingType: 'NONE' }],

  [ALL, VOLUMES, volume('_a.b@c-d e')],
  ...['a+b', 'données', '-a', ' a', 'a ', ''].map((label): Form => [HID, VOLUMES, volume(label)]),
  [NONE, CREATE, tieredBatch({ label: 'a+b' })],
  [HID, `${VOLUMES}/16`, { label: 'a+b' }],
  [HID, `${VOLUMES}/16`, { label: 'ora_old', capacityInBytes: String(300 * GiB) }],

  [HID, PROTECT, { ...attachedOnHid, skipProtection: true }],
  [SUCCESSORS, PROTECT, { ...attached, skipProtection: true }],
  [NONE, PROTECT, { ...attached, skipProtection: true, ports: [{ serverId: 1, portIds: [] }] }],
  [NONE, PROTECT, { ...snap({}), skipProtection: true }],
  [
    HID,
    PROTECT,
    {
      ...protect({ ...group, replicationGroupId: null, replicationType: 'SNAPSHOT', schedule: 'Every day' }),
      ...attachedOnHid,
    },
  ],
  [OF_2016, PROTECT, protect({ ...group, replicationType: 'SNAPSHOT', schedule: daily })],
  [FROM_2_2, PROTECT, protect({ ...group, replicationType: 'SNAP_ON_SNAP', schedule: daily })],
  [NONE, PROTECT, protect({ ...group, replicationType: 'CLONE', schedule: null })],
  [NONE, PROTECT, protect({ ...group, replicationType: 'CLONE', schedule: daily })],
  [NONE, PROTECT, protect({ ...group, replicationGroupId: null, replicationType: 'CLONE', schedule: null })],
  [FROM_2_2, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 4, hour: null })],
  [FROM_2_2, PROTECT, snap({ recurringUnit: 'WEEKLY', dayOfWeek: ['SUN', 'WED'] })],
  [FROM_2_2, PROTECT, snap({ recurringUnit: 'MONTHLY', dayOfMonth: 1 })],
  [NONE, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 4 })],
  [FROM_2_2, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 23, hour: null })],
  [NONE, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 24, hour: null })],
  [NONE, PROTECT, snap({ recurringUnitInterval: 1 })],
  [FROM_2_2, PROTECT, snapIn({ replicationGroupName: 'a-'.repeat(13) })],
  ...['a'.repeat(27), 'a.b', 'a b', '-a'].map((name): Form => [NONE, PROTECT, snapIn({ replicationGroupName: name })]),
  [NONE, PROTECT, snapIn({ numberOfBackups: 1025 })],
  [NONE, PROTECT, snap({ dayOfMonth: undefined })],

  [FROM_3_0, `${VOLUMES}?q=label:ora_old`],
  [FROM_3_0, `${VOLUMES}?sort=label:asc`],
  [NONE, `${PRODUCTION}/storage-pools?q=label:gold`],
  // HID ignores a filter on jobs.
  [[...HID, ...FROM_3_0], '/v1/jobs?q=status:FAILED'],
  [ALL, `/v1/jobs?${dates('2015-01-20T00:00:00.000+0000')}`],
  [HID, `/v1/jobs?${dates('1421712000000')}`],
  [HID, `/v1/jobs?${dates('2015-01-20T00:00:00.000Z')}`],
  [HID, '/v1/jobs?fromStartDate=2015-01-20T00:00:00.000%2B0000'],
];

/** Who has the route. Every other dialect answers 404. */
const ROUTES: [offeredBy: DialectName[], method: string, path: string][] = [
  [SUCCESSORS, 'GET', '/v1/product-version'],
  [HID, 'GET', '/v1/compute/0/servers'],
  [SUCCESSORS, 'GET', SERVERS],
  [SUCCESSORS, 'GET', `${PRODUCTION}/replication-groups`],
  [HID, 'GET', '/v1/compute/0/servers/1/storage-systems/410395/volumes'],
  [NONE, 'GET', `${SERVERS}/1/storage-systems/410395/volumes`],
  [SUCCESSORS, 'GET', `${SERVERS}/attached-volumes`],
  [FROM_2_2, 'POST', `${SERVERS}/1/update-wwpns`],
  [OF_2016, 'POST', `${SERVERS}/1/add-wwpn`],
  [OF_2016, 'POST', `${SERVERS}/1/remove-wwpn`],
  [NONE, 'POST', '/v1/compute/0/servers/1/update-wwpns'],
  [SUCCESSORS, 'POST', `${GROUPS}/3-3/initialize`],
  [HID, 'POST', '/v1/volume-manager/create-attach'],
  [HID, 'GET', '/v1/file/clusters'],
  [HID, 'GET', '/v1/san-management/zone-management/fabrics'],
  [NONE, 'GET', '/v1/storage-systems/'],
];

test.each(ALL)('%s takes its own form of each request, and no other', async (dialect) => {
  const { send } = await connectIn(dialect);
  for (const [takenBy, path, body] of FORMS) {
    const { status } = await send(body ? 'POST' : 'GET', path, body);
    expect
      .soft(status < 300 ? 'taken' : status, `${path} ${JSON.stringify(body)}`)
      .toBe(takenBy.includes(dialect) ? 'taken' : 400);
  }
});

test.each(ALL)('%s has only its own routes', async (dialect) => {
  const { send } = await connectIn(dialect);
  for (const [offeredBy, method, path] of ROUTES) {
    expect.soft((await send(method, path)).status !== 404, path).toBe(offeredBy.includes(dialect));
  }
  expect((await send('POST', `${GROUPS}/3-3`)).status).toBe(HID.includes(dialect) ? 202 : 405);
});
