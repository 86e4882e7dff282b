import { FORECAST_COLUMNS, rankPoolsByDaysLeft } from '../../capacity/forecast-display.ts';
import type { PoolForecast } from '../../capacity/history.ts';
import { readCommand } from '../../command-kit/declaration.ts';
import { systemField } from '../../command-kit/fields/references.ts';
import { LIST_FIELDS, listAnswer, rowOpensCommand } from '../../command-kit/lists.ts';
import { displayName, uniqueKey } from '../../inventory/kinds/kind.ts';
import { POOL } from '../../inventory/kinds/storage.ts';

export const capacityReport = readCommand({
  name: 'capacity report',
  summary: 'Rank the pools by days until full',
  menu: 'Capacity',
  fields: { system: systemField, ...LIST_FIELDS },
  async read(values, { finder, store, clock }) {
    const outlooks = await rankPoolsByDaysLeft(store.db, await finder.all(POOL), clock.now());
    const [first] = outlooks;
    return listAnswer<PoolForecast>(values, {
      noun: 'pool',
      where: [outlooks.length > 0 && 'by days until full'],
      items: outlooks,
      open: ({ pool }) => rowOpensCommand('capacity forecast', POOL)(pool),
      columns: FORECAST_COLUMNS,
      next: [
        ...(first
          ? [
              {
                label: `Forecast for ${displayName(POOL, first.pool)}`,
                line: `capacity forecast ${uniqueKey(POOL, first.pool)}`,
              },
            ]
          : []),
        { label: 'Space to reclaim', line: 'capacity reclaim' },
      ],
    });
  },
});
