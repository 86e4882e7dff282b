import { expect, test } from 'vitest';
import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { batchOf, GiB, PRODUCTION } from './client.ts';
import { DIALECT_NAMES as ALL, connectIn, HID, OF_2016, SERVERS, SUCCESSORS, tieredBatch } from './dialect-client.ts';

const CURRENT: DialectName[] = ['current'];
const NONE: DialectName[] = [];

const CREATE = '/v1/volume-manager/create';
const PROTECT = '/v1/volume-manager/create-attach-protect';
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
const clock = { timeZone: 'UTC', ntp: { enabled: false } };
const trap = { ipAddress: '203.0.113.9', port: 162 };
const snmpUser = {
  username: 'noc',
  authProtocol: 'MD5',
  authPassword: 'a',
  privacyProtocol: 'DES',
  privacyPassword: 'b',
};
const attached = { ...tieredBatch(), ports: [{ serverId: 1 }] };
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
const expansion = (fields: object) => ({ poolTemplateSubTiers: [{ name: 'Gold', sizeToUseInBytes: '1', ...fields }] });
const dates = (from: string) =>
  new URLSearchParams({ fromStartDate: from, toStartDate: '2026-03-02T09:00:00.000+0000' });

/** Who takes the request. Every other dialect answers 400. */
const FORMS: [takenBy: DialectName[], path: string, body?: object][] = [
  [[...HID, ...OF_2016], '/v1/storage-systems', { ...login, svpIpAddress: '192.0.2.50' }],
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
  [SUCCESSORS, GROUP_TEMPLATE, { createParityGroupItems: items }],

  [HID, POOL, { poolType: 'HDP', parityGroupIds: [] }],
  [SUCCESSORS, POOL, { poolType: 'HDP', parityGroupIds: null }],
  [ALL, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: { unlimited: true, value: null } }],
  [NONE, POOL, { type: 'HDP', parityGroupIds: ['3-1'] }],
  [NONE, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: 150 }],
  [NONE, POOL, { poolType: 'HDP', parityGroupIds: ['3-1'], subscriptionLimit: { unlimited: true } }],
  [ALL, POOL_TEMPLATE, expansion({ speed: 15_000, capacity: { bytes: 1 } })],
  [NONE, POOL_TEMPLATE, expansion({ speed: '15000' })],
  [NONE, POOL_TEMPLATE, expansion({ capacity: '1' })],
  [NONE, POOL_TEMPLATE, { ...expansion({}), utilizationThreshold1: '60' }],

  [HID, PORT, { topology: 'FabricOffArbLoop' }],
  [SUCCESSORS, PORT, { topology: 'FABRIC_OFF_ARB_LOOP' }],
  [NONE, PORT, { loopId: '0xE8' }],
  [NONE, PORT, { securitySwitchEnabled: 'true' }],

  [ALL, CLOCK, { ...clock, time: 1_500_000_000 }],
  [NONE, CLOCK, { ...clock, time: 1_500_000_000_000 }],
  [NONE, CLOCK, { ...clock, time: '1500000000' }],

  [HID, '/v1/snmp-managers/noc', { ...trap, communityString: 'traps' }],
  [SUCCESSORS, '/v1/snmp-managers/noc', { ...trap, ...snmpUser }],
  [SUCCESSORS, '/v1/snmp-managers', { snmpManagers: [{ name: 'lab', ...trap, ...snmpUser }] }],
  [NONE, '/v1/snmp-managers/noc', { ...trap, ...snmpUser, privacyPassword: undefined }],

  [CURRENT, `${DOMAIN}/group-mappings`, { groupName: 'app-team', userRole: 'MonitoringRole' }],
  [NONE, `${DOMAIN}/group-mappings`, { groupName: 'app-team', userRole: 'Storage Administrator' }],
  [HID, `${DOMAIN}/groups`],
  [SUCCESSORS, `${DOMAIN}/groups?filter=`],

  [HID, CREATE, batchOf()],
  [ALL, CREATE, tieredBatch()],
  [ALL, CREATE, tieredBatch({ poolType: 'HDP' })],
  [HID, CREATE, tieredBatch({ poolType: 'Silver' })],
  [CURRENT, CREATE, tieredBatch({ dkcDataSavingType: 'COMPRESSION' })],
  [CURRENT, `${PRODUCTION}/volumes`, { capacityInBytes: String(GiB), poolId: '0', dkcDataSavingType: 'NONE' }],

  [ALL, PROTECT, { ...attached, skipProtection: true }],
  [NONE, PROTECT, { ...attached, skipProtection: true, ports: [{ serverId: 1, portIds: [] }] }],
  [NONE, PROTECT, { ...snap({}), skipProtection: true }],
  [HID, PROTECT, protect({ ...group, replicationGroupId: null, replicationType: 'SNAPSHOT', schedule: 'Every day' })],
  [OF_2016, PROTECT, protect({ ...group, replicationType: 'SNAPSHOT', schedule: daily })],
  [CURRENT, PROTECT, protect({ ...group, replicationType: 'SNAP_ON_SNAP', schedule: daily })],
  [SUCCESSORS, PROTECT, protect({ ...group, replicationType: 'CLONE', schedule: null })],
  [NONE, PROTECT, protect({ ...group, replicationType: 'CLONE', schedule: daily })],
  [NONE, PROTECT, protect({ ...group, replicationGroupId: null, replicationType: 'CLONE', schedule: null })],
  [CURRENT, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 4, hour: null })],
  [CURRENT, PROTECT, snap({ recurringUnit: 'WEEKLY', dayOfWeek: ['SUN', 'WED'] })],
  [CURRENT, PROTECT, snap({ recurringUnit: 'MONTHLY', dayOfMonth: 1 })],
  [NONE, PROTECT, snap({ recurringUnit: 'HOURLY', recurringUnitInterval: 4 })],
  [NONE, PROTECT, snap({ recurringUnitInterval: 1 })],
  [NONE, PROTECT, snap({ dayOfMonth: undefined })],

  [CURRENT, `${PRODUCTION}/volumes?q=label:ora_old`],
  [CURRENT, `${PRODUCTION}/volumes?sort=label:asc`],
  [NONE, `${PRODUCTION}/storage-pools?q=label:gold`],
  // HID ignores a filter on jobs.
  [[...HID, ...CURRENT], '/v1/jobs?q=status:FAILED'],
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
  [HID, 'GET', '/v1/compute/0/servers/1/storage-systems/410395/volumes'],
  [NONE, 'GET', `${SERVERS}/1/storage-systems/410395/volumes`],
  [SUCCESSORS, 'GET', `${SERVERS}/attached-volumes`],
  [SUCCESSORS, 'POST', `${SERVERS}/1/update-wwpns`],
  [NONE, 'POST', `${SERVERS}/1/add-wwpn`],
  [NONE, 'POST', `${SERVERS}/1/remove-wwpn`],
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
