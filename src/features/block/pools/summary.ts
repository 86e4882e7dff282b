import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { optional, positional } from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import type { PoolSummary } from '../../../hid/api/pools.ts';
import { POOL_SUMMARY_KIND } from '../../../inventory/kinds/hardware.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { numberColumn, sizeColumn } from '../../../text/columns.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';

export const poolSummary = defineReadCommand({
  name: 'pool summary',
  summary: 'Total the pools of each type',
  openToRequesters: true,
  example: '410395',
  fields: {
    system: positional(optional(resourceField(SYSTEM_KIND, { label: 'System', hint: 'Every system otherwise.' }))),
    ...COMMON_LIST_FIELDS,
  },
  read: async (values, { finder }) =>
    listAnswer<PoolSummary>(values, {
      noun: 'pool type',
      items: (await finder.all(POOL_SUMMARY_KIND)).filter((summary) => summary.pools > 0),
      columns: {
        Type: (summary) => summary.type,
        System: (summary) => summary.systemId,
        Pools: numberColumn((summary) => summary.pools),
        Size: sizeColumn((summary) => summary.capacity),
        Used: sizeColumn((summary) => summary.used),
        Free: sizeColumn((summary) => summary.free),
        Subscribed: sizeColumn((summary) => summary.subscribed),
      },
      empty: richText`There are no pools yet. See what can be made with ${commandToType('pool options')}.`,
    }),
});
