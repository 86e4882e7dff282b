import { type Alert, alertIdentity, incidentsByIdentity, isCriticalAlert } from '../../alerts/alert.ts';
import { alertedResourceName, alertLevelName, describeAlertSubject, incidentStatus } from '../../alerts/description.ts';
import { loadOpenIncidents } from '../../alerts/incidents.ts';
import { matchesSubscription } from '../../alerts/subscriptions.ts';
import { ALERT_FILTER_FIELDS, alertFilterFrom } from '../../command-kit/alerts/fields.ts';
import { readFiringAlerts } from '../../command-kit/alerts/firing-alerts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';

export const alertList = defineReadCommand({
  name: 'alert list',
  summary: 'List the alerts that are firing',
  openToRequesters: true,
  menu: 'Alerts',
  live: true,
  fields: { ...ALERT_FILTER_FIELDS, ...COMMON_LIST_FIELDS },
  async read(values, context) {
    const { firing } = await readFiringAlerts(context, values.system);
    const open = await loadOpenIncidents(context.store.db);
    const known = incidentsByIdentity(open);
    const early = open.map(({ alert }) => alert).filter(({ component }) => component === 'forecast');
    return listAnswer<Alert>(values, {
      noun: 'alert',
      where: ['firing', values.system && `on ${values.system.id}`],
      items: [...firing, ...early]
        .filter((alert) => matchesSubscription(alert, alertFilterFrom(values)))
        .sort((a, b) => Number(isCriticalAlert(b)) - Number(isCriticalAlert(a))),
      lead: ['Level', 'Part', 'Description'],
      open(alert) {
        const id = known.get(alertIdentity(alert))?.id;
        return id === undefined ? undefined : { label: describeAlertSubject(alert), line: `alert show ${id}` };
      },
      columns: {
        Level: alertLevelName,
        Part: alertedResourceName,
        System: (alert) => alert.systemId,
        Description: (alert) => alert.description,
        State: (alert) => [known.get(alertIdentity(alert)) ?? []].flat().map(incidentStatus).join(),
        Id: (alert) => known.get(alertIdentity(alert))?.id,
      },
    });
  },
});
