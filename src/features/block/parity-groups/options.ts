import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { optional, positional } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import type { RaidLayoutOption } from '../../../hid/api/parity-groups.ts';
import { describeRaid, RAID_LAYOUT_OPTION_KIND } from '../../../inventory/kinds/hardware.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { numberColumn, sizeColumn, yesOrNoColumn } from '../../../text/columns.ts';

export const parityGroupOptions = defineReadCommand({
  name: 'parity-group options',
  summary: 'List the parity groups that the free disks can make',
  openToRequesters: true,
  example: '410395',
  fields: {
    system: positional(optional(resourceField(SYSTEM_KIND, { label: 'System', hint: 'Every system otherwise.' }))),
    ...COMMON_LIST_FIELDS,
  },
  async read(values, { finder }) {
    const items = await finder.all(RAID_LAYOUT_OPTION_KIND);
    const where = values.system ? ` --system ${values.system.id}` : '';
    return listAnswer<RaidLayoutOption>(values, {
      noun: 'parity group option',
      items,
      columns: {
        Template: RAID_LAYOUT_OPTION_KIND.name,
        System: (option) => option.systemId,
        RAID: {
          shown: (option) => describeRaid(option) + (option.recommended ? ' (recommended)' : ''),
          data: { RAID: describeRaid, Recommended: yesOrNoColumn((option) => option.recommended) },
        },
        Groups: numberColumn((option) => option.mostGroups),
        Usable: sizeColumn((option) => option.usable),
        'Free disks': numberColumn((option) => option.freeDisks),
        'Left over': numberColumn((option) => option.disksLeftOver),
        Spares: {
          shown: ({ spares = 0, newSpares }) => (newSpares ? `${spares} + ${newSpares} new` : `${spares}`),
          data: {
            Spares: numberColumn(({ spares = 0 }) => spares),
            'New spares': numberColumn(({ newSpares = 0 }) => newSpares),
          },
        },
      },
      empty: 'There are too few free disks of any one kind. Add disks, or delete a parity group that no pool uses.',
      next: items.length > 0 ? [{ label: 'Create', line: `parity-group create${where}` }] : [],
    });
  },
});
