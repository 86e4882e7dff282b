import { checkFree } from './disks.ts';
import { checkExists, type Estate, itemsOnSystem, lowestFree, OperationRefused, type Pool } from './estate.ts';
import { type Disk, type DiskSpec, LAYOUT_NAMES, LAYOUTS, type Layout, type ParityGroup, sameSpec } from './media.ts';

export const groupsOf = (estate: Estate, pool: Pool): ParityGroup[] =>
  itemsOnSystem(estate.parityGroups, pool.systemId).filter(({ id }) => pool.parityGroupIds.includes(id));

export const poolUsing = (estate: Estate, group: ParityGroup): Pool | undefined =>
  itemsOnSystem(estate.pools, group.systemId).find((pool) => pool.parityGroupIds.includes(group.id));

export const isAvailable = (estate: Estate, group: ParityGroup): boolean =>
  group.initialized && !poolUsing(estate, group);

export function checkUnused(estate: Estate, group: ParityGroup): void {
  checkExists(estate.parityGroups, group, `Parity group ${group.id}`);
  const pool = poolUsing(estate, group);
  if (pool) throw new OperationRefused(`Parity group ${group.id} is in use by pool ${pool.label}.`);
}

export function layoutOf(level: string | undefined, name: string): Layout {
  const offered = LAYOUT_NAMES.filter((layout) => level === undefined || LAYOUTS[layout].level === level);
  const layout = offered.find((candidate) => candidate === name);
  if (!layout) throw new OperationRefused(`${level ?? 'RAID'} has no layout ${name}. It has ${offered.join(', ')}.`);
  return layout;
}

/** An id is a series and a number in it. Like disks continue their series; a new kind of disk starts one. */
function nextId(groups: ParityGroup[], spec: DiskSpec): string {
  const partOf = ({ id }: ParityGroup, index: number) => Number(id.split('-')[index]);
  const alike = groups.findLast((group) => sameSpec(group.spec, spec));
  const series = alike ? partOf(alike, 0) : lowestFree([0, ...groups.map((group) => partOf(group, 0))]);
  const taken = groups.filter((group) => partOf(group, 0) === series).map((group) => partOf(group, 1));
  return `${series}-${lowestFree([0, ...taken])}`;
}

export function createParityGroup(estate: Estate, disks: Disk[], layout: Layout): ParityGroup {
  const [first] = disks;
  const { total } = LAYOUTS[layout];
  if (!first || disks.length !== total)
    throw new OperationRefused(`Layout ${layout} takes ${total} disks, not ${disks.length}.`);
  const { systemId, spec } = first;
  for (const disk of disks) checkFree(disk);
  if (!disks.every((disk) => sameSpec(disk.spec, spec))) {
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

export function initializeParityGroup(estate: Estate, group: ParityGroup): void {
  checkUnused(estate, group);
  group.initialized = true;
}

export function deleteParityGroup(estate: Estate, group: ParityGroup): void {
  checkUnused(estate, group);
  for (const disk of itemsOnSystem(estate.disks, group.systemId)) {
    if (disk.parityGroupId === group.id) disk.parityGroupId = null;
  }
  estate.parityGroups = estate.parityGroups.filter((other) => other !== group);
}
