import type { Estate } from '../state/estate.ts';
import { capacityOf, type Disk, LAYOUT_NAMES, LAYOUTS, type ParityGroup } from '../state/media.ts';
import { isAvailable, poolUsing } from '../state/parity-groups.ts';
import { type DiskStock, possibleGroups, recommendedLayout, usableDisks } from '../state/parity-templates.ts';

export const diskBody = ({ systemId, id, location, spec, spare, parityGroupId }: Disk) => ({
  diskId: String(id),
  storageSystemId: systemId,
  location,
  purpose: spare ? 'SPARE' : parityGroupId === null ? 'FREE' : 'DATA',
  parityGroupId,
  type: spec.type,
  speed: spec.speed,
  capacityInBytes: String(spec.size),
  model: `DK-${spec.type}-${Math.round(spec.size / 1e9)}`,
  serialNumber: `D${systemId}${String(id).padStart(4, '0')}`,
  version: '6F-AA',
});

export function parityGroupBody(estate: Estate, group: ParityGroup) {
  const { level, data, total } = LAYOUTS[group.layout];
  return {
    parityGroupId: group.id,
    storageSystemId: group.systemId,
    status: poolUsing(estate, group) ? 'IN_USE' : group.initialized ? 'AVAILABLE' : 'UNINITIALIZED',
    totalCapacityInBytes: String(capacityOf(group)),
    availableCapacityInBytes: String(isAvailable(estate, group) ? capacityOf(group) : 0),
    diskSpec: { type: { media: group.spec.type }, speed: group.spec.speed, capacityInBytes: String(group.spec.size) },
    raidLevel: { level },
    raidLayout: { layout: group.layout, dataDisks: data, parityDisks: total - data, totalDisks: total },
  };
}

export const parityTemplateBody = (stock: DiskStock) => ({
  diskType: stock.spec.type,
  speed: stock.spec.speed,
  size: { bytes: stock.spec.size },
  totalNumberOfDisks: stock.total,
  numberOfAvailableDisks: stock.free.length,
  numberOfExistingHotSpares: stock.spares,
  numberOfNewHotSpares: stock.missingSpares,
  raidOptions: LAYOUT_NAMES.map((layout) => {
    const { level, total } = LAYOUTS[layout];
    const count = possibleGroups(stock, layout);
    return {
      raidLevel: level,
      raidLayout: layout,
      isDefault: layout === recommendedLayout(stock.spec),
      numberOfParityGroups: count,
      numberOfDisksForRaidLayout: total,
      numberOfUnusedDisks: usableDisks(stock) - count * total,
      usableCapacity: { bytes: count * capacityOf({ spec: stock.spec, layout }) },
    };
  }).filter((option) => option.isDefault || option.numberOfParityGroups > 0),
});
