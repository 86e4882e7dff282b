import type { DialectName } from '../../../src/sandbox/hid/dialects/index.ts';
import { SECRETS } from '../world.ts';

// What each release must receive for the writes in which they differ. These are written out from the releases' own
// clients, and not taken from the bot. They run in this order, in one world.

type Request = [path: string, body?: unknown];

export interface Exchange {
  line: string;
  /** A release with no entry takes the one before it. Null means that it is not tried there. */
  hid: Request | null;
  of2016?: Request | null;
  v2_2?: Request;
  v3_0?: Request;
  current?: Request;
}

const GIB = String(2 ** 30);
const SYSTEM = '/v1/storage-systems/410395';
const MANAGER = '/v1/volume-manager';
const PROTECT = `${MANAGER}/create-attach-protect`;
const WWPN = '10000090FA532302';
const IQN = 'iqn.1994-05.com.redhat:k8s-3';

const batch = (label: string, fields = {}) => ({
  storageSystemId: '410395',
  volumes: [{ poolId: '0', numberOfVolumes: 1, label, capacity: GIB, ...fields }],
});
const typed = { poolType: 'Gold', poolId: 0 };
const paths = (port: object) => ({ ports: [port], enableZoning: false, enableLunUnification: false });
const attached = (label: string, fields = {}) => ({ ...batch(label, fields), ...paths({ serverId: 3 }) });
const protectedBy = (label: string, fields: object, replicationGroup: object): Request => [
  PROTECT,
  { ...attached(label, fields), skipProtection: false, replicationGroup },
];
const group = (replicationGroupName: string, replicationType: string, schedule: unknown) => ({
  replicationGroupName,
  replicationType,
  schedule,
  numberOfBackups: 1,
  consistencyGroupNeeded: false,
});
const DAILY = {
  recurringUnit: 'DAILY',
  recurringUnitInterval: null,
  hour: 2,
  minute: 0,
  dayOfWeek: null,
  dayOfMonth: null,
};
const EVERY_4H = { ...DAILY, recurringUnit: 'HOURLY', recurringUnitInterval: 4, hour: null };
const create = (label: string) => `volume create ${label} --size 1G --pool gold-1`;

const wwpnUpdate = (currentValue: string | null, newValue: string | null): Request => [
  '/v1/compute/servers/3/update-wwpns',
  { updates: [{ currentValue, newValue }], updateAttachedVolumes: true, updateZones: false },
];
const db4 = { serverName: 'db-4', ipAddress: '192.0.2.14', osType: 'LINUX', wwpns: ['10000090FA000401'] };
const signIn = { username: 'maintenance', password: SECRETS.array };
const policy = {
  label: 'gold-1',
  poolType: 'HDP',
  utilizationThreshold1: 75,
  utilizationThreshold2: 80,
  subscriptionLimit: { unlimited: false, value: 200 },
};
const policy2018 = { ...policy, label: null, activeFlashEnabled: false, suspendSnapshot: null };
const disks = ['126', '127', '128', '129'];
const items = [
  {
    diskType: 'SAS',
    speed: 15_000,
    size: { bytes: 640 * 2 ** 30 },
    raidLevel: 'RAID6',
    raidLayout: '6D+2P',
    numberOfParityGroups: 1,
  },
];
const version3 = {
  ipAddress: '192.0.2.162',
  username: 'traps',
  authProtocol: 'SHA',
  authPassword: SECRETS.fresh,
  privacyProtocol: 'AES_128',
  privacyPassword: SECRETS.nas,
};

export const EXCHANGES: Exchange[] = [
  { line: create('one'), hid: [`${SYSTEM}/volumes`, { capacityInBytes: GIB, poolId: '0', label: 'one' }] },
  {
    line: `${create('several')} --count 2`,
    hid: [`${MANAGER}/create`, batch('several', { numberOfVolumes: 2, suffix: 1 })],
    of2016: [`${MANAGER}/create`, batch('several', { numberOfVolumes: 2, suffix: 1, ...typed })],
  },
  {
    line: 'volume create tiered --size 1G --tier Gold',
    hid: [`${MANAGER}/create`, batch('tiered', { poolType: 'Gold' })],
    of2016: [`${MANAGER}/create`, batch('tiered', typed)],
  },
  {
    line: `${create('thin')} --tier HDP`,
    hid: [`${MANAGER}/create`, batch('thin', { poolType: 'HDP' })],
    of2016: [`${MANAGER}/create`, batch('thin', typed)],
  },
  {
    line: 'volume create mixed --size 1G --pool tiered-1 --first-number 1',
    hid: [`${MANAGER}/create`, { ...batch('mixed', { poolId: '2', suffix: 1 }), storageSystemId: '440712' }],
    of2016: [
      `${MANAGER}/create`,
      { ...batch('mixed', { poolId: 2, poolType: 'HDT', suffix: 1 }), storageSystemId: '440712' },
    ],
  },
  {
    line: `${create('joined')} --attach db-3`,
    hid: [`${MANAGER}/create-attach`, attached('joined')],
    of2016: [PROTECT, { ...attached('joined', typed), skipProtection: true }],
  },
  {
    line: `${create('daily')} --attach db-3 --protect snapshot --schedule "daily 02:00"`,
    hid: protectedBy('daily', {}, { ...group('daily', 'SNAPSHOT', 'daily 02:00'), replicationGroupId: null }),
    of2016: protectedBy('daily', typed, group('daily', 'SNAPSHOT', DAILY)),
    v2_2: protectedBy('daily', typed, group('daily', 'SNAP', DAILY)),
  },
  {
    line: `${create('often')} --attach db-3 --protect snapshot --schedule every 4h`,
    hid: null,
    of2016: protectedBy('often', typed, group('often', 'SNAPSHOT', EVERY_4H)),
    v2_2: protectedBy('often', typed, group('often', 'SNAP', EVERY_4H)),
  },
  {
    line: `${create('cloned')} --attach db-3 --protect clone`,
    hid: protectedBy('cloned', {}, { ...group('cloned', 'SHADOW_IMAGE_CLONE_NOW', ''), replicationGroupId: null }),
    of2016: null,
  },
  {
    line: `${create('member')} --attach db-3 --protect snapshot --replication-group-id 1`,
    hid: null,
    of2016: protectedBy('member', typed, { replicationGroupId: 1 }),
  },
  {
    line: `${create('packed')} --saving compression`,
    hid: null,
    v2_2: [
      `${SYSTEM}/volumes`,
      { capacityInBytes: GIB, poolId: '0', label: 'packed', dkcDataSavingType: 'COMPRESSION' },
    ],
  },
  {
    line: `server create k8s-3 --ip 192.0.2.13 --os linux --iqn ${IQN}`,
    hid: null,
    v3_0: [
      '/v1/compute/servers',
      {
        servers: [
          { serverName: 'k8s-3', ipAddress: '192.0.2.13', osType: 'LINUX', protocol: 'ISCSI', iscsiNames: [IQN] },
        ],
      },
    ],
  },
  {
    line: `${create('pv')} --saving deduplication --attach k8s-3`,
    hid: null,
    v3_0: [
      PROTECT,
      {
        ...batch('pv', { ...typed, dkcDataSavingType: 'DEDUPLICATION_AND_COMPRESSION' }),
        ...paths({ serverId: 14, iscsiInitiatorNames: [IQN] }),
        skipProtection: true,
      },
    ],
  },
  {
    line: 'volume attach ora_old --to db-3',
    hid: [`${MANAGER}/attach`, { storageSystemId: '410395', volumes: [{ volumeId: 16 }], ...paths({ serverId: 3 }) }],
  },
  {
    line: 'volume detach ora_old --from db-3',
    hid: [`${MANAGER}/detach`, { storageSystemId: '410395', volumeId: 16, serverId: 3, removeConnection: false }],
  },
  {
    line: 'server create db-4 --ip 192.0.2.14 --os linux --wwpns 10000090FA000401',
    hid: ['/v1/compute/0/servers', { servers: [db4] }],
    of2016: ['/v1/compute/servers', { servers: [db4] }],
    v3_0: ['/v1/compute/servers', { servers: [{ ...db4, protocol: 'FIBRE' }] }],
  },
  {
    line: 'server update db-3 --ip 192.0.2.33',
    hid: [
      '/v1/compute/0/servers/3',
      { serverName: 'db-3', ipAddress: '192.0.2.33', osType: 'LINUX', description: 'Database cluster node' },
    ],
    of2016: ['/v1/compute/servers/3', { ipAddress: '192.0.2.33' }],
  },
  {
    line: `server add-wwpn db-3 ${WWPN}`,
    hid: ['/v1/compute/0/servers/3/add-wwpn', { wwpns: [WWPN] }],
    of2016: ['/v1/compute/servers/3/add-wwpn', { wwpns: [WWPN] }],
    v2_2: wwpnUpdate(null, WWPN),
  },
  {
    line: `server remove-wwpn db-3 ${WWPN}`,
    hid: ['/v1/compute/0/servers/3/remove-wwpn', { wwpns: [WWPN] }],
    of2016: ['/v1/compute/servers/3/remove-wwpn', { wwpns: [WWPN] }],
    v2_2: wwpnUpdate(WWPN, null),
  },
  {
    line: 'parity-group create --system 410395 --disks 126,127,128,129 --layout 2D+2D',
    hid: [`${SYSTEM}/parity-groups`, { diskIdList: disks, raidLevel: 'RAID0', raidLayout: '2D+2D' }],
    of2016: [`${SYSTEM}/parity-groups`, { diskIds: disks, raidLevel: 'RAID1+0', raidLayout: '2D+2D' }],
  },
  {
    line: 'parity-group create --system 410395 --template SAS-15k-640GiB',
    hid: [`${SYSTEM}/templates/parity-group`, { createParityGroupFromTemplateItems: items }],
    of2016: [`${SYSTEM}/templates/parity-group`, { createParityGroupItems: [{ ...items[0], size: 640 * 2 ** 30 }] }],
  },
  {
    line: 'parity-group initialize 410395:3-3',
    hid: [`${SYSTEM}/parity-groups/3-3`, undefined],
    of2016: [`${SYSTEM}/parity-groups/3-3/initialize`, undefined],
  },
  {
    line: 'pool update gold-1 --warning 75',
    hid: [`${SYSTEM}/storage-pools/0`, { ...policy, parityGroupIds: [] }],
    of2016: [`${SYSTEM}/storage-pools/0`, { ...policy, label: null, parityGroupIds: null }],
    v3_0: [`${SYSTEM}/storage-pools/0`, { ...policy2018, parityGroupIds: null }],
  },
  {
    line: 'pool expand gold-1 --parity-groups 3-2',
    hid: [`${SYSTEM}/storage-pools/0`, { ...policy, parityGroupIds: ['3-2'] }],
    of2016: [`${SYSTEM}/storage-pools/0`, { ...policy, label: null, parityGroupIds: ['3-2'] }],
    v3_0: [`${SYSTEM}/storage-pools/0`, { ...policy2018, parityGroupIds: ['3-2'] }],
  },
  {
    line: 'pool update gold-1 --name gold-9',
    hid: [`${SYSTEM}/storage-pools/0`, { ...policy, label: 'gold-9', parityGroupIds: [] }],
    of2016: [`${SYSTEM}/storage-pools/0`, { ...policy, label: 'gold-9', parityGroupIds: null }],
    v3_0: [`${SYSTEM}/storage-pools/0`, { ...policy2018, label: 'gold-9', parityGroupIds: null }],
  },
  {
    line: 'port update 410395:CL1-A --speed 32G',
    hid: null,
    v2_2: [`${SYSTEM}/storage-ports/CL1-A`, { speed: '32G' }],
  },
  {
    line: 'port update 410395:CL1-A --topology FabricOffArbLoop',
    hid: [`${SYSTEM}/storage-ports/CL1-A`, { topology: 'FabricOffArbLoop' }],
    of2016: [`${SYSTEM}/storage-ports/CL1-A`, { topology: 'FABRIC_OFF_ARB_LOOP' }],
  },
  {
    line: 'clock update 410395 --ntp off --ntp-servers "" --time 2027-01-15T08:00:00Z',
    hid: [
      `${SYSTEM}/settings/date-time`,
      { time: 1_800_000_000, timeZone: 'UTC', ntp: { enabled: false, ntpServers: [] } },
    ],
  },
  {
    line: 'snmp add noc-2 --address 192.0.2.162 --community secret:fresh',
    hid: [
      '/v1/snmp-managers',
      { snmpManagers: [{ name: 'noc-2', ipAddress: '192.0.2.162', communityString: SECRETS.fresh, port: 162 }] },
    ],
    of2016: null,
  },
  {
    line: 'snmp add noc-2 --address 192.0.2.162 --user traps --auth-password secret:fresh --privacy-password secret:nas',
    hid: null,
    of2016: ['/v1/snmp-managers', { snmpManagers: [{ name: 'noc-2', ...version3, port: 162 }] }],
  },
  {
    line: 'snmp update noc-2 --port 1162',
    hid: ['/v1/snmp-managers/noc-2', { ipAddress: '192.0.2.162', communityString: SECRETS.fresh, port: 1162 }],
    of2016: ['/v1/snmp-managers/noc-2', { ...version3, ipAddress: null, username: null, port: 1162 }],
  },
  {
    line: 'snmp update noc-2 --privacy-protocol NO_PRIV',
    hid: null,
    of2016: [
      '/v1/snmp-managers/noc-2',
      { ...version3, ipAddress: null, username: null, port: null, privacyProtocol: 'NO_PRIV', privacyPassword: null },
    ],
  },
  {
    line: 'system add 192.0.2.50 --username maintenance --password secret:array',
    hid: ['/v1/storage-systems', { svpIpAddress: '192.0.2.50', ...signIn }],
    current: ['/v1/storage-systems', { ipAddress: '192.0.2.50', ...signIn }],
  },
];

/** The request that a dialect of the simulator must receive, or null if the line is not tried there. */
export function expectedRequest(exchange: Exchange, dialect: DialectName): Request | null {
  const { hid, of2016 = hid, v2_2 = of2016, v3_0 = v2_2, current = v3_0 } = exchange;
  return { guide: hid, '2015': hid, 'march-2016': of2016, later: of2016, '2.2': v2_2, '3.0': v3_0, current }[dialect];
}
