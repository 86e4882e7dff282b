import { requireDiskFree } from './disks.ts';
import {
  itemsOnSystem,
  lowestFreeNumber,
  OperationRefused,
  type Pool,
  requireStillExists,
  type StorageEstate,
} from './estate.ts';
import {
  type Disk,
  type DiskSpec,
  isSameDiskSpec,
  type ParityGroup,
  RAID_LAYOUT_NAMES,
  RAID_LAYOUTS,
  type RaidLayout,
} from './hardware-specs.ts';

export const parityGroupsOfPool = (estate: StorageEstate, pool: Pool): ParityGroup[] =>
  itemsOnSystem(estate.parityGroups, pool.systemId).filter(({ id }) => pool.parityGroupIds.includes(id));

export const poolUsingParityGroup = (estate: StorageEstate, group: ParityGroup): Pool | undefined =>
  itemsOnSystem(estate.pools, group.systemId).find((pool) => pool.parityGroupIds.includes(group.id));

export const isParityGroupAvailable = (estate: StorageEstate, group: ParityGroup): boolean =>
  group.initialized && !poolUsingParityGroup(estate, group);

export function requireParityGroupUnused(estate: StorageEstate, group: ParityGroup): void {
  requireStillExists(estate.parityGroups, group, `Parity group ${group.id}`);
  const pool = poolUsingParityGroup(estate, group);
  if (pool) throw new OperationRefused(`Parity group ${group.id} is in use by pool ${pool.label}.`);
}

export function requireRaidLayoutNamed(level: string | undefined, name: string): RaidLayout {
  const offered = RAID_LAYOUT_NAMES.filter((layout) => level === undefined || RAID_LAYOUTS[layout].level === level);
  const layout = offered.find((candidate) => candidate === name);
  if (!layout) throw new OperationRefused(`${level ?? 'RAID'} has no layout ${name}. It has ${offered.join(', ')}.`);
  return layout;
}

/** An id is a series and a number in it. Like disks continue their series; a new kind of disk starts one. */
function nextId(groups: ParityGroup[], spec: DiskSpec): string {
  const partOf = ({ id }: ParityGroup, index: number) => Number(id.split('-')[index]);
  const alike = groups.findLast((group) => isSameDiskSpec(group.spec, spec));
  const series = alike ? partOf(alike, 0) : lowestFreeNumber([0, ...groups.map((group) => partOf(group, 0))]);
  const taken = groups.filter((group) => partOf(group, 0) === series).map((group) => partOf(group, 1));
  return `${series}-${lowestFreeNumber([0, ...taken])}`;
}

export function createParityGroup(estate: StorageEstate, disks: Disk[], layout: RaidLayout): ParityGroup {
  const [first] = disks;
  const { total } = RAID_LAYOUTS[layout];
  if (!first || disks.length !== total)
    throw new OperationRefused(`Layout ${layout} takes ${total} disks, not ${disks.length}.`);
  const { systemId, spec } = first;
  for (const disk of disks) requireDiskFree(disk);
  if (!disks.every((disk) => isSameDiskSpec(disk.spec, spec))) {
    throw new OperationRefused('The disks of a parity group must have the same type, speed and capacity.');
  }
  const group = {
    systemId,
    id: nextId(itemsOnSystem(estate.parityGroups, systemId), spec),
    spec,
    layout,
    initialized: true,
  };
  for (const disk of disks) disk.parityGroupId = group.id;
  estate.parityGroups.push(group);
  return group;
}

export function initializeParityGroup(estate: StorageEstate, group: ParityGroup): void {
  requireParityGroupUnused(estate, group);
  group.initialized = true;
}

export function deleteParityGroup(estate: StorageEstate, group: ParityGroup): void {
  requireParityGroupUnused(estate, group);
  for (const disk of itemsOnSystem(estate.disks, group.systemId)) {
    if (disk.parityGroupId === group.id) disk.parityGroupId = null;
  }
  estate.parityGroups = estate.parityGroups.filter((other) => other !== group);
}
