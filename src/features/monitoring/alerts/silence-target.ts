import { alertIdentity, type Incident } from '../../../alerts/alert.ts';
import { alertSystemName, describeAlertSubject } from '../../../alerts/description.ts';
import { loadOpenIncidents } from '../../../alerts/incidents.ts';
import { loadPollState } from '../../../alerts/monitoring-outages.ts';
import { isSilenceOfSystem, loadActiveSilences } from '../../../alerts/silences.ts';
import type { CommandScope, ReadContext } from '../../../command-kit/context.ts';
import {
  type Field,
  type FieldOption,
  type FieldValues,
  optional,
  positional,
} from '../../../command-kit/fields/field.ts';
import { resourceField } from '../../../command-kit/fields/references.ts';
import { offeringFirst } from '../../../command-kit/fields/suggestions.ts';
import { SYSTEM_KIND } from '../../../inventory/kinds/storage.ts';
import { Refusal } from '../../../text/refusal.ts';
import { createNameContainsTest, isSameName, unique } from '../../../text/words.ts';
import { auditSearchTermsOfIncidents } from './answering.ts';
import { alertCardField, alertCardName, searchOpenAlerts } from './fields.ts';

interface NamedSystem {
  id: string;
  name: string;
}

/** The systems that the last poll listed, and those that have an alert or a silence. HID is asked nothing. */
async function loadSystemsLastSeen({ store: { db }, clock, reader }: CommandScope): Promise<NamedSystem[]> {
  const seen = [
    ...(await loadPollState(db)).systems,
    ...(await loadOpenIncidents(db)).map(({ alert }) => ({ id: alert.systemId, name: alert.systemName })),
    ...(await loadActiveSilences(db, clock.now()))
      .filter(isSilenceOfSystem)
      .map(({ scope }) => ({ id: scope, name: '' })),
  ];
  return unique(seen.flatMap(({ id }) => id || [])).map((id) => ({
    id,
    name: reader.systemNames.known.get(id) || (seen.find((each) => each.id === id && each.name)?.name ?? ''),
  }));
}

const systemInHid = resourceField(SYSTEM_KIND, {
  label: 'System',
  hint: 'Every alert from this system, as for maintenance.',
});

const optionFor = ({ id, name }: NamedSystem): FieldOption => ({
  value: id,
  label: name || id,
  detail: `serial ${id}`,
});

const optionsMatching = (systems: NamedSystem[], query: string): FieldOption[] =>
  systems.map(optionFor).filter(({ value, label }) => [value, label].some(createNameContainsTest(query)));

/** HID is asked only about a system that the bot's own records do not settle. */
const systemLastSeenField: Field<NamedSystem> = {
  ...systemInHid,
  control: {
    kind: 'lookup',
    async search(query, scope) {
      const seen = await loadSystemsLastSeen(scope);
      const systems = seen.length > 0 ? seen : await scope.finder.all(SYSTEM_KIND);
      return optionsMatching(systems, query);
    },
  },
  async read(words, scope) {
    const typed = words.join(' ');
    const [match, another] = (await loadSystemsLastSeen(scope)).filter(
      ({ id, name }) => id === typed || (name && isSameName(name, typed)),
    );
    return match && !another ? match : systemInHid.read(words, scope);
  },
  chosen: (system) => [optionFor(system)],
};

export const SILENCE_TARGET_FIELDS = {
  system: positional(optional(systemLastSeenField)),
  alert: optional({ ...alertCardField, hint: 'Or this alert alone.' }),
};

/** As `SILENCE_TARGET_FIELDS`, offering first what is silenced. */
export const SILENCED_TARGET_FIELDS = {
  system: offeringFirst(SILENCE_TARGET_FIELDS.system, async (query, scope) => {
    const silenced = new Set((await loadActiveSilences(scope.store.db, scope.clock.now())).map((each) => each.scope));
    return optionsMatching(
      (await loadSystemsLastSeen(scope)).filter(({ id }) => silenced.has(id)),
      query,
    );
  }),
  alert: offeringFirst(
    SILENCE_TARGET_FIELDS.alert,
    searchOpenAlerts(({ silence }) => Boolean(silence)),
  ),
};

/** What a silence is to cover, and what to call that. */
export interface SilenceTarget {
  scopes: { scope: string; title: string }[];
  title: string;
  resources: string[];
  /** Set when it is a whole system. */
  system?: { id: string; called: string };
  covers(incident: Incident): boolean;
}

export async function resolveSilenceTarget(
  { system, alert: card }: FieldValues<typeof SILENCE_TARGET_FIELDS>,
  { finder }: ReadContext,
): Promise<SilenceTarget> {
  if (system && card) throw new Refusal('Choose a system or an alert, and not both.', 'system');
  if (card) {
    const titles = new Map(card.incidents.map(({ alert }) => [alertIdentity(alert), describeAlertSubject(alert)]));
    return {
      scopes: [...titles].map(([scope, title]) => ({ scope, title })),
      title: alertCardName(card),
      resources: auditSearchTermsOfIncidents(card.incidents),
      covers: ({ alert }) => titles.has(alertIdentity(alert)),
    };
  }
  const { id, name } = system ?? (await finder.only(SYSTEM_KIND));
  const title = `every alert from ${id}`;
  return {
    scopes: [{ scope: id, title }],
    title,
    resources: [id],
    system: { id, called: alertSystemName({ systemId: id, systemName: name }) },
    covers: ({ alert }) => alert.systemId === id,
  };
}
