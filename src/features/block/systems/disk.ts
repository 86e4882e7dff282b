import { toggleField } from '../../../command-kit/fields/basic.ts';
import { defineResourceChangeCommand } from '../../../command-kit/resources/changes.ts';
import { defineListCommand, defineShowCommand } from '../../../command-kit/resources/reads.ts';
import { defineCollection } from '../../../command-kit/resources/resource.ts';
import { diskApi } from '../../../hid/api/disks.ts';
import { DISK_KIND, describeDiskTypeAndSpeed, diskSpecDisplayName } from '../../../inventory/kinds/hardware.ts';
import { displayName } from '../../../inventory/kinds/kind.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { paragraph, warning } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { countWithNoun } from '../../../text/words.ts';

const disks = defineCollection('disk', DISK_KIND, {
  lead: ['Location', 'Purpose', 'Type'],
  columns: {
    Location: (disk) => disk.location,
    Id: (disk) => disk.id,
    System: (disk) => disk.systemId,
    Type: describeDiskTypeAndSpeed,
    Size: sizeColumn((disk) => disk.capacity),
    Purpose: (disk) => disk.purpose,
    'Parity group': (disk) => disk.parityGroupId,
  },
  facts: (disk) => ({
    Id: `${disk.id} on ${disk.systemId}`,
    Type: diskSpecDisplayName(disk),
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
  defineListCommand(disks, {
    summary: 'List disks, and what each is used for',
    openToRequesters: true,
    empty: 'Disks appear here once their system has been added, and HID has read it.',
    total: (all) => {
      const having = (purpose: string) => all.filter((disk) => disk.purpose === purpose).length;
      return `${having('Free')} free, ${countWithNoun(having('Spare'), 'spare')}`;
    },
  }),
  defineShowCommand(disks, { summary: 'Show a disk', openToRequesters: true, example: 'HDD05-07 --system 410395' }),

  defineResourceChangeCommand(disks, 'spare', {
    summary: 'Make a free disk a hot spare, or release a spare',
    example: 'HDD05-07 --system 410395',
    roles: ['system'],
    risk: 'change',
    jobVerb: 'updat|reserv|releas|assign|set',
    fields: { release: toggleField({ label: 'Release', hint: 'Free a hot spare for use in parity groups.' }) },
    canActOn: ({ purpose }) => purpose === 'Free' || purpose === 'Spare',
    async plan(disk, { release }, { finder }) {
      const name = displayName(DISK_KIND, disk);
      if (release && disk.purpose !== 'Spare') throw new Refusal(`${name} is not a hot spare.`, 'disk');
      if (!release && disk.purpose === 'Spare') throw new Refusal(`${name} is a hot spare already.`, 'disk');
      if (!release && disk.purpose !== 'Free') {
        const use = disk.parityGroupId ? `in parity group ${disk.parityGroupId}` : disk.purpose.toLowerCase();
        throw new Refusal(`${name} is ${use}, and only a free disk can be a spare. Choose a free one.`, 'disk');
      }
      const kind = diskSpecDisplayName(disk);
      const spares = (await finder.all(DISK_KIND)).filter(
        (each) => each.purpose === 'Spare' && diskSpecDisplayName(each) === kind,
      );
      const left = spares.length + (release ? -1 : 1);
      return {
        title: release ? `Release the hot spare ${name}` : `Make ${name} a hot spare`,
        write: diskApi.setSpare(disk, !release),
        parts: [
          left > 0
            ? paragraph(`${disk.systemId} will have ${countWithNoun(left, `${kind} spare`)}.`)
            : warning(`It is the last ${kind} spare on ${disk.systemId}.`),
        ],
        basis: { 'Spares of its kind afterwards': left > 0 ? 'some' : 'none' },
      };
    },
  }),
];
