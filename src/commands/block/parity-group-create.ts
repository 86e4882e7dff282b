import { facts, footnote, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { formatSize } from '../../basics/sizes.ts';
import { count, listOf, quoted, unique } from '../../basics/words.ts';
import type { Disk } from '../../hid/api/disks.ts';
import { parityGroupApi, type RaidOption } from '../../hid/api/parity-groups.ts';
import { DISK, describeDisk, describeRaid, RAID_OPTION } from '../../inventory/block-kinds.ts';
import { nameOf, resourceOf, SYSTEM } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import { advanced, alsoCalled, optional, target } from '../fields/field.ts';
import { several, wholeNumber, word } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { LIST_FIELDS, listing, numberColumn, sizeColumn, sum } from '../listing.ts';
import { type Effect, makeNew } from '../resources/changes.ts';
import { parityGroups } from './parity-group.ts';
import { templates } from './template.ts';

/** The guide's three levels. The arrays have no plain striping, so its RAID 0 is taken to be their mirrored stripe. */
const LEVELS: [RegExp, string][] = [
  [/^(\d+)D\+(\1)D$/, 'RAID 0'],
  [/^(\d+)D\+(1)P$/, 'RAID 5'],
  [/^(\d+)D\+(2)P$/, 'RAID 6'],
];

interface Raid {
  level: string;
  layout: string;
  data: number;
  total: number;
}

/** A layout settles its RAID level, so the level is not asked for. */
const layout = word(
  { label: 'RAID layout', hint: 'For the disks above.', example: '6D+2P' },
  'layout',
  (typed): Raid => {
    const spelled = typed.toUpperCase().replaceAll(' ', '').replace(/\d$/, '$&P');
    for (const [pattern, level] of LEVELS) {
      const [, data, redundant] = pattern.exec(spelled) ?? [];
      if (data) return { level, layout: spelled, data: Number(data), total: Number(data) + Number(redundant) };
    }
    throw new Refusal(`${quoted(typed)} is not a RAID layout such as 3D+1P, 6D+2P or 2D+2D.`);
  },
);

function fromDisks(systemId: string, disks: Disk[], raid: Raid | undefined): Effect {
  const names = (some: Disk[]) => some.map((disk) => nameOf(DISK, disk));
  const taken = disks.filter(({ purpose }) => purpose !== 'Free');
  if (taken.length > 0) {
    throw new Refusal(`Not free: ${listOf(names(taken))}. Choose others, or release a spare first.`, 'disks');
  }
  const kinds = unique(disks.map(describeDisk));
  if (kinds.length > 1) throw new Refusal(`The disks must be alike, and these are ${listOf(kinds)}.`, 'disks');
  if (!raid) throw new Refusal('Say how to lay the disks out, as in 3D+1P or 6D+2P.', 'layout');
  if (raid.total !== disks.length) {
    throw new Refusal(`${raid.layout} takes ${raid.total} disks, and these are ${disks.length}.`, 'disks');
  }
  return {
    title: `Create a parity group on ${systemId}`,
    write: parityGroupApi.create(
      systemId,
      disks.map(({ id }) => id),
      raid,
    ),
    parts: [
      facts({
        RAID: describeRaid(raid),
        Disks: `${disks.length} × ${kinds.join()}`,
        'Disk locations': names(disks).join(', '),
        Size: `about ${formatSize(raid.data * (disks[0]?.capacity ?? 0))}`,
      }),
    ],
    resources: disks.map((disk) => resourceOf(DISK, disk)),
  };
}

function fromTemplate(systemId: string, options: RaidOption[], groups: number): Effect {
  if (unique(options.map(({ disk }) => describeDisk(disk))).length < options.length) {
    throw new Refusal('Choose one layout for each kind of disk.', 'template');
  }
  const short = options.find(({ mostGroups }) => mostGroups < groups);
  if (short) {
    const most = `${count(short.mostGroups, 'group')} of ${short.layout}`;
    throw new Refusal(`The free ${describeDisk(short.disk)} disks make at most ${most}.`, 'count');
  }
  return {
    title: `Create ${count(groups * options.length, 'parity group')} on ${systemId}`,
    write: parityGroupApi.createFromTemplate(
      systemId,
      options.map((option) => ({ option, groups })),
    ),
    parts: [
      table(options, {
        Disks: ({ disk }) => describeDisk(disk),
        RAID: (option) => describeRaid(option) + (option.recommended ? ' (recommended)' : ''),
        Groups: () => `${groups}`,
        'New spares': numberColumn(({ newSpares }) => newSpares),
      }),
      footnote('HID picks the disks, sets the spares aside, and formats each group.'),
    ],
    basis: { 'The number of new spares': `${sum(options, ({ newSpares }) => newSpares)}` },
  };
}

export const parityGroupOptions = read({
  name: 'parity-group options',
  summary: 'List the parity groups that the free disks can make',
  example: '410395',
  fields: { system: target(optional(reference(SYSTEM, { label: 'System' }))), ...LIST_FIELDS },
  async read(values, { finder }) {
    const items = await finder.all(RAID_OPTION);
    const where = values.system ? ` --system ${values.system.id}` : '';
    return listing<RaidOption>(values, {
      noun: 'parity group option',
      items,
      columns: {
        Template: RAID_OPTION.name,
        System: (option) => option.systemId,
        RAID: (option) => describeRaid(option) + (option.recommended ? ' (recommended)' : ''),
        Groups: numberColumn((option) => option.mostGroups),
        Usable: sizeColumn((option) => option.usable),
        'Free disks': numberColumn((option) => option.freeDisks),
        'Left over': numberColumn((option) => option.disksLeftOver),
        Spares: ({ spares = 0, newSpares }) => (newSpares ? `${spares} + ${newSpares} new` : `${spares}`),
      },
      empty: 'There are too few free disks of any one kind. Add disks, or delete a parity group that no pool uses.',
      next: items.length > 0 ? [{ label: 'Create', line: `parity-group create${where}` }] : [],
    });
  },
});

export const parityGroupCreate = makeNew(parityGroups, 'create', {
  summary: "Create parity groups from HID's template, or from chosen disks",
  example: '--template SAS-15k-640GiB --count 2',
  roles: ['system'],
  risk: 'change',
  fields: {
    template: optional(templates(RAID_OPTION, 'A layout for each kind of disk to use.')),
    count: optional(wholeNumber({ label: 'Count', hint: 'Groups of each template. One otherwise.' }, 1, 1000)),
    disks: advanced(
      optional(
        several(
          reference(DISK, { label: 'Disks', hint: 'In place of a template.' }, (disk) => disk.purpose === 'Free'),
          32,
        ),
      ),
    ),
    layout: advanced(alsoCalled(optional(layout), 'raid-layout')),
  },
  oneOf: ['template', 'disks'],
  // HID numbers the groups itself, so the new ones are those that were not there before.
  isNamed: () => true,
  namesakesAllowed: true,
  plan({ template = [], count: groups, disks, layout: raid }, [systemId = '']) {
    if (disks && template.length > 0) throw new Refusal('Choose a template or disks, not both.', 'disks');
    if (disks && groups !== undefined && groups > 1) throw new Refusal('Chosen disks make one group.', 'count');
    if (!disks && raid) throw new Refusal('A template has its own layout. This is for chosen disks.', 'layout');
    const effect = disks ? fromDisks(systemId, disks, raid) : fromTemplate(systemId, template, groups ?? 1);
    return { ...effect, name: systemId };
  },
});
