import { attachVolume } from '../state/attachments.ts';
import { setPoolPercentUsed } from '../state/capacity.ts';
import { GiB, type OsType, type StorageEstate } from '../state/estate.ts';
import { createServer } from '../state/servers.ts';
import { createVolume } from '../state/volumes.ts';

const DATABASE = ['db-1', 'db-2'];
const VMWARE = ['esx-1', 'esx-2', 'esx-3', 'esx-4'];
const APPLICATION = ['app-1', 'app-2'];

const SERVERS: { names: string[]; osType: OsType; adapters: number; description: string }[] = [
  { names: [...DATABASE, 'db-3'], osType: 'LINUX', adapters: 2, description: 'Database cluster node' },
  { names: VMWARE, osType: 'VMWARE_EX', adapters: 2, description: 'Virtualisation host' },
  { names: ['win-1'], osType: 'WIN_EX', adapters: 2, description: 'SQL and mail server' },
  { names: ['backup-1'], osType: 'LINUX', adapters: 1, description: 'Backup media server' },
  { names: APPLICATION, osType: 'LINUX', adapters: 2, description: 'Application server' },
];

/** With a count, the labels are numbered from 1. */
type Family = { label: string; count?: number; gibibytes: number; servers?: string[] };

const WORKLOADS: Record<string, { percentUsed: number; families: Family[] }> = {
  'gold-1': {
    percentUsed: 55,
    families: [
      { label: 'vmfs_prod', count: 12, gibibytes: 1024, servers: VMWARE },
      { label: 'ora_redo', count: 4, gibibytes: 50, servers: DATABASE },
      { label: 'ora_old', gibibytes: 200 },
      { label: 'ora_tmp', count: 3, gibibytes: 100 },
      { label: 'sql_data', count: 8, gibibytes: 512, servers: ['win-1'] },
      { label: 'sql_log', count: 8, gibibytes: 128, servers: ['win-1'] },
      { label: 'erp_data', count: 24, gibibytes: 256, servers: APPLICATION },
    ],
  },
  'silver-1': {
    percentUsed: 62,
    families: [
      { label: 'vmfs_dev', count: 16, gibibytes: 2048, servers: VMWARE },
      { label: 'web_content', count: 30, gibibytes: 200, servers: ['app-1'] },
      { label: 'build_cache', count: 40, gibibytes: 250 },
      { label: 'scratch', gibibytes: 500 },
      { label: '', gibibytes: 64 },
    ],
  },
  'platinum-1': {
    percentUsed: 41,
    families: [
      { label: 'vdi_replica', count: 12, gibibytes: 256, servers: VMWARE },
      { label: 'queue_log', count: 16, gibibytes: 256, servers: ['app-2'] },
    ],
  },
  'snap-1': { percentUsed: 18, families: [] },
  'silver-2': {
    percentUsed: 37,
    families: [
      { label: 'vmfs_dr', count: 12, gibibytes: 2048, servers: VMWARE },
      { label: 'mail_db', count: 20, gibibytes: 500, servers: ['win-1'] },
      { label: 'scratch', gibibytes: 250 },
    ],
  },
  'bronze-1': {
    percentUsed: 66,
    families: [
      { label: 'backup_set', count: 40, gibibytes: 2048, servers: ['backup-1'] },
      { label: 'archive', count: 12, gibibytes: 1024 },
    ],
  },
  'tiered-1': {
    percentUsed: 48,
    families: [
      { label: 'home', count: 24, gibibytes: 512, servers: ['app-1'] },
      { label: 'analytics', count: 16, gibibytes: 1024, servers: ['app-2'] },
    ],
  },
};

export function seedServers(estate: StorageEstate): void {
  for (const { names, osType, adapters, description } of SERVERS) {
    for (const name of names) {
      const host = estate.servers.length + 21;
      const wwpns = Array.from({ length: adapters }, (_, adapter) => `10000090FA53${host}0${adapter}`);
      createServer(estate, {
        name,
        osType,
        description,
        protocol: 'FIBRE',
        wwpns,
        iscsiNames: [],
        address: `203.0.113.${host}`,
      });
    }
  }
}

const labelsOf = ({ label, count }: Family): string[] =>
  count === undefined ? [label] : Array.from({ length: count }, (_, index) => `${label}${index + 1}`);

/** Goes through the same rules as the API, so the seed cannot be a state that HID would refuse. */
export function seedVolumes(estate: StorageEstate): void {
  for (const pool of estate.pools) {
    const { families, percentUsed } = WORKLOADS[pool.label] ?? { families: [], percentUsed: 0 };
    for (const family of families) {
      const hosts = estate.servers.filter(({ name }) => family.servers?.includes(name)).map((server) => ({ server }));
      for (const label of labelsOf(family)) {
        const volume = createVolume(estate, pool, label, family.gibibytes * GiB);
        // Uneven but repeatable, so that neighbouring volumes do not look alike.
        volume.used = Math.floor((volume.size * (15 + ((volume.id * 37) % 70))) / 100);
        attachVolume(estate, volume, hosts, { unifyLuns: true, zoned: true });
      }
    }
    setPoolPercentUsed(estate, pool, percentUsed);
  }
}
