import { componentName, isCritical, levelOf, partOf } from '../../alerts/alert.ts';
import { openIncidents } from '../../alerts/incidents.ts';
import { readAlerts, withPoolNames } from '../../alerts/reading.ts';
import { type Filter, passes, subscribe, unsubscribe } from '../../alerts/subscriptions.ts';
import { paragraph, table } from '../../basics/document.ts';
import { Refusal } from '../../basics/refusal.ts';
import { channel, code, say } from '../../basics/text.ts';
import { capitalised, count } from '../../basics/words.ts';
import { COMPONENTS } from '../../hid/api/monitoring.ts';
import { ROLES } from '../../hid/api/security.ts';
import type { System } from '../../hid/api/systems.ts';
import { keyOf, SYSTEM } from '../../inventory/kinds.ts';
import { audited } from '../audited.ts';
import { action, read } from '../command.ts';
import type { Scope } from '../context.ts';
import { optional, type Values } from '../fields/field.ts';
import { oneOf } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';
import { LIST_FIELDS, listing, numberColumn } from '../listing.ts';

const FILTER_FIELDS = {
  level: optional(oneOf({ label: 'Level', hint: 'Only alerts of this level or worse.' }, ['warning', 'critical'])),
  kind: optional(oneOf({ label: 'Kind', hint: 'Only alerts of this kind.' }, ['capacity', 'hardware'])),
  system: optional(reference(SYSTEM, { label: 'System', hint: 'Only alerts from this system.' })),
};

const filterOf = ({ level, kind, system }: Values<typeof FILTER_FIELDS>): Filter => ({
  level,
  kind,
  systemId: system?.id,
});

function describeFilter({ level, kind, systemId }: Filter): string {
  return ['all', level === 'critical' && level, kind, 'alerts', systemId && `from ${systemId}`]
    .filter(Boolean)
    .join(' ');
}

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
    return listing(values, {
      noun: 'alert',
      where: ['firing', values.system && `on ${values.system.id}`],
      items: firing
        .filter((alert) => passes(alert, filterOf(values)))
        .sort((a, b) => Number(isCritical(b)) - Number(isCritical(a))),
      columns: {
        Level: levelOf,
        Part: partOf,
        System: (alert) => alert.systemId,
        Description: (alert) => alert.description,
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

export const alertSubscribe = action({
  name: 'alert subscribe',
  summary: 'Post alerts in this channel',
  example: '--level critical',
  roles: ROLES,
  fields: FILTER_FIELDS,
  async run(values, context) {
    const place = await context.workspace.place(context.channel);
    if (place.sharedOutside)
      throw new Refusal('This channel is shared with another organisation, so it cannot have alerts.');
    if (place.closed)
      throw new Refusal(say`Alerts cannot be posted here: ${place.closed}. Try ${code('/invite @hidbot')}.`);

    const filter = filterOf(values);
    const event = { event: 'subscribed', summary: `Subscribe to ${describeFilter(filter)}`, detail: filter };
    await audited(context, event, (tx) => subscribe(tx, context.channel, filter));
    const firing = (await openIncidents(context.store.db)).filter(({ alert }) => passes(alert, filter));
    return {
      title: say`Subscribed ${place.direct ? 'this DM' : channel(context.channel)} to ${describeFilter(filter)}`,
      parts: [
        paragraph(
          firing.length > 0 ? `${count(firing.length, 'alert')} firing now will be shown here.` : 'None is firing now.',
        ),
      ],
    };
  },
});

export const alertUnsubscribe = action({
  name: 'alert unsubscribe',
  summary: 'Stop posting alerts in this channel',
  roles: ROLES,
  fields: {},
  async run(_values, context) {
    await audited(context, { event: 'unsubscribed', summary: 'Unsubscribe from alerts' }, async (tx) => {
      if (!(await unsubscribe(tx, context.channel))) throw new Refusal('This channel is not subscribed to alerts.');
    });
    return {
      title: 'Unsubscribed this channel from alerts',
      parts: [paragraph('The cards that are here will still show when their alerts clear.')],
    };
  },
});
