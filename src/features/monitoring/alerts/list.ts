import { type Alert, alertIdentity, incidentsByIdentity, isCriticalAlert } from '../../../alerts/alert.ts';
import {
  alertedResourceName,
  alertLevelName,
  describeAlertSubject,
  incidentStatus,
} from '../../../alerts/description.ts';
import { loadOpenIncidents } from '../../../alerts/incidents.ts';
import { readAlerts, withPoolNames } from '../../../alerts/read-from-hid.ts';
import { matchesSubscription } from '../../../alerts/subscriptions.ts';
import type { CommandScope } from '../../../command-kit/context.ts';
import { defineReadCommand } from '../../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../../command-kit/lists.ts';
import type { StorageSystem } from '../../../hid/api/systems.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { ALERT_FILTER_FIELDS, alertFilterFrom } from './fields.ts';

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

/** What is firing now, with a warning for everything that HID is silent about. */
export async function readFiringAlerts({ reader, finder }: CommandScope, system: StorageSystem | undefined) {
  const [reading, systems] = await Promise.all([
    readAlerts(reader, system?.id),
    system ? [system] : finder.all(SYSTEM_KIND),
  ]);
  for (const problem of reading.problems) reader.gaps.add(problem);
  const cutOff = systems.filter(({ accessible }) => !accessible);
  for (const { id } of cutOff) reader.gaps.add(`HID cannot reach ${id}, so its alerts are not known.`);
  return { firing: await withPoolNames(reader, reading.firing), complete: cutOff.length > 0 ? [] : reading.complete };
}
