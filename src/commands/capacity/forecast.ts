import { describeFullDate, describeGrowth, forecastChart } from '../../capacity/forecast-display.ts';
import { loadPoolForecast } from '../../capacity/history.ts';
import { readCommand } from '../../command-kit/declaration.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { resourceField, systemField } from '../../command-kit/fields/references.ts';
import { percentOfPool } from '../../hid/api/pools.ts';
import { displayName, uniqueKey } from '../../inventory/kinds/kind.ts';
import { POOL } from '../../inventory/kinds/storage.ts';
import { facts, footnote } from '../../text/document.ts';
import { formatPercent, formatSize } from '../../text/sizes.ts';
import { countOf } from '../../text/words.ts';

export const capacityForecast = readCommand({
  name: 'capacity forecast',
  summary: "Draw a pool's history, and when it will be full",
  example: 'gold-1',
  fields: { pool: positional(resourceField(POOL, { label: 'Pool', hint: 'Its name or id.' })), system: systemField },
  async read({ pool }, { store, clock, permissions }) {
    const outlook = await loadPoolForecast(store.db, pool, clock.now());
    const { forecast } = outlook;
    const jumps = forecast.kind === 'growing' ? forecast.jumps : 0;
    return {
      title: `Forecast for ${displayName(POOL, pool)}`,
      parts: [
        facts({
          Used: `${formatPercent(percentOfPool(pool, pool.used))} of ${formatSize(pool.capacity)}`,
          Growth: describeGrowth(forecast),
          'Full in': describeFullDate(outlook),
        }),
        ...forecastChart(outlook, permissions.person.timeZone),
        footnote(jumps > 0 ? `The trend leaves out ${countOf(jumps, 'one-off jump')}.` : ''),
      ],
      next: [
        { label: 'Expand pool', line: `pool expand ${uniqueKey(POOL, pool)}` },
        { label: 'Space to reclaim', line: `capacity reclaim --pool ${uniqueKey(POOL, pool)}` },
      ],
    };
  },
});
