import { describeGrowth, describeTimeUntilFull, forecastChart } from '../../../capacity/forecast-description.ts';
import { loadPoolForecast } from '../../../capacity/history.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { positional } from '../../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../../command-kit/fields/references.ts';
import { percentOfPoolCapacity } from '../../../hid/api/pools.ts';
import { displayName, uniqueKey } from '../../../inventory/kinds/kind.ts';
import { POOL_KIND } from '../../../inventory/kinds/storage.ts';
import { factList, footnote } from '../../../text/document.ts';
import { formatPercent, formatSize } from '../../../text/sizes.ts';
import { countWithNoun } from '../../../text/words.ts';

export const capacityForecast = defineReadCommand({
  name: 'capacity forecast',
  ownsBareVerb: true,
  summary: "Draw a pool's history, and when it will be full",
  openToRequesters: true,
  example: 'gold-1',
  fields: {
    pool: positional(resourceField(POOL_KIND, { label: 'Pool', hint: 'Its name or id.' })),
    system: systemField,
  },
  async read({ pool }, { store, clock, permissions }) {
    const outlook = await loadPoolForecast(store.db, pool, clock.now());
    const { forecast } = outlook;
    const jumps = forecast.kind === 'growing' ? forecast.jumps : 0;
    return {
      title: `Forecast for ${displayName(POOL_KIND, pool)}`,
      parts: [
        factList({
          Used: `${formatPercent(percentOfPoolCapacity(pool, pool.used))} of ${formatSize(pool.capacity)}`,
          Growth: describeGrowth(forecast),
          'Full in': describeTimeUntilFull(outlook),
        }),
        ...forecastChart(outlook, permissions.person.timeZone),
        footnote(jumps > 0 ? `The trend leaves out ${countWithNoun(jumps, 'one-off jump')}.` : ''),
      ],
      next: [
        { label: 'Expand pool', line: `pool expand ${uniqueKey(POOL_KIND, pool)}` },
        { label: 'Space to reclaim', line: `capacity reclaim --pool ${uniqueKey(POOL_KIND, pool)}` },
      ],
    };
  },
});
