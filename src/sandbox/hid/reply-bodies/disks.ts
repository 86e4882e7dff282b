import type { StorageEstate } from '../state/estate.ts';
import {
  type Disk,
  type ParityGroup,
  parityGroupCapacity,
  RAID_LAYOUT_NAMES,
  RAID_LAYOUTS,
} from '../state/hardware-specs.ts';
import { isParityGroupAvailable, poolUsingParityGroup } from '../state/parity-groups.ts';
import {
  type DisksOfOneSpec,
  possibleParityGroupCount,
  recommendedRaidLayout,
  usableDiskCount,
} from '../state/parity-templates.ts';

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

export function parityGroupBody(estate: StorageEstate, group: ParityGroup) {
  const { level, data, total } = RAID_LAYOUTS[group.layout];
  return {
    parityGroupId: group.id,
    storageSystemId: group.systemId,
    status: poolUsingParityGroup(estate, group) ? 'IN_USE' : group.initialized ? 'AVAILABLE' : 'UNINITIALIZED',
    totalCapacityInBytes: String(parityGroupCapacity(group)),
    availableCapacityInBytes: String(isParityGroupAvailable(estate, group) ? parityGroupCapacity(group) : 0),
    diskSpec: { type: { media: group.spec.type }, speed: group.spec.speed, capacityInBytes: String(group.spec.size) },
    raidLevel: { level },
    raidLayout: { layout: group.layout, dataDisks: data, parityDisks: total - data, totalDisks: total },
  };
}

export const parityTemplateBody = (stock: DisksOfOneSpec) => ({
  diskType: stock.spec.type,
  speed: stock.spec.speed,
  size: { bytes: stock.spec.size },
  totalNumberOfDisks: stock.total,
  numberOfAvailableDisks: stock.free.length,
  numberOfExistingHotSpares: stock.spares,
  numberOfNewHotSpares: stock.missingSpares,
  raidOptions: RAID_LAYOUT_NAMES.map((layout) => {
    const { level, total } = RAID_LAYOUTS[layout];
    const count = possibleParityGroupCount(stock, layout);
    return {
      raidLevel: level,
      raidLayout: layout,
      isDefault: layout === recommendedRaidLayout(stock.spec),
      numberOfParityGroups: count,
      numberOfDisksForRaidLayout: total,
      numberOfUnusedDisks: usableDiskCount(stock) - count * total,
      usableCapacity: { bytes: count * parityGroupCapacity({ spec: stock.spec, layout }) },
    };
  }).filter((option) => option.isDefault || option.numberOfParityGroups > 0),
});
