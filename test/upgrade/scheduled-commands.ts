import type { Cluster } from '../../src/sandbox/hid/file-storage/model.ts';
import type { World } from '../support/world.ts';
import { FIRST_RELEASE, type Site } from './site.ts';

const GiB = 2 ** 30;

// The fixtures hold these very lines, so they are kept apart from the examples, which follow today's commands.

type Hid = World['hid'];
type Estate = Hid['estate'];

/** Whether the simulator shows what a command was to do. */
type Effect = (hid: Hid) => unknown;

export interface ScheduledSite extends Site {
  /** Carried out first. They must not reach HID. */
  before?: string[];
  /** Each runs at `RUN_AT`, unless it names an earlier time. One that leaves no trace in the simulator has no effect. */
  commands: Record<string, Effect | undefined>;
}

export const DURING_FREEZE = '2026-03-02T09:45Z';
export const RUN_AT = '2026-03-02T10:00Z';

const [PRODUCTION, RECOVERY] = ['410395', '440712'];

const matches = (item: unknown, values: object) =>
  Object.entries(values).every(([key, value]) => JSON.stringify(Object(item)[key]) === JSON.stringify(value));

const has =
  (list: (estate: Estate) => unknown[] | undefined) =>
  (values: object): Effect =>
  ({ estate }) =>
    list(estate)?.some((item) => matches(item, values));

const no =
  (effect: Effect): Effect =>
  (hid) =>
    !effect(hid);

const all =
  (...effects: Effect[]): Effect =>
  (hid) =>
    effects.every((effect) => effect(hid));

const volume = has(({ volumes }) => volumes);
const server = has(({ servers }) => servers);
const pool = has(({ pools }) => pools);
const port = has(({ ports }) => ports);
const disk = has(({ disks }) => disks);
const parityGroup = has(({ parityGroups }) => parityGroups);
const system = has(({ systems }) => systems);
const fabric = has(({ fabrics }) => fabrics);
const snmpManager = has(({ snmpManagers }) => snmpManagers);
const domain = has(({ domains }) => domains);
const mapping = has(({ mappings }) => mappings);
const cluster = has(({ file }) => file.clusters);
const evs = has(({ file }) => file.clusters[0]?.evs);
const drive = has(({ file }) => file.clusters[0]?.drives);
const filePool = has(({ file }) => file.clusters[0]?.pools);
const fileSystem = has(({ file }) => file.clusters[0]?.fileSystems);
const share = has(({ file }) => file.clusters[0]?.shares);
const nfsExport = has(({ file }) => file.clusters[0]?.exports);
const shareAccess = has(({ file }) => file.clusters[0]?.shares.flatMap(({ access }) => access));

const settingsOf = ({ estate }: Hid, systemId: string) => estate.systems.find(({ id }) => id === systemId)?.settings;

const attached =
  (label: string, serverName: string): Effect =>
  (hid) =>
    has(({ attachments }) => attachments)({
      systemId: hid.volume(label)?.systemId,
      volumeId: hid.volume(label)?.id,
      serverId: hid.estate.servers.find(({ name }) => name === serverName)?.id,
    })(hid);

const inGroup =
  (diskId: number): Effect =>
  ({ estate }) =>
    estate.disks.find(({ systemId, id }) => systemId === PRODUCTION && id === diskId)?.parityGroupId;

const ON_EVERY_SERVER: ScheduledSite['commands'] = {
  'volume create logs --size 10G --count 2 --tier gold': all(
    volume({ label: 'logs1', size: 10 * GiB }),
    volume({ label: 'logs2', size: 10 * GiB }),
  ),
  'volume create spool --size 20G --pool silver-1 --attach app-1': attached('spool', 'app-1'),
  'volume create vault --size 10G --pool gold-1 --attach db-3 --protect snapshot --schedule "Every day at 10:00"': all(
    attached('vault', 'db-3'),
    has(({ replicationGroups }) => replicationGroups)({ name: 'vault' }),
  ),
  'volume attach ora_tmp1 --to win-1': attached('ora_tmp1', 'win-1'),
  'volume detach ora_redo1 --from db-1': all(no(attached('ora_redo1', 'db-1')), attached('ora_redo1', 'db-2')),
  'volume expand ora_tmp2 --size +50G': volume({ label: 'ora_tmp2', size: 150 * GiB }),
  'volume delete ora_old': no(volume({ label: 'ora_old' })),
  'server create db-4 --ip 192.0.2.14 --os linux --wwpns 10000090FA000401,10000090FA000402': server({
    name: 'db-4',
    wwpns: ['10000090FA000401', '10000090FA000402'],
  }),
  'server update esx-1 --ip 192.0.2.33': server({ name: 'esx-1', address: '192.0.2.33' }),
  'server add-wwpn esx-2 10000090FA532502': server({
    name: 'esx-2',
    wwpns: ['10000090FA532500', '10000090FA532501', '10000090FA532502'],
  }),
  'pool update platinum-1 --warning 75': pool({ label: 'platinum-1', thresholds: [75, 80] }),
  'port update 410395:CL1-D --topology FabricOffArbLoop': port({ id: 'CL1-D', topology: 'FabricOffArbLoop' }),
  'parity-group create --system 410395 --disks 126,127,128,129 --layout 3D+1P': inGroup(126),
};

const SUCCESSOR: ScheduledSite = {
  release: FIRST_RELEASE,
  name: 'scheduled-later',
  hid: { dialect: 'later' },
  commands: ON_EVERY_SERVER,
};

const MOST: ScheduledSite = {
  release: FIRST_RELEASE,
  name: 'scheduled-2015',
  hid: { dialect: '2015' },
  before: ['volume lock build_cache2'],
  prepare({ estate, addMapping, addVolume, attach }) {
    addVolume({ label: 'staging', pool: 'silver-1', size: GiB });
    attach('staging', 'backup-1');
    addMapping('contractors', 'StorageAdministrator');
    estate.snmpManagers.push({ name: 'retired', address: '203.0.113.163', community: 'retired', port: 162 });
  },
  commands: {
    ...ON_EVERY_SERVER,
    'volume detach staging --from backup-1 --remove-zone': no(attached('staging', 'backup-1')),
    'volume rename ora_tmp3 ora_stage': volume({ label: 'ora_stage', size: 100 * GiB }),
    'volume lock build_cache1': undefined,
    'volume unlock build_cache2': undefined,
    'volume import --rows "Name,Size,Pool,Attach to\nsheet_a,10GiB,gold-1,app-2\nsheet_b,20GiB,gold-1,"': all(
      attached('sheet_a', 'app-2'),
      volume({ label: 'sheet_b', size: 20 * GiB }),
    ),
    'server import --rows "Name,IP,OS,WWPNs\ndb-5,192.0.2.15,linux,10000090FA000501"': server({ name: 'db-5' }),
    'access link @unlinked san-ops': undefined,

    'system add 192.0.2.50 --username maintenance --password secret:array': system({ id: '420118' }),
    'settings update 410395 --location "Hall 2"': (hid) => settingsOf(hid, PRODUCTION)?.location === 'Hall 2',
    'clock update 410395 --zone Asia/Tokyo': (hid) =>
      matches(settingsOf(hid, PRODUCTION)?.clock, { timeZone: 'Asia/Tokyo', aheadMs: 0 }),
    'clock update 440712 --ntp off --time 2026-03-02T12:00Z': (hid) =>
      Math.round((settingsOf(hid, RECOVERY)?.clock.aheadMs ?? 0) / 60_000) === 120,
    'notification update 410395 --recipients oncall@example.com': (hid) =>
      matches(settingsOf(hid, PRODUCTION)?.notifications.email, { recipients: ['oncall@example.com'] }),
    'license install 410395 --keys secret:licence': (hid) =>
      settingsOf(hid, PRODUCTION)?.licenses.filter(({ installed }) => installed).length === 5,
    'disk spare 410395:144': disk({ systemId: PRODUCTION, id: 144, spare: true }),
    'parity-group initialize 410395:3-3': parityGroup({ id: '3-3', initialized: true }),
    'parity-group delete 410395:3-2': no(inGroup(110)),
    'pool create gold-2 --parity-groups 3-1 --type HDP': pool({ label: 'gold-2', parityGroupIds: ['3-1'] }),
    'pool expand bronze-1 --template Bronze-16TiB': pool({
      label: 'bronze-1',
      parityGroupIds: ['2-1', '2-2', '2-3', '2-4', '2-5', '2-7'],
    }),

    'fabric add fabric-c --address 198.51.100.23 --user admin --password secret:switch --wwn 100000051E0A0023': fabric({
      name: 'fabric-c',
    }),
    'fabric update fabric-a --name fabric-x': fabric({ name: 'fabric-x', address: '198.51.100.21' }),
    'snmp add noc-2 --address 192.0.2.162 --community secret:fresh': snmpManager({ name: 'noc-2' }),
    'snmp update noc --port 1162': snmpManager({ name: 'noc', port: 1162 }),
    'snmp delete retired': no(snmpManager({ name: 'retired' })),
    'domain add lab.example.com --user bind --password secret:domain': domain({ name: 'lab.example.com' }),
    'mapping create app-team --role system': mapping({ groupName: 'app-team', role: 'SystemAdministrator' }),
    'mapping delete contractors': no(mapping({ groupName: 'contractors' })),

    'evs create evs-lab --address 192.0.2.63 --mask 255.255.254.0 --port ag2 --node 2': evs({ name: 'evs-lab' }),
    'evs rename evs-spare evs-test': evs({ name: 'evs-test', id: 2 }),
    'drive allow 00:4C': drive({ id: 12, allowed: true }),
    'drive deny 00:4A': drive({ id: 10, allowed: false }),
    'file-pool create fp-lab --drives 6,7': filePool({ label: 'fp-lab' }),
    'file-pool expand fp-empty --drives 8,9': no(drive({ id: 8, poolId: null })),
    'filesystem create media --size 500GiB --pool fp-main --evs evs-prod': fileSystem({ label: 'media' }),
    'filesystem mount archive': fileSystem({ label: 'archive', state: 'mounted' }),
    'share create designs --filesystem projects': share({ name: 'designs' }),
    'share update homes --comment Staff': share({ name: 'homes', comment: 'Staff' }),
    'share-access update engineering everyone --permission none': shareAccess({ name: 'Everyone', permission: 0 }),
    'export create data --filesystem home': nfsExport({ name: 'data' }),
    'export update builds --clients 192.0.2.0/24(ro)': nfsExport({ accessConfiguration: '192.0.2.0/24(ro)' }),
  },
};

const IDLE_WWPNS = ['10000090FA009900', '10000090FA009901'];

/** Commands that would make one of the others stale, or take away its target. */
const REST: ScheduledSite = {
  release: FIRST_RELEASE,
  name: 'scheduled-2015-rest',
  hid: { dialect: '2015' },
  before: ['freeze on --until 09:50 --reason Audit'],
  prepare({ estate }) {
    const copy = <Item>([item]: Item[], values: Partial<Item>) => ({ ...structuredClone(item), ...values }) as Item;
    const { servers, pools, domains, systems, file } = estate;
    servers.push(copy(servers, { id: 99, name: 'idle-1', address: '192.0.2.99', wwpns: [...IDLE_WWPNS] }));
    pools.push(copy(pools, { id: 9, label: 'unused', parityGroupIds: ['3-1'] }));
    domains.push({ id: 9, name: 'lab.example.com', type: 'ACTIVE_DIRECTORY', username: 'bind', groups: [] });
    Object.assign(systems[0]?.settings.clock.ntp ?? {}, { enabled: false });

    const nas = file.clusters[0] as Cluster;
    for (const id of [3, 4]) {
      file.clusters.push(copy(file.waiting, { id: `nas-${id}`, address: `192.0.2.8${id}`, drives: [] }));
      const uuid = `00000000-0000-1000-9000-00000000000${id}`;
      nas.evs.push(copy(nas.evs, { id, uuid, name: `evs-${id}`, address: `192.0.2.6${id}`, enabled: id === 4 }));
      const state = id === 4 ? 'mounted' : 'unmounted';
      nas.fileSystems.push(copy(nas.fileSystems, { id: `${id}`.repeat(32), label: `fs-${id}`, used: 0, state }));
      const poolId = `${id}`.repeat(19);
      nas.pools.push(copy(nas.pools, { id: poolId, label: `fp-${id}` }));
      Object.assign(nas.drives[id + 4] ?? {}, { poolId, allowed: id === 4 });
    }
    nas.shares.push(
      copy(nas.shares, {
        id: '00000000-0000-1000-9000-000000000005',
        name: 'drafts',
        access: [{ name: 'CORP\\interns', type: 4, permission: 44 }],
      }),
    );
  },
  commands: {
    [`freeze off --at ${DURING_FREEZE}`]: undefined,
    [`server remove-wwpn idle-1 ${IDLE_WWPNS[1]}`]: server({ name: 'idle-1', wwpns: [IDLE_WWPNS[0]] }),
    'server delete db-3': no(server({ name: 'db-3' })),
    'system update 410395 --username maintenance --password secret:array': undefined,
    'system delete 440712': no(system({ id: RECOVERY })),
    'clock update 410395 --zone Asia/Tokyo': (hid) => settingsOf(hid, PRODUCTION)?.clock.timeZone === 'Asia/Tokyo',
    'pool delete unused': no(pool({ label: 'unused' })),
    'tier rename Bronze Archive': has(({ tiers }) => tiers)({ name: 'Archive' }),
    'fabric delete fabric-b': no(fabric({ name: 'fabric-b' })),
    'domain update corp.example.com --password secret:domain': undefined,
    'domain delete lab.example.com': no(domain({ name: 'lab.example.com' })),
    'cluster add 192.0.2.70 --username supervisor --password secret:nas': cluster({ address: '192.0.2.70' }),
    'cluster update nas-3 --address 192.0.2.59': cluster({ id: 'nas-3', address: '192.0.2.59' }),
    'cluster delete nas-4': no(cluster({ id: 'nas-4' })),
    'evs enable evs-3': evs({ name: 'evs-3', enabled: true }),
    'evs disable evs-4': evs({ name: 'evs-4', enabled: false }),
    'file-pool allow fp-3': drive({ id: 7, allowed: true }),
    'file-pool deny fp-4': drive({ id: 8, allowed: false }),
    'filesystem delete fs-3': no(fileSystem({ label: 'fs-3' })),
    'filesystem unmount fs-4': fileSystem({ label: 'fs-4', state: 'unmounted' }),
    'share-access delete drafts CORP\\interns': share({ name: 'drafts', access: [] }),
    'evs delete evs-spare': no(evs({ name: 'evs-spare' })),
    'file-pool delete fp-empty': no(filePool({ label: 'fp-empty' })),
    'filesystem format archive --block-size 4KiB': fileSystem({ label: 'archive', blockSizeKiB: 4 }),
    'share delete homes': no(share({ name: 'homes' })),
    'share-access add engineering CORP\\qa --type group --permission full': shareAccess({ name: 'CORP\\qa' }),
    'export delete builds': no(nfsExport({ name: '/builds' })),
  },
};

export const SCHEDULED_SITES = [MOST, REST, SUCCESSOR];
