import type { CommandScope } from '../../../command-kit/context.ts';
import { formatOptionalSize } from '../../../command-kit/lists.ts';
import { defineListCommand, defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import type { DiskSpec } from '../../../hid/api/disks.ts';
import type { ParityGroup } from '../../../hid/api/parity-groups.ts';
import {
  DISK_KIND,
  describeDiskTypeAndSpeed,
  describeRaid,
  diskSpecDisplayName,
  PARITY_GROUP_KIND,
} from '../../../inventory/kinds/hardware.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { factList, type TableColumn } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';

export const DISKS_COLUMN: TableColumn<{ disk: DiskSpec }> = {
  shown: ({ disk }) => diskSpecDisplayName(disk),
  data: { Disks: ({ disk }) => describeDiskTypeAndSpeed(disk), 'Disk size': sizeColumn(({ disk }) => disk.capacity) },
};

export const parityGroupResource = defineCollection('parity-group', PARITY_GROUP_KIND, {
  lead: ['Group', 'Status', 'Free'],
  columns: {
    Group: (group) => group.id,
    System: (group) => group.systemId,
    Status: (group) => group.status,
    RAID: describeRaid,
    Disks: DISKS_COLUMN,
    Size: sizeColumn((group) => group.capacity),
    Free: sizeColumn((group) => group.free),
  },
  facts: (group) => ({
    Id: `${group.id} on ${group.systemId}`,
    Status: group.status,
    RAID: describeRaid(group),
    Disks: diskSpecDisplayName(group.disk),
    Size: formatOptionalSize(group.capacity),
    'Free for pools': formatOptionalSize(group.free),
  }),
  identity: (group) => ({
    'The status': group.status,
    'The make-up': `${describeRaid(group)} of ${diskSpecDisplayName(group.disk)}`,
  }),
  next: (key, { status }) => [
    ...(status === 'Available' ? [{ label: 'Create a pool', line: `pool create --parity-groups ${key}` }] : []),
    ...(status === 'Uninitialized' ? [{ label: 'Initialize', line: `parity-group initialize ${key}` }] : []),
  ],
});

export const findPoolOfParityGroup = async (group: ParityGroup, { finder }: CommandScope) =>
  (await finder.all(POOL_KIND)).find(({ parityGroupIds }) => parityGroupIds.includes(group.id));

export const readDiskLocationsIn = async (group: ParityGroup, { finder }: CommandScope): Promise<string[]> =>
  (await finder.all(DISK_KIND))
    .filter((disk) => disk.parityGroupId === group.id)
    .map((disk) => displayName(DISK_KIND, disk));

export const hasIdleStatus = ({ status }: ParityGroup): boolean => status === 'Available' || status === 'Uninitialized';

export async function requireIdleParityGroup(group: ParityGroup, scope: CommandScope): Promise<void> {
  const pool = await findPoolOfParityGroup(group, scope);
  if (pool) {
    const how = commandToType(`pool delete ${uniqueKey(POOL_KIND, pool)}`);
    throw new Refusal(
      richText`${group.id} is part of pool ${displayName(POOL_KIND, pool)}. That pool must go first: ${how}`,
    );
  }
  if (group.status === 'Formatting') throw new Refusal(`${group.id} is being formatted. Wait until that ends.`);
  if (!hasIdleStatus(group)) {
    throw new Refusal(`The status of ${group.id} is ${group.status}. Free it with the array's own tools first.`);
  }
}

export const parityGroupList = defineListCommand(parityGroupResource, {
  summary: 'List parity groups',
  openToRequesters: true,
  empty: 'Pools are made of parity groups, and those of free disks. See what the disks can make.',
  next: [{ label: 'Options', line: 'parity-group options' }],
});

export const parityGroupShow = defineShowCommand(parityGroupResource, {
  summary: 'Show a parity group, with its disks and its pool',
  openToRequesters: true,
  example: '1-1 --system 410395',
  async more(group, scope) {
    const [pool, locations] = await Promise.all([
      findPoolOfParityGroup(group, scope),
      readDiskLocationsIn(group, scope),
    ]);
    return [factList({ Pool: pool && displayName(POOL_KIND, pool), 'Disk locations': locations.join(', ') })];
  },
});
