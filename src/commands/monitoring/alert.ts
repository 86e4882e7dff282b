import {
  type Alert,
  componentName,
  type Incident,
  identityOf,
  isCritical,
  levelOf,
  partOf,
} from '../../alerts/alert.ts';
import { contextFor } from '../../alerts/context.ts';
import { describeIncident, stageOf } from '../../alerts/description.ts';
import { openIncidents } from '../../alerts/incidents.ts';
import { readAlerts, withPoolNames } from '../../alerts/reading.ts';
import { passes } from '../../alerts/subscriptions.ts';
import { table } from '../../basics/document.ts';
import { capitalised, count } from '../../basics/words.ts';
import { COMPONENTS } from '../../hid/api/monitoring.ts';
import type { System } from '../../hid/api/systems.ts';
import { keyOf, SYSTEM } from '../../inventory/kinds.ts';
import { read } from '../command.ts';
import type { Scope } from '../context.ts';
import { target } from '../fields/field.ts';
import { LIST_FIELDS, listing, numberColumn } from '../listing.ts';
import { alertCard, FILTER_FIELDS, filterOf } from './alert-fields.ts';
import { stepsFor } from './alert-steps.ts';

/** What is firing now, with a warning for everything that HID is silent about. */
async function firingNow({ reader, finder }: Scope, system: System | undefined) {
  const [reading, systems] = await Promise.all([
    readAlerts(reader, system?.id),
    system ? [system] : finder.all(SYSTEM),
  ]);
  for (const problem of reading.problems) reader.gaps.add(problem);
  const cutOff = systems.filter(({ accessible }) => !accessible);
  for (const { id } of cutOff) reader.gaps.add(`HID cannot reach ${id}, so its alerts are not known.`);
  return { firing: await withPoolNames(reader, reading.firing), complete: cutOff.length > 0 ? [] : reading.complete };
}

export const alertList = read({
  name: 'alert list',
  summary: 'List the alerts that are firing',
  menu: 'Alerts',
  live: true,
  fields: { ...FILTER_FIELDS, ...LIST_FIELDS },
  async read(values, context) {
    const { firing } = await firingNow(context, values.system);
    const open = await openIncidents(context.store.db);
    const known = new Map(open.map((incident) => [identityOf(incident.alert), incident]));
    const early = open.map(({ alert }) => alert).filter(({ component }) => component === 'forecast');
    return listing<Alert>(values, {
      noun: 'alert',
      where: ['firing', values.system && `on ${values.system.id}`],
      items: [...firing, ...early]
        .filter((alert) => passes(alert, filterOf(values)))
        .sort((a, b) => Number(isCritical(b)) - Number(isCritical(a))),
      columns: {
        Level: levelOf,
        Part: partOf,
        System: (alert) => alert.systemId,
        Description: (alert) => alert.description,
        State: (alert) => [known.get(identityOf(alert)) ?? []].flat().map(stageOf).join(),
        Id: (alert) => known.get(identityOf(alert))?.id,
      },
    });
  },
});

export const alertSummary = read({
  name: 'alert summary',
  summary: 'Count the alerts for each component',
  live: true,
  fields: { system: FILTER_FIELDS.system },
  async read({ system }, context) {
    const { firing, complete } = await firingNow(context, system);
    const rows = COMPONENTS.map((component) => ({
      component,
      alerts: firing.filter((alert) => alert.component === component),
    }));
    const caveat = complete.length < COMPONENTS.length ? ', as far as can be seen' : '';
    const list = system ? `alert list --system ${keyOf(SYSTEM, system)}` : 'alert list';
    return {
      title: `${count(firing.length, 'alert')} firing${system ? ` on ${system.id}` : ''}${caveat}`,
      parts: [
        table(rows, {
          Component: ({ component }) => capitalised(componentName(component)),
          Status({ component, alerts }) {
            if (alerts.length > 0) return alerts.some(isCritical) ? 'Critical' : 'Warning';
            return complete.includes(component) ? 'Normal' : 'Unknown';
          },
          Alerts: numberColumn(({ alerts }) => alerts.length),
        }),
      ],
      next: firing.length > 0 ? [{ label: 'List them', line: list }] : [],
    };
  },
});

export const alertShow = read({
  name: 'alert show',
  summary: 'Show an alert with what it affects now, or the alerts in a digest',
  live: true,
  fields: { alert: target(alertCard), ...LIST_FIELDS },
  async read({ alert: { id, incidents }, ...values }, { store: { db }, clock, reader }) {
    const own = incidents.find((incident) => incident.id === id);
    if (own)
      return {
        ...describeIncident({ ...own, context: await contextFor(own.alert, { db, clock, reader }) }),
        next: stepsFor(id, incidents),
      };
    return listing<Incident>(values, {
      noun: 'alert',
      where: [`in digest ${id}`],
      items: incidents,
      columns: {
        Id: (incident) => incident.id,
        State: (incident) =>
          stageOf(incident) === 'firing' ? levelOf(incident.alert) : capitalised(stageOf(incident)),
        Part: ({ alert }) => partOf(alert),
        System: ({ alert }) => alert.systemId,
        Description: ({ alert }) => alert.description,
      },
    });
  },
});
