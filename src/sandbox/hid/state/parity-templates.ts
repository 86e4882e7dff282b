import { isFree } from './disks.ts';
import { type Estate, itemsOnSystem, OperationRefused } from './estate.ts';
import { type Disk, type DiskSpec, describeSpec, LAYOUTS, type Layout, type ParityGroup, sameSpec } from './media.ts';
import { createParityGroup, layoutOf } from './parity-groups.ts';

const DISKS_PER_SPARE: Record<DiskSpec['type'], number> = { SSD: 32, FMD: 24, SAS: 32, SATA: 16 };

const USUAL_LAYOUTS: Record<string, Layout> = { RAID0: '2D+2D', RAID5: '3D+1P' };

/** One kind of disk on one system. */
export type DiskStock = { spec: DiskSpec; total: number; free: Disk[]; spares: number; missingSpares: number };

export type ParityGroupRequest = { spec: DiskSpec; count: number; level?: string; layout?: string };

export const recommendedLayout = ({ type, speed }: DiskSpec): Layout =>
  type === 'SATA' || (type === 'SAS' && speed < 10_000) ? '14D+2P' : '6D+2P';

function stockOf(estate: Estate, systemId: string, spec: DiskSpec): DiskStock {
  const disks = itemsOnSystem(estate.disks, systemId).filter((disk) => sameSpec(disk.spec, spec));
  const spares = disks.filter((disk) => disk.spare).length;
  const missingSpares = Math.max(0, Math.ceil(disks.length / DISKS_PER_SPARE[spec.type]) - spares);
  return { spec, total: disks.length, free: disks.filter(isFree), spares, missingSpares };
}

export function freeDiskStocks(estate: Estate, systemId: string): DiskStock[] {
  const specs = itemsOnSystem(estate.disks, systemId)
    .filter(isFree)
    .map(({ spec }) => spec);
  return specs
    .filter((spec, index) => specs.findIndex((other) => sameSpec(other, spec)) === index)
    .map((spec) => stockOf(estate, systemId, spec));
}

export const usableDisks = ({ free, missingSpares }: DiskStock): number => Math.max(0, free.length - missingSpares);

export const possibleGroups = (stock: DiskStock, layout: Layout): number =>
  Math.floor(usableDisks(stock) / LAYOUTS[layout].total);

/** Sets the missing spares aside first, so they are never spent on a parity group. */
export function createFromTemplate(estate: Estate, systemId: string, order: ParityGroupRequest): ParityGroup[] {
  const { spec, count, level } = order;
  const layout = layoutOf(level, order.layout ?? (level && USUAL_LAYOUTS[level]) ?? recommendedLayout(spec));
  const stock = stockOf(estate, systemId, spec);
  const possible = possibleGroups(stock, layout);
  if (count > possible) {
    throw new OperationRefused(
      `The free ${describeSpec(spec)} disks make ${possible} parity groups of ${layout}, not ${count}.`,
    );
  }
  for (const disk of stock.free.slice(usableDisks(stock))) disk.spare = true;
  const { total } = LAYOUTS[layout];
  return Array.from({ length: count }, (_, index) =>
    createParityGroup(estate, stock.free.slice(index * total, (index + 1) * total), layout),
  );
}
