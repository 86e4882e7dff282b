import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { optional, positional } from '../../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import type { PoolSizeOption } from '../../../hid/api/pool-templates.ts';
import { describeRaid, POOL_EXPANSION_OPTION_KIND, POOL_SIZE_OPTION_KIND } from '../../../inventory/kinds/hardware.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { sizeColumn } from '../../../text/columns.ts';
import { DISKS_COLUMN } from '../parity-groups/parity-group-resource.ts';

export const poolOptions = defineReadCommand({
  name: 'pool options',
  summary: 'List the sizes that a new pool can have, or that a pool can take',
  openToRequesters: true,
  example: 'gold-1',
  fields: {
    pool: positional(optional(resourceField(POOL_KIND, { label: 'Pool', hint: 'Leave it out for a new pool.' }))),
    system: systemField,
    ...COMMON_LIST_FIELDS,
  },
  async read({ pool, system, ...values }, { finder }) {
    const items = await finder.all(pool ? POOL_EXPANSION_OPTION_KIND : POOL_SIZE_OPTION_KIND);
    const systemId = pool?.systemId ?? system?.id;
    const where = systemId ? ` --system ${systemId}` : '';
    const use = pool
      ? { label: 'Expand', line: `pool expand ${uniqueKey(POOL_KIND, pool)}` }
      : { label: 'Create a pool', line: `pool create${where}` };
    return listAnswer<PoolSizeOption>(values, {
      noun: 'size',
      where: [pool ? `that ${displayName(POOL_KIND, pool)} can take` : 'for a new pool'],
      items,
      columns: {
        Template: POOL_SIZE_OPTION_KIND.name,
        System: (option) => option.systemId,
        Size: sizeColumn((option) => option.size),
        Disks: DISKS_COLUMN,
        RAID: describeRaid,
      },
      empty: 'No free parity group fits. Create one first.',
      next: [items.length > 0 ? use : { label: 'Parity group options', line: `parity-group options${where}` }],
    });
  },
});
