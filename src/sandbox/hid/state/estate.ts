import type { FileStorageEstate } from '../file-storage/model.ts';
import type { Disk, DiskSpec, ParityGroup } from './hardware-specs.ts';
import type { Fabric, ReachableDevices, SnmpManager, UsernameAndPassword } from './network.ts';
import type { SystemSettings } from './settings.ts';

export const GiB = 2 ** 30;
export const TiB = 2 ** 40;

export const ROLES = ['StorageAdministrator', 'SystemAdministrator', 'SecurityAdministrator'] as const;
/** Only reads. */
export const MONITORING_ROLE = 'MonitoringRole';
export type Role = (typeof ROLES)[number] | typeof MONITORING_ROLE;

export const OS_TYPES = [
  'LINUX',
  'VMWARE',
  'VMWARE_EX',
  'WIN',
  'WIN_EX',
  'AIX',
  'SOLARIS',
  'HP_UX',
  'TRU64',
  'OVMS',
  'NETWARE',
] as const;
export type OsType = (typeof OS_TYPES)[number];

export const HARDWARE_COMPONENTS = [
  'disk',
  'powerSupply',
  'battery',
  'fan',
  'port',
  'cache',
  'memory',
  'processor',
] as const;
export type HardwareComponent = (typeof HARDWARE_COMPONENTS)[number];

/** Each release has its own words for these, and a group keeps the one that it was created with. */
export type ReplicationType =
  'SNAPSHOT' | 'SNAP' | 'SNAP_ON_SNAP' | 'CLONE' | 'SHADOW_IMAGE_FULL_COPY' | 'SHADOW_IMAGE_CLONE_NOW';

export const DATA_SAVING_TYPES = ['NONE', 'COMPRESSION', 'DEDUPLICATION_AND_COMPRESSION'] as const;
export type DataSavingType = (typeof DATA_SAVING_TYPES)[number];

export type HostProtocol = 'FIBRE' | 'ISCSI';

export type AlertLevel = 'warning' | 'critical';

export type StorageSystem = {
  id: string;
  nickname: string;
  model: string;
  firmware: string;
  svpAddress: string;
  controllerAddresses: [string, string];
  cache: number;
  /** What the service processor accepts. */
  login: UsernameAndPassword;
  settings: SystemSettings;
  accessible: boolean;
};

export type Tier = { id: number; name: string; disks: { type: string; speed: number }[] };

export const POOL_TYPES = ['HDP', 'HDT', 'HTI'] as const;

export type Pool = {
  systemId: string;
  id: number;
  label: string;
  type: (typeof POOL_TYPES)[number];
  parityGroupIds: string[];
  /** Percentages of capacity: a warning above the first, a critical alert above the second. */
  thresholds: [number, number];
  /** A percentage of capacity, or null for no limit. */
  subscriptionLimit: number | null;
  snapshotBytes: number;
  /** Maps external volumes one to one. */
  ddmEnabled?: boolean;
  /** Set while the pool takes no new volumes. */
  fault?: 'FULL' | 'SUSPENDED' | 'FAILED';
  activeFlashEnabled?: boolean;
  suspendSnapshot?: boolean | null;
  alert?: { level: AlertLevel; since: number };
};

export type Volume = {
  systemId: string;
  id: number;
  poolId: number;
  /** Empty when the volume has none. */
  label: string;
  size: number;
  used: number;
  dataSaving?: DataSavingType;
  replicationGroupId?: number;
  /** Without a replication group, the pair was made by other software. */
  pair?: { type: ReplicationType; side: 'P-VOL' | 'S-VOL' };
  activeActive?: 'primary' | 'secondary';
  migrationTaskId?: number;
  commandDevice?: boolean;
  shredding?: boolean;
  /** LUN paths to a host that is not among the servers. */
  foreignHost?: HostLunMapping & { name: string };
};

export type Port = {
  systemId: string;
  id: string;
  controller: 1 | 2;
  protocol: HostProtocol;
  speed: string;
  /** An iSCSI port has no WWN, topology or loop id. */
  wwn: string | null;
  topology: string | null;
  loopId: string | null;
  securitySwitchEnabled: boolean;
};

export type Server = {
  id: number;
  name: string;
  /** Empty when the server has none. */
  address: string;
  osType: OsType;
  protocol: HostProtocol;
  wwpns: string[];
  iscsiNames: string[];
  description: string;
};

export type LunPath = { portId: string; wwpns: string[]; iscsiNames?: string[] };

/** How one host sees one volume. */
export type HostLunMapping = { lun: number; paths: LunPath[]; hostMode: OsType; hostModeOptions: number[] };

export type VolumeAttachment = HostLunMapping & {
  systemId: string;
  volumeId: number;
  serverId: number;
  zoned: boolean;
};

export type ReplicationSchedule = {
  recurringUnit: 'HOURLY' | 'DAILY' | 'WEEKLY' | 'MONTHLY';
  recurringUnitInterval: number | null;
  hour: number | null;
  minute: number;
  dayOfWeek: string[] | null;
  dayOfMonth: number | null;
};

export type ReplicationGroup = {
  systemId: string;
  id: number;
  name: string;
  type: ReplicationType;
  /** HID takes free text. */
  schedule: string | ReplicationSchedule | null;
  copies: number;
  consistent: boolean;
};

export type FailedPart = {
  systemId: string;
  component: HardwareComponent;
  location: string;
  diskSpec?: DiskSpec;
  level: AlertLevel;
  description: string;
  since: number;
  /** A repaired port or processor stays in alert until the other kind is normal too. */
  repaired: boolean;
};

export type AccountDomain = {
  id: number;
  name: string;
  type: 'LOCAL' | 'ACTIVE_DIRECTORY';
  username: string;
  groups: string[];
};

export type RoleMapping = { id: number; domainId: number; groupName: string; role: Role };

/** A user of the LOCAL domain. */
export type LocalAccount = { id: number; username: string; password: string; roles: Role[]; wrongPasswords: number };

export type JobReport = {
  severity: 'information' | 'error';
  code: string;
  message: string;
  parameters: Record<string, string>;
  at: number;
};

export type Job = {
  id: string;
  parentId: string | null;
  title: string;
  user: string;
  status: 'running' | 'succeeded' | 'partly succeeded' | 'failed';
  /** Null while a child waits for the one before it. */
  startedAt: number | null;
  endedAt: number | null;
  reports: JobReport[];
};

export type StorageEstate = {
  systems: StorageSystem[];
  /** Arrays that HID could manage but does not. They keep their disks, pools and volumes meanwhile. */
  unmanagedSystems: StorageSystem[];
  tiers: Tier[];
  disks: Disk[];
  parityGroups: ParityGroup[];
  pools: Pool[];
  volumes: Volume[];
  ports: Port[];
  servers: Server[];
  attachments: VolumeAttachment[];
  replicationGroups: ReplicationGroup[];
  failedParts: FailedPart[];
  file: FileStorageEstate;
  fabrics: Fabric[];
  snmpManagers: SnmpManager[];
  network: ReachableDevices;
  domains: AccountDomain[];
  mappings: RoleMapping[];
  accounts: LocalAccount[];
  jobs: Job[];
  /** The highest ids given out so far. Unlike volume ids, these are never reused. */
  lastIds: { server: number; domain: number; mapping: number; replicationGroup: number };
};

/** One of the estate's rules forbids a change. The message is the cause that HID reports. */
export class OperationRefused extends Error {}

export const itemsOnSystem = <Item extends { systemId: string }>(items: Item[], systemId: string): Item[] =>
  items.filter((item) => item.systemId === systemId);

export const isSameName = (a: string, b: string): boolean => a.toLowerCase() === b.toLowerCase();

export function lowestFreeNumber(taken: Iterable<number>): number {
  const used = new Set(taken);
  let candidate = 0;
  while (used.has(candidate)) candidate += 1;
  return candidate;
}

/** A job makes its change some time after the request, and by then the thing may have been deleted. */
export function requireStillExists<Item>(items: Item[], item: Item, name: string): void {
  if (!items.includes(item)) throw new OperationRefused(`${name} no longer exists.`);
}
