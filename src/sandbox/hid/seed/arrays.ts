import { GiB, type Pool, type Port, type StorageSystem, type Tier } from '../state/estate.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';
import { configuredSystemSettings, factorySystemSettings } from './settings.ts';

export const PRODUCTION_SYSTEM_ID = '410395';
export const RECOVERY_SYSTEM_ID = '440712';
const [PLATINUM, GOLD, SILVER, BRONZE] = [1, 2, 3, 4];

const login = () => ({ username: PLANTED_SECRETS.array.username, password: PLANTED_SECRETS.array.password });

export const sampleSystems = (): StorageSystem[] => [
  {
    id: PRODUCTION_SYSTEM_ID,
    nickname: 'prod-g400',
    model: 'VSP G400',
    firmware: '83-01-21-40/00',
    svpAddress: '192.0.2.10',
    controllerAddresses: ['192.0.2.11', '192.0.2.12'],
    cache: 128 * GiB,
    login: login(),
    settings: configuredSystemSettings('Main data centre row 4'),
    accessible: true,
  },
  {
    id: RECOVERY_SYSTEM_ID,
    nickname: 'dr-g600',
    model: 'VSP G600',
    firmware: '83-01-21-40/00',
    svpAddress: '198.51.100.10',
    controllerAddresses: ['198.51.100.11', '198.51.100.12'],
    cache: 256 * GiB,
    login: login(),
    settings: configuredSystemSettings('Recovery site row 1'),
    accessible: true,
  },
];

export const sampleUnmanagedSystems = (): StorageSystem[] => [
  {
    id: PLANTED_SECRETS.array.id,
    nickname: 'new-g200',
    model: 'VSP G200',
    firmware: '83-01-21-20/00',
    svpAddress: PLANTED_SECRETS.array.address,
    controllerAddresses: ['192.0.2.51', '192.0.2.52'],
    cache: 64 * GiB,
    login: login(),
    settings: factorySystemSettings(),
    accessible: true,
  },
];

export const sampleTiers = (): Tier[] => [
  { id: PLATINUM, name: 'Platinum', disks: ['SSD', 'FMD'].map((type) => ({ type, speed: 0 })) },
  { id: GOLD, name: 'Gold', disks: [{ type: 'SAS', speed: 15_000 }] },
  { id: SILVER, name: 'Silver', disks: [{ type: 'SAS', speed: 10_000 }] },
  { id: BRONZE, name: 'Bronze', disks: [{ type: 'SAS', speed: 7200 }] },
];

export const samplePool = (
  systemId: string,
  id: number,
  label: string,
  type: Pool['type'],
  parityGroupIds: string[],
  subscriptionLimit: number | null,
): Pool => ({
  systemId,
  id,
  label,
  type,
  parityGroupIds,
  subscriptionLimit,
  thresholds: [70, 80],
  snapshotBytes: 0,
});

export const samplePools = (): Pool[] => [
  samplePool(PRODUCTION_SYSTEM_ID, 0, 'gold-1', 'HDP', ['1-1', '1-2', '1-3', '1-4'], 200),
  samplePool(PRODUCTION_SYSTEM_ID, 1, 'silver-1', 'HDP', ['2-1', '2-2', '2-3', '2-4'], null),
  samplePool(PRODUCTION_SYSTEM_ID, 2, 'platinum-1', 'HDP', ['4-1'], 150),
  samplePool(PRODUCTION_SYSTEM_ID, 3, 'snap-1', 'HTI', ['2-5', '2-6'], null),
  samplePool(RECOVERY_SYSTEM_ID, 0, 'silver-2', 'HDP', ['1-1', '1-2', '1-3'], 200),
  samplePool(RECOVERY_SYSTEM_ID, 1, 'bronze-1', 'HDP', ['2-1', '2-2', '2-3', '2-4', '2-5'], 150),
  samplePool(RECOVERY_SYSTEM_ID, 2, 'tiered-1', 'HDT', ['1-4', '2-6'], 200),
];

export const samplePorts = (system: StorageSystem): Port[] =>
  ([1, 2] as const).flatMap((controller) =>
    ['A', 'B', 'C', 'D'].map((letter, index) => ({
      systemId: system.id,
      id: `CL${controller}-${letter}`,
      controller,
      protocol: 'FIBRE',
      wwn: `50060E801${Number(system.id).toString(16).toUpperCase()}${controller - 1}${index}`,
      speed: index < 2 ? '16G' : '8G',
      topology: 'FabricOnPointToPoint',
      loopId: 'EF',
      securitySwitchEnabled: true,
    })),
  );
