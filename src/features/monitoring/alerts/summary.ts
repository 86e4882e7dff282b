import { isCriticalAlert } from '../../../alerts/alert.ts';
import { componentDisplayName } from '../../../alerts/description.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { MONITORED_COMPONENTS } from '../../../hid/api/monitoring.ts';
import { uniqueKey } from '../../../inventory/kinds/kind.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { numberColumn } from '../../../text/columns.ts';
import { table } from '../../../text/document.ts';
import { capitalised, countWithNoun } from '../../../text/words.ts';
import { ALERT_FILTER_FIELDS } from './fields.ts';
import { readFiringAlerts } from './list.ts';

export const alertSummary = defineReadCommand({
  name: 'alert summary',
  summary: 'Count the alerts for each component',
  openToRequesters: true,
  live: true,
  fields: { system: ALERT_FILTER_FIELDS.system },
  async read({ system }, context) {
    const { firing, complete } = await readFiringAlerts(context, system);
    const rows = MONITORED_COMPONENTS.map((component) => ({
      component,
      alerts: firing.filter((alert) => alert.component === component),
    }));
    const caveat = complete.length < MONITORED_COMPONENTS.length ? ', as far as can be seen' : '';
    const list = system ? `alert list --system ${uniqueKey(SYSTEM_KIND, system)}` : 'alert list';
    return {
      title: `${countWithNoun(firing.length, 'alert')} firing${system ? ` on ${system.id}` : ''}${caveat}`,
      parts: [
        table(rows, {
          Component: ({ component }) => capitalised(componentDisplayName(component)),
          Status({ component, alerts }) {
            if (alerts.length > 0) return alerts.some(isCriticalAlert) ? 'Critical' : 'Warning';
            return complete.includes(component) ? 'Normal' : 'Unknown';
          },
          Alerts: numberColumn(({ alerts }) => alerts.length),
        }),
      ],
      next: firing.length > 0 ? [{ label: 'List them', line: list }] : [],
    };
  },
});
