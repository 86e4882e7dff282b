import { facts, paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { count } from '../../basics/words.ts';
import { type ParityGroup, parityGroupApi } from '../../hid/api/parity-groups.ts';
import { DISK, describeDisk, describeRaid, PARITY_GROUP } from '../../inventory/block-kinds.ts';
import { keyOf, nameOf, POOL } from '../../inventory/kinds.ts';
import type { Scope } from '../context.ts';
import { sizeColumn, sizeOrNothing } from '../listing.ts';
import { actOn } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';

export const parityGroups = collection('parity-group', PARITY_GROUP, {
  columns: {
    Group: (group) => group.id,
    System: (group) => group.systemId,
    Status: (group) => group.status,
    RAID: describeRaid,
    Disks: (group) => describeDisk(group.disk),
    Size: sizeColumn((group) => group.capacity),
    Free: sizeColumn((group) => group.free),
  },
  facts: (group) => ({
    Id: `${group.id} on ${group.systemId}`,
    Status: group.status,
    RAID: describeRaid(group),
    Disks: describeDisk(group.disk),
    Size: sizeOrNothing(group.capacity),
    'Free for pools': sizeOrNothing(group.free),
  }),
  identity: (group) => ({
    'The status': group.status,
    'The make-up': `${describeRaid(group)} of ${describeDisk(group.disk)}`,
  }),
  next: (key, { status }) => [
    ...(status === 'Available' ? [{ label: 'Create a pool', line: `pool create --parity-groups ${key}` }] : []),
    ...(status === 'Uninitialized' ? [{ label: 'Initialize', line: `parity-group initialize ${key}` }] : []),
  ],
});

const poolOf = async (group: ParityGroup, { finder }: Scope) =>
  (await finder.all(POOL)).find(({ parityGroupIds }) => parityGroupIds.includes(group.id));

const locationsIn = async (group: ParityGroup, { finder }: Scope): Promise<string[]> =>
  (await finder.all(DISK)).filter((disk) => disk.parityGroupId === group.id).map((disk) => nameOf(DISK, disk));

async function requireIdle(group: ParityGroup, scope: Scope): Promise<void> {
  const pool = await poolOf(group, scope);
  if (pool) {
    const how = code(`/hid pool delete ${keyOf(POOL, pool)}`);
    throw new Refusal(say`${group.id} is part of pool ${nameOf(POOL, pool)}. That pool must go first: ${how}`);
  }
  if (group.status === 'Formatting') throw new Refusal(`${group.id} is being formatted. Wait until that ends.`);
  if (group.status !== 'Available' && group.status !== 'Uninitialized') {
    throw new Refusal(`The status of ${group.id} is ${group.status}. Free it with the array's own tools first.`);
  }
}

export const PARITY_GROUP_COMMANDS = [
  listCommand(parityGroups, {
    summary: 'List parity groups',
    empty: 'Pools are made of parity groups, and those of free disks. See what the disks can make.',
    next: [{ label: 'Options', line: 'parity-group options' }],
  }),
  showCommand(parityGroups, {
    summary: 'Show a parity group, with its disks and its pool',
    example: '1-1 --system 410395',
    async more(group, scope) {
      const [pool, locations] = await Promise.all([poolOf(group, scope), locationsIn(group, scope)]);
      return [facts({ Pool: pool && nameOf(POOL, pool), 'Disk locations': locations.join(', ') })];
    },
  }),

  actOn(parityGroups, 'initialize', {
    summary: 'Format a parity group, so that a pool can use it',
    example: '3-3 --system 410395',
    roles: ['system'],
    risk: 'guarded',
    async plan(group, _values, scope) {
      await requireIdle(group, scope);
      return {
        write: parityGroupApi.initialize(group),
        parts: [warning('Its blocked pool volumes will be formatted, and whatever is on them lost.')],
      };
    },
  }),

  actOn(parityGroups, 'delete', {
    summary: 'Delete a parity group, and free its disks',
    example: '3-3 --system 410395',
    roles: ['system'],
    risk: 'guarded',
    async plan(group, _values, scope) {
      await requireIdle(group, scope);
      const locations = await locationsIn(group, scope);
      return {
        write: parityGroupApi.remove(group),
        parts: [
          paragraph(`It frees ${count(locations.length, 'disk')}: ${locations.join(', ')}`),
          warning('Whatever is on them will be lost.'),
        ],
        basis: { 'The list of its disks': locations.toSorted().join(', ') },
      };
    },
  }),
];
