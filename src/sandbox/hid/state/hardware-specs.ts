export const DISK_TYPES = ['SSD', 'FMD', 'SAS', 'SATA'] as const;

export type DiskSpec = { type: (typeof DISK_TYPES)[number]; speed: number; size: number };

export type Disk = {
  systemId: string;
  id: number;
  location: string;
  spec: DiskSpec;
  spare: boolean;
  parityGroupId: string | null;
};

/** The arrays have no plain striping, so the guide's "RAID 0" is taken to mean their mirrored stripe. */
export const RAID_LAYOUTS = {
  '2D+2D': { level: 'RAID0', data: 2, total: 4 },
  '3D+1P': { level: 'RAID5', data: 3, total: 4 },
  '4D+1P': { level: 'RAID5', data: 4, total: 5 },
  '6D+1P': { level: 'RAID5', data: 6, total: 7 },
  '7D+1P': { level: 'RAID5', data: 7, total: 8 },
  '6D+2P': { level: 'RAID6', data: 6, total: 8 },
  '12D+2P': { level: 'RAID6', data: 12, total: 14 },
  '14D+2P': { level: 'RAID6', data: 14, total: 16 },
} as const;
export type RaidLayout = keyof typeof RAID_LAYOUTS;

export const RAID_LAYOUT_NAMES = Object.keys(RAID_LAYOUTS).filter((name): name is RaidLayout => name in RAID_LAYOUTS);

export type ParityGroup = { systemId: string; id: string; spec: DiskSpec; layout: RaidLayout; initialized: boolean };

export const parityGroupCapacity = ({ spec, layout }: Pick<ParityGroup, 'spec' | 'layout'>): number =>
  spec.size * RAID_LAYOUTS[layout].data;

export const isSameDiskSpec = (a: DiskSpec, b: DiskSpec): boolean =>
  a.type === b.type && a.speed === b.speed && a.size === b.size;

export const describeDiskSpec = ({ type, speed, size }: DiskSpec): string =>
  `${type}${speed > 0 ? ` ${speed / 1000}k` : ''} ${Math.round(size / 2 ** 30)} GB`;
