import { GiB, itemsOnSystem, TiB } from '../state/estate.ts';
import { type Disk, type DiskSpec, type ParityGroup, RAID_LAYOUTS, type RaidLayout } from '../state/hardware-specs.ts';
import { PRODUCTION_SYSTEM_ID, RECOVERY_SYSTEM_ID } from './arrays.ts';
import { PLANTED_SECRETS } from './planted-secrets.ts';

const SLOTS_PER_TRAY = 24;

// The sizes are chosen so that the pools come to whole terabytes.
const FLASH: DiskSpec = { type: 'SSD', speed: 0, size: TiB };
const FAST: DiskSpec = { type: 'SAS', speed: 15_000, size: 640 * GiB };
const MEDIUM: DiskSpec = { type: 'SAS', speed: 10_000, size: 1280 * GiB };
const MEDIUM_LARGE: DiskSpec = { type: 'SAS', speed: 10_000, size: 2 * TiB };
const SLOW: DiskSpec = { type: 'SAS', speed: 7200, size: 4 * TiB };

type Batch = {
  spec: DiskSpec;
  groups?: Record<string, RaidLayout>;
  uninitialized?: string;
  spares?: number;
  free?: number;
};

const alike = (layout: RaidLayout, ...ids: string[]) => Object.fromEntries(ids.map((id) => [id, layout]));

/** In slot order. A system's first pool comes first, so that its disks are the first to fail on demand. */
const BATCHES: Record<string, Batch[]> = {
  [PRODUCTION_SYSTEM_ID]: [
    { spec: FAST, groups: { ...alike('6D+2P', '1-1', '1-2', '1-3'), '1-4': '14D+2P' }, spares: 2 },
    {
      spec: MEDIUM,
      groups: { ...alike('6D+2P', '2-1', '2-2', '2-3'), '2-4': '14D+2P', ...alike('4D+1P', '2-5', '2-6') },
      spares: 2,
      free: 8,
    },
    { spec: FAST, groups: alike('6D+2P', '3-1', '3-2', '3-3'), uninitialized: '3-3', free: 26 },
    { spec: FLASH, groups: { '4-1': '6D+2P' }, spares: 1 },
  ],
  [RECOVERY_SYSTEM_ID]: [
    { spec: MEDIUM, groups: { ...alike('6D+2P', '1-1', '1-2'), '1-3': '12D+2P' }, spares: 1 },
    { spec: MEDIUM_LARGE, groups: { '1-4': '4D+1P', '1-5': '3D+1P' }, spares: 1 },
    { spec: SLOW, groups: alike('4D+1P', '2-1', '2-2', '2-3', '2-4', '2-5', '2-6', '2-7'), spares: 2, free: 16 },
  ],
  [PLANTED_SECRETS.array.id]: [
    { spec: FAST, free: 25 },
    { spec: SLOW, free: 17 },
  ],
};

const twoDigits = (number: number) => String(number).padStart(2, '0');

type Media = { disks: Disk[]; parityGroups: ParityGroup[] };

/** Fills the system's next free slots. */
export function addDisksAndParityGroups({ disks, parityGroups }: Media, systemId: string, batches: Batch[]): void {
  let id = itemsOnSystem(disks, systemId).length;
  const install = (count: number, spec: DiskSpec, use: Partial<Disk> = {}) => {
    for (const end = id + count; id < end; id++) {
      const location = `HDD${twoDigits(Math.floor(id / SLOTS_PER_TRAY))}-${twoDigits((id % SLOTS_PER_TRAY) + 1)}`;
      disks.push({ systemId, id, location, spec, spare: false, parityGroupId: null, ...use });
    }
  };
  for (const { spec, groups = {}, uninitialized, spares = 0, free = 0 } of batches) {
    for (const [groupId, layout] of Object.entries(groups)) {
      parityGroups.push({ systemId, id: groupId, spec, layout, initialized: groupId !== uninitialized });
      install(RAID_LAYOUTS[layout].total, spec, { parityGroupId: groupId });
    }
    install(spares, spec, { spare: true });
    install(free, spec);
  }
}

export function sampleDisks(): Media {
  const media: Media = { disks: [], parityGroups: [] };
  for (const [systemId, batches] of Object.entries(BATCHES)) addDisksAndParityGroups(media, systemId, batches);
  return media;
}
