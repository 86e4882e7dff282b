import { type Incident, levelOf, partOf, subjectOf } from '../../alerts/alert.ts';
import { incidentsOn, openIncidents } from '../../alerts/incidents.ts';
import type { Terms } from '../../alerts/subscriptions.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say } from '../../basics/text.ts';
import { capitalised, containing, count, quoted, sameWord } from '../../basics/words.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import type { Context } from '../context.ts';
import { type Field, optional, type Values } from '../fields/field.ts';
import { oneOf } from '../fields/plain.ts';
import { reference } from '../fields/references.ts';

export const FILTER_FIELDS = {
  level: optional(oneOf({ label: 'Level', hint: 'Only alerts of this level or worse.' }, ['warning', 'critical'])),
  kind: optional(oneOf({ label: 'Kind', hint: 'Only alerts of this kind.' }, ['capacity', 'hardware'])),
  system: optional(reference(SYSTEM, { label: 'System', hint: 'Only alerts from this system.' })),
};

export const filterOf = ({ level, kind, system }: Values<typeof FILTER_FIELDS>): Terms => ({
  level,
  kind,
  systemId: system?.id,
});

/** One alert, or all those of a digest. */
export interface Card {
  id: string;
  incidents: Incident[];
}

export function nameOfCard({ incidents }: Card): string {
  const [only, another] = incidents;
  return only && !another ? subjectOf(only.alert) : count(incidents.length, 'alert');
}

export const alertCard: Field<Card> = {
  label: 'Alert',
  hint: 'The id at the foot of its card, or what it is about, as in gold-1.',
  metavar: 'alert',
  takes: 'word',
  required: true,
  control: {
    kind: 'lookup',
    search: async (query, { store }) =>
      (await openIncidents(store.db))
        .map(({ id, alert }) => ({ value: id, label: subjectOf(alert), detail: levelOf(alert) }))
        .filter(({ value, label }) => containing(query)(`${value} ${label}`)),
  },
  async read([typed = ''], { store }) {
    const id = typed.toLowerCase();
    const incidents = await incidentsOn(store.db, id);
    if (incidents.length > 0) return { id, incidents };
    const [match, another] = (await openIncidents(store.db)).filter(({ alert }) =>
      [alert.component, alert.resourceName || alert.resource, partOf(alert)].some(
        (name) => name && sameWord(name, typed),
      ),
    );
    if (match && !another) return { id: match.id, incidents: [match] };
    const problem = match
      ? `Several alerts are about ${quoted(typed)}, so give its id`
      : `There is no alert ${quoted(typed)}`;
    throw new Refusal(say`${problem}. See ${code('/hid alert list')}.`);
  },
  chosen: (card) => [{ value: card.id, label: nameOfCard(card) }],
};

/** Throws unless the bot can post in this channel, and only colleagues will read it. */
export async function requireOwnChannel({ workspace, channel }: Context, what: string): Promise<{ direct: boolean }> {
  const place = await workspace.place(channel);
  if (place.sharedOutside)
    throw new Refusal(`This channel is shared with another organisation, so it cannot have ${what}.`);
  if (place.closed)
    throw new Refusal(
      say`${capitalised(what)} cannot be posted here: ${place.closed}. Try ${code('/invite @hidbot')}.`,
    );
  return place;
}
