import { paragraph, warning } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { count } from '../../basics/words.ts';
import { diskApi } from '../../hid/api/disks.ts';
import { DISK, describeDisk, mediaOf } from '../../inventory/block-kinds.ts';
import { nameOf } from '../../inventory/kinds.ts';
import { toggle } from '../fields/plain.ts';
import { sizeColumn } from '../listing.ts';
import { actOn } from '../resources/changes.ts';
import { listCommand, showCommand } from '../resources/reads.ts';
import { collection } from '../resources/resource.ts';

const disks = collection('disk', DISK, {
  columns: {
    Location: (disk) => disk.location,
    Id: (disk) => disk.id,
    System: (disk) => disk.systemId,
    Type: mediaOf,
    Size: sizeColumn((disk) => disk.capacity),
    Purpose: (disk) => disk.purpose,
    'Parity group': (disk) => disk.parityGroupId,
  },
  facts: (disk) => ({
    Id: `${disk.id} on ${disk.systemId}`,
    Type: describeDisk(disk),
    Purpose: disk.purpose,
    'Parity group': disk.parityGroupId,
    Model: disk.model,
    'Serial number': disk.serialNumber,
    Version: disk.version,
  }),
  identity: (disk) => ({ 'The serial number': disk.serialNumber, 'The purpose': disk.purpose }),
  next: (key, { purpose, systemId, parityGroupId }) => [
    ...(purpose === 'Free' ? [{ label: 'Make a spare', line: `disk spare ${key}` }] : []),
    ...(purpose === 'Spare' ? [{ label: 'Release', line: `disk spare ${key} --release` }] : []),
    ...(parityGroupId ? [{ label: 'Parity group', line: `parity-group show ${systemId}:${parityGroupId}` }] : []),
  ],
});

export const DISK_COMMANDS = [
  listCommand(disks, {
    summary: 'List disks, and what each is used for',
    empty: 'Disks appear here once their system has been added, and HID has read it.',
    total: (all) => {
      const having = (purpose: string) => all.filter((disk) => disk.purpose === purpose).length;
      return `${having('Free')} free, ${count(having('Spare'), 'spare')}`;
    },
  }),
  showCommand(disks, { summary: 'Show a disk', example: 'HDD05-07 --system 410395' }),

  actOn(disks, 'spare', {
    summary: 'Make a free disk a hot spare, or release a spare',
    example: 'HDD05-07 --system 410395',
    roles: ['system'],
    risk: 'change',
    jobVerb: 'updat|reserv|releas|assign|set',
    fields: { release: toggle({ label: 'Release', hint: 'Free a hot spare for use in parity groups.' }) },
    async plan(disk, { release }, { finder }) {
      const name = nameOf(DISK, disk);
      if (release && disk.purpose !== 'Spare') throw new Refusal(`${name} is not a hot spare.`, 'disk');
      if (!release && disk.purpose === 'Spare') throw new Refusal(`${name} is a hot spare already.`, 'disk');
      if (!release && disk.purpose !== 'Free') {
        const use = disk.parityGroupId ? `in parity group ${disk.parityGroupId}` : disk.purpose.toLowerCase();
        throw new Refusal(`${name} is ${use}, and only a free disk can be a spare. Choose a free one.`, 'disk');
      }
      const kind = describeDisk(disk);
      const spares = (await finder.all(DISK)).filter((each) => each.purpose === 'Spare' && describeDisk(each) === kind);
      const left = spares.length + (release ? -1 : 1);
      return {
        title: release ? `Release the hot spare ${name}` : `Make ${name} a hot spare`,
        write: diskApi.setSpare(disk, !release),
        parts: [
          left > 0
            ? paragraph(`${disk.systemId} will have ${count(left, `${kind} spare`)}.`)
            : warning(`It is the last ${kind} spare on ${disk.systemId}.`),
        ],
        basis: { 'Spares of its kind afterwards': left > 0 ? 'some' : 'none' },
      };
    },
  }),
];
