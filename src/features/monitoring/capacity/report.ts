import { FORECAST_COLUMNS, loadForecastsSoonestFullFirst } from '../../../capacity/forecast-table.ts';
import type { PoolWithForecast } from '../../../capacity/history.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow } from '../../../command-kit/lists.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';

export const capacityReport = defineReadCommand({
  name: 'capacity report',
  ownsBareVerb: true,
  summary: 'Rank the pools by days until full',
  openToRequesters: true,
  menu: 'Capacity',
  fields: { system: systemField, ...COMMON_LIST_FIELDS },
  async read(values, { finder, store, clock }) {
    const outlooks = await loadForecastsSoonestFullFirst(store.db, await finder.all(POOL_KIND), clock.now());
    const [first] = outlooks;
    return listAnswer<PoolWithForecast>(values, {
      noun: 'pool',
      where: [outlooks.length > 0 && 'by days until full'],
      items: outlooks,
      open: ({ pool }) => nextStepForRow('capacity forecast', POOL_KIND)(pool),
      columns: FORECAST_COLUMNS,
      next: [
        ...(first
          ? [
              {
                label: `Forecast for ${displayName(POOL_KIND, first.pool)}`,
                line: `capacity forecast ${uniqueKey(POOL_KIND, first.pool)}`,
              },
            ]
          : []),
        { label: 'Space to reclaim', line: 'capacity reclaim' },
      ],
    });
  },
});
