import { GiB, type Pool, type Port, type StorageSystem, TiB, type Tier } from '../state/estate.ts';

const PRODUCTION = '410395';
const RECOVERY = '440712';
const [PLATINUM, GOLD, SILVER, BRONZE] = [1, 2, 3, 4];

export const seedSystems = (): StorageSystem[] => [
  {
    id: PRODUCTION,
    nickname: 'prod-g400',
    model: 'VSP G400',
    firmware: '83-01-21-40/00',
    svpAddress: '192.0.2.10',
    controllerAddresses: ['192.0.2.11', '192.0.2.12'],
    cache: 128 * GiB,
    unpooled: 12 * TiB,
    unusedDisks: { count: 8, size: 1100 * GiB },
    accessible: true,
  },
  {
    id: RECOVERY,
    nickname: 'dr-g600',
    model: 'VSP G600',
    firmware: '83-01-21-40/00',
    svpAddress: '198.51.100.10',
    controllerAddresses: ['198.51.100.11', '198.51.100.12'],
    cache: 256 * GiB,
    unpooled: 22 * TiB,
    unusedDisks: { count: 12, size: 3600 * GiB },
    accessible: true,
  },
];

export const seedTiers = (): Tier[] => [
  { id: PLATINUM, name: 'Platinum', disks: ['SSD', 'FMD'].map((type) => ({ type, speed: 0 })) },
  { id: GOLD, name: 'Gold', disks: [{ type: 'SAS', speed: 15_000 }] },
  { id: SILVER, name: 'Silver', disks: [{ type: 'SAS', speed: 10_000 }] },
  { id: BRONZE, name: 'Bronze', disks: [{ type: 'SAS', speed: 7200 }] },
];

const tier = (tierId: number, tebibytes: number) => ({ tierId, capacity: tebibytes * TiB });

const pool = (
  systemId: string,
  id: number,
  label: string,
  type: Pool['type'],
  tiers: Pool['tiers'],
  parityGroupIds: string[],
  subscriptionLimit: number | null,
): Pool => ({
  systemId,
  id,
  label,
  type,
  tiers,
  parityGroupIds,
  subscriptionLimit,
  thresholds: [70, 80],
  snapshotBytes: 0,
});

export const seedPools = (): Pool[] => [
  pool(PRODUCTION, 0, 'gold-1', 'HDP', [tier(GOLD, 20)], ['1-1', '1-2', '1-3', '1-4'], 200),
  pool(PRODUCTION, 1, 'silver-1', 'HDP', [tier(SILVER, 40)], ['2-1', '2-2', '2-3', '2-4'], null),
  pool(PRODUCTION, 2, 'platinum-1', 'HDP', [tier(PLATINUM, 6)], ['3-1'], 150),
  pool(PRODUCTION, 3, 'snap-1', 'HTI', [tier(SILVER, 10)], ['2-5'], null),
  pool(RECOVERY, 0, 'silver-2', 'HDP', [tier(SILVER, 30)], ['1-1', '1-2', '1-3'], 200),
  pool(RECOVERY, 1, 'bronze-1', 'HDP', [tier(BRONZE, 80)], ['2-1', '2-2', '2-3', '2-4', '2-5'], 150),
  pool(RECOVERY, 2, 'tiered-1', 'HDT', [tier(SILVER, 8), tier(BRONZE, 16)], ['1-4', '2-6'], 200),
];

export const seedPorts = (system: StorageSystem): Port[] =>
  ([1, 2] as const).flatMap((controller) =>
    ['A', 'B', 'C', 'D'].map((letter, index) => ({
      systemId: system.id,
      id: `CL${controller}-${letter}`,
      controller,
      wwn: `50060E801${Number(system.id).toString(16).toUpperCase()}${controller - 1}${index}`,
      speed: index < 2 ? '16G' : '8G',
    })),
  );
