import { isDiskFree } from './disks.ts';
import { itemsOnSystem, OperationRefused, type StorageEstate } from './estate.ts';
import {
  type Disk,
  type DiskSpec,
  describeDiskSpec,
  isSameDiskSpec,
  type ParityGroup,
  RAID_LAYOUTS,
  type RaidLayout,
} from './hardware-specs.ts';
import { createParityGroup, requireRaidLayoutNamed } from './parity-groups.ts';

const DISKS_PER_SPARE: Record<DiskSpec['type'], number> = { SSD: 32, FMD: 24, SAS: 32, SATA: 16 };

const USUAL_LAYOUTS: Record<string, RaidLayout> = { RAID0: '2D+2D', RAID5: '3D+1P' };

/** One kind of disk on one system. */
export type DisksOfOneSpec = { spec: DiskSpec; total: number; free: Disk[]; spares: number; missingSpares: number };

export type ParityGroupRequest = { spec: DiskSpec; count: number; level?: string; layout?: string };

export const recommendedRaidLayout = ({ type, speed }: DiskSpec): RaidLayout =>
  type === 'SATA' || (type === 'SAS' && speed < 10_000) ? '14D+2P' : '6D+2P';

function stockOf(estate: StorageEstate, systemId: string, spec: DiskSpec): DisksOfOneSpec {
  const disks = itemsOnSystem(estate.disks, systemId).filter((disk) => isSameDiskSpec(disk.spec, spec));
  const spares = disks.filter((disk) => disk.spare).length;
  const missingSpares = Math.max(0, Math.ceil(disks.length / DISKS_PER_SPARE[spec.type]) - spares);
  return { spec, total: disks.length, free: disks.filter(isDiskFree), spares, missingSpares };
}

export function freeDisksBySpec(estate: StorageEstate, systemId: string): DisksOfOneSpec[] {
  const specs = itemsOnSystem(estate.disks, systemId)
    .filter(isDiskFree)
    .map(({ spec }) => spec);
  return specs
    .filter((spec, index) => specs.findIndex((other) => isSameDiskSpec(other, spec)) === index)
    .map((spec) => stockOf(estate, systemId, spec));
}

export const usableDiskCount = ({ free, missingSpares }: DisksOfOneSpec): number =>
  Math.max(0, free.length - missingSpares);

export const possibleParityGroupCount = (stock: DisksOfOneSpec, layout: RaidLayout): number =>
  Math.floor(usableDiskCount(stock) / RAID_LAYOUTS[layout].total);

/** Sets the missing spares aside first, so they are never spent on a parity group. */
export function createParityGroupsFromTemplate(
  estate: StorageEstate,
  systemId: string,
  order: ParityGroupRequest,
): ParityGroup[] {
  const { spec, count, level } = order;
  const layout = requireRaidLayoutNamed(
    level,
    order.layout ?? (level && USUAL_LAYOUTS[level]) ?? recommendedRaidLayout(spec),
  );
  const stock = stockOf(estate, systemId, spec);
  const possible = possibleParityGroupCount(stock, layout);
  if (count > possible) {
    throw new OperationRefused(
      `The free ${describeDiskSpec(spec)} disks make ${possible} parity groups of ${layout}, not ${count}.`,
    );
  }
  for (const disk of stock.free.slice(usableDiskCount(stock))) disk.spare = true;
  const { total } = RAID_LAYOUTS[layout];
  return Array.from({ length: count }, (_, index) =>
    createParityGroup(estate, stock.free.slice(index * total, (index + 1) * total), layout),
  );
}
