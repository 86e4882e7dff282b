import { listField, wholeNumberField, wordField } from '../../../command-kit/fields/basic.ts';
import { inAdvancedSection, optional, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { sumOf } from '../../../command-kit/lists.ts';
import { defineCreateCommand, type PlannedResourceChange } from '../../../command-kit/resources/changes.ts';
import type { Disk } from '../../../hid/api/disks.ts';
import { parityGroupApi, type RaidLayoutOption } from '../../../hid/api/parity-groups.ts';
import {
  DISK_KIND,
  describeRaid,
  diskSpecDisplayName,
  RAID_LAYOUT_OPTION_KIND,
} from '../../../inventory/kinds/hardware.ts';
import { displayName, resourceId } from '../../../inventory/kinds/kind.ts';
import { numberColumn } from '../../../text/columns.ts';
import { factList, footnote, table } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { formatSize } from '../../../text/sizes.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate, unique } from '../../../text/words.ts';
import { templateChoicesField } from '../pools/template-field.ts';
import { parityGroupResource } from './parity-group-resource.ts';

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
const layout = wordField(
  { label: 'RAID layout', hint: 'For the disks above.', example: '6D+2P' },
  'layout',
  (typed): Raid => {
    const spelled = typed.toUpperCase().replaceAll(' ', '').replace(/\d$/, '$&P');
    for (const [pattern, level] of LEVELS) {
      const [, data, redundant] = pattern.exec(spelled) ?? [];
      if (data) return { level, layout: spelled, data: Number(data), total: Number(data) + Number(redundant) };
    }
    throw new Refusal(`${quoteAndTruncate(typed)} is not a RAID layout such as 3D+1P, 6D+2P or 2D+2D.`);
  },
);

function fromDisks(systemId: string, disks: Disk[], raid: Raid | undefined): PlannedResourceChange {
  const names = (some: Disk[]) => some.map((disk) => displayName(DISK_KIND, disk));
  const taken = disks.filter(({ purpose }) => purpose !== 'Free');
  if (taken.length > 0) {
    throw new Refusal(`Not free: ${joinAsShortList(names(taken))}. Choose others, or release a spare first.`, 'disks');
  }
  const kinds = unique(disks.map(diskSpecDisplayName));
  if (kinds.length > 1) throw new Refusal(`The disks must be alike, and these are ${joinAsShortList(kinds)}.`, 'disks');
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
      factList({
        RAID: describeRaid(raid),
        Disks: `${disks.length} × ${kinds.join()}`,
        'Disk locations': names(disks).join(', '),
        Size: `about ${formatSize(raid.data * (disks[0]?.capacity ?? 0))}`,
      }),
    ],
    resources: disks.map((disk) => resourceId(DISK_KIND, disk)),
  };
}

function fromTemplate(systemId: string, options: RaidLayoutOption[], groups: number): PlannedResourceChange {
  if (unique(options.map(({ disk }) => diskSpecDisplayName(disk))).length < options.length) {
    throw new Refusal('Choose one layout for each kind of disk.', 'template');
  }
  const short = options.find(({ mostGroups }) => mostGroups < groups);
  if (short) {
    const most = `${countWithNoun(short.mostGroups, 'group')} of ${short.layout}`;
    throw new Refusal(`The free ${diskSpecDisplayName(short.disk)} disks make at most ${most}.`, 'count');
  }
  return {
    title: `Create ${countWithNoun(groups * options.length, 'parity group')} on ${systemId}`,
    write: parityGroupApi.createFromTemplate(
      systemId,
      options.map((option) => ({ option, groups })),
    ),
    parts: [
      table(options, {
        Disks: ({ disk }) => diskSpecDisplayName(disk),
        RAID: (option) => describeRaid(option) + (option.recommended ? ' (recommended)' : ''),
        Groups: () => `${groups}`,
        'New spares': numberColumn(({ newSpares }) => newSpares),
      }),
      footnote('HID picks the disks, sets the spares aside, and formats each group.'),
    ],
    basis: { 'The number of new spares': `${sumOf(options, ({ newSpares }) => newSpares)}` },
  };
}

export const parityGroupCreate = defineCreateCommand(parityGroupResource, 'create', {
  summary: "Create parity groups from HID's template, or from chosen disks",
  example: '--template SAS-15k-640GiB --count 2',
  roles: ['system'],
  risk: 'change',
  fields: {
    template: optional(templateChoicesField(RAID_LAYOUT_OPTION_KIND, 'A layout for each kind of disk to use.')),
    count: optional(wholeNumberField({ label: 'Count', hint: 'Groups of each template. One otherwise.' }, 1, 1000)),
    disks: inAdvancedSection(
      optional(
        listField(
          resourceField(
            DISK_KIND,
            { label: 'Disks', hint: 'In place of a template.' },
            (disk) => disk.purpose === 'Free',
          ),
          32,
        ),
      ),
    ),
    layout: inAdvancedSection(withFlagAliases(optional(layout), 'raid-layout')),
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
