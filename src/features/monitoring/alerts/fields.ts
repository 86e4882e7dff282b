import type { Incident } from '../../../alerts/alert.ts';
import { alertedResourceName, alertLevelName, describeAlertSubject } from '../../../alerts/description.ts';
import { loadIncidentsOnCard, loadOpenIncidents } from '../../../alerts/incidents.ts';
import type { SubscriptionSettings } from '../../../alerts/subscriptions.ts';
import { enumField } from '../../../command-kit/fields/basic.ts';
import {
  type Field,
  type FieldValues,
  type OptionSearch,
  optional,
  withFlagAliases,
} from '../../../command-kit/fields/field.ts';
import { systemField } from '../../../command-kit/fields/references.ts';
import { NoSuchName } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { countWithNoun, createNameContainsTest, isSameName, quoteAndTruncate } from '../../../text/words.ts';

export const ALERT_FILTER_FIELDS = {
  level: withFlagAliases(
    optional(enumField({ label: 'Level', hint: 'Only alerts of this level or worse.' }, ['warning', 'critical'])),
    'severity',
  ),
  kind: optional(enumField({ label: 'Kind', hint: 'Only alerts of this kind.' }, ['capacity', 'hardware'])),
  system: {
    ...systemField,
    hint: 'Only alerts from this system.',
    placement: undefined,
    prepositions: ['on', 'for', 'from'],
  },
};

export const alertFilterFrom = ({
  level,
  kind,
  system,
}: FieldValues<typeof ALERT_FILTER_FIELDS>): SubscriptionSettings => ({
  level,
  kind,
  systemId: system?.id,
});

/** One alert, or all those of a digest. */
export interface AlertCardReference {
  id: string;
  incidents: Incident[];
}

export function alertCardName({ incidents }: AlertCardReference): string {
  const [only, another] = incidents;
  return only && !another ? describeAlertSubject(only.alert) : countWithNoun(incidents.length, 'alert');
}

export const searchOpenAlerts =
  (isWanted: (incident: Incident) => boolean): OptionSearch =>
  async (query, { store }) =>
    (await loadOpenIncidents(store.db))
      .filter(isWanted)
      .map(({ id, alert }) => ({ value: id, label: describeAlertSubject(alert), detail: alertLevelName(alert) }))
      .filter(({ value, label }) => createNameContainsTest(query)(`${value} ${label}`));

export const alertCardField: Field<AlertCardReference> = {
  label: 'Alert',
  hint: 'The id at the foot of its card, or what it is about, as in gold-1.',
  metavar: 'alert',
  takes: 'word',
  required: true,
  control: { kind: 'lookup', search: searchOpenAlerts(() => true) },
  async read([typed = ''], { store }) {
    const id = typed.toLowerCase();
    const incidents = await loadIncidentsOnCard(store.db, id);
    if (incidents.length > 0) return { id, incidents };
    const [match, another] = (await loadOpenIncidents(store.db)).filter(({ alert }) =>
      [alert.component, alert.resourceName || alert.resource, alertedResourceName(alert)].some(
        (name) => name && isSameName(name, typed),
      ),
    );
    if (match && !another) return { id: match.id, incidents: [match] };
    const problem = match
      ? `Several alerts are about ${quoteAndTruncate(typed)}, so give its id`
      : `There is no alert ${quoteAndTruncate(typed)}`;
    throw new NoSuchName(typed, richText`${problem}. See ${commandToType('alert list')}.`);
  },
  chosen: (card) => [{ value: card.id, label: alertCardName(card) }],
};
