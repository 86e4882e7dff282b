import { type Incident, identityOf, partOf, subjectOf } from '../../alerts/alert.ts';
import { announce } from '../../alerts/announcing.ts';
import { incidentsOn, saveIncident } from '../../alerts/incidents.ts';
import type { News } from '../../alerts/news.ts';
import { activeSilences, addSilence, removeSilence, type Silence, silenceOver } from '../../alerts/silences.ts';
import { paragraph } from '../../basics/document.ts';
import { formatDuration } from '../../basics/durations.ts';
import { Refusal } from '../../basics/refusal.ts';
import { code, say, time } from '../../basics/text.ts';
import { unique } from '../../basics/words.ts';
import type { AuditEvent } from '../../changes/audit.ts';
import { ROLES } from '../../hid/api/security.ts';
import { SYSTEM } from '../../inventory/kinds.ts';
import type { Tx } from '../../store/store.ts';
import { audited } from '../audited.ts';
import { action, REASON, read } from '../command.ts';
import type { Context } from '../context.ts';
import { alsoCalled, type Field, optional, target, type Values } from '../fields/field.ts';
import { moment } from '../fields/moment.ts';
import { reference } from '../fields/references.ts';
import { LIST_FIELDS, listing } from '../listing.ts';
import { alertCard, nameOfCard } from './alert-fields.ts';

// What people do about alerts.

/** Does the work, records it, and tells the channels, all in one transaction. */
async function respond(
  context: Context,
  event: Omit<AuditEvent, 'actor' | 'channel'>,
  work: (tx: Tx) => Promise<News[]>,
): Promise<void> {
  await audited(context, event, async (tx) => announce(tx, context.clock.now(), await work(tx)));
}

const namesIn = (incidents: Incident[]): string[] =>
  unique(incidents.flatMap(({ id, alert }) => [id, alert.systemId, alert.resourceName ?? partOf(alert)])).filter(
    Boolean,
  );

export const alertAcknowledge = action({
  name: 'alert acknowledge',
  summary: 'Say that you are dealing with an alert, which stops its escalation',
  roles: ROLES,
  fields: { alert: target(alertCard) },
  async run({ alert: card }, context) {
    const summary = `Acknowledge ${nameOfCard(card)}`;
    await respond(context, { event: 'acknowledged', summary, resources: namesIn(card.incidents) }, async (tx) => {
      const incidents = await incidentsOn(tx, card.id);
      const unanswered = incidents.filter(({ resolvedAt, acknowledged }) => resolvedAt === undefined && !acknowledged);
      if (unanswered.length === 0) {
        const by = incidents.find(({ resolvedAt }) => resolvedAt === undefined)?.acknowledged?.by;
        const ended = incidents.some(({ removed }) => removed) ? 'It is no longer watched.' : 'It is already resolved.';
        throw new Refusal(by ? `${by} has already acknowledged it.` : ended);
      }
      for (const incident of unanswered) {
        incident.acknowledged = { by: context.standing.person.name, at: context.clock.now() };
        await saveIncident(tx, incident);
      }
      return unanswered.map((incident) => ({ event: 'acknowledged', incident }));
    });
    return { title: `Acknowledged: ${nameOfCard(card)}`, parts: [] };
  },
});

const SCOPE_FIELDS = {
  system: target(
    optional(reference(SYSTEM, { label: 'System', hint: 'Every alert from this system, as for maintenance.' })),
  ),
  alert: optional({ ...alertCard, hint: 'Or this alert alone.' }),
};

/** What a silence is to cover, and what to call that. */
async function scopeOf({ system, alert: card }: Values<typeof SCOPE_FIELDS>, { finder }: Context) {
  if (system && card) throw new Refusal('Choose a system or an alert, and not both.', 'system');
  if (card) {
    const scopes = card.incidents.map(({ alert }) => ({ scope: identityOf(alert), title: subjectOf(alert) }));
    return { scopes, title: nameOfCard(card), resources: namesIn(card.incidents) };
  }
  const { id } = system ?? (await finder.only(SYSTEM));
  const title = `every alert from ${id}`;
  return { scopes: [{ scope: id, title }], title, resources: [id] };
}

const LENGTHS = {
  '30m': '30 minutes',
  '1h': '1 hour',
  '4h': '4 hours',
  '8h': '8 hours',
  '1d': '1 day',
  '7d': '1 week',
};

const USUAL_LENGTHS = Object.entries(LENGTHS).map(([value, label]) => ({ value, label }));
const end = moment({ label: 'For', hint: 'How long, as in 2h, or until when, as in tomorrow 06:00.' }, 'ahead');

/** A form offers the usual lengths, which suits a phone. Any time can be typed. */
const silenceEnd: Field<{ until: number; typed: string }> = {
  ...alsoCalled(end, 'until', 'duration'),
  control: { kind: 'choice', options: USUAL_LENGTHS },
  read: async (words, scope) => ({ until: await end.read(words, scope), typed: words.join(' ').toLowerCase() }),
  chosen: ({ typed }) => USUAL_LENGTHS.filter(({ value }) => value === typed),
};

export const alertSilence = action({
  name: 'alert silence',
  summary: 'Keep an alert, or a whole system, quiet for a time',
  example: '410395 --for 4h --reason "firmware upgrade"',
  roles: ROLES,
  fields: { ...SCOPE_FIELDS, for: silenceEnd, reason: REASON },
  async run({ for: { until }, reason, ...values }, context) {
    const { scopes, title, resources } = await scopeOf(values, context);
    await respond(
      context,
      { event: 'silenced', summary: `Silence ${title}`, resources, detail: { until, reason } },
      async (tx) => {
        for (const scope of scopes)
          await addSilence(tx, { ...scope, until, reason, set_by: context.standing.person.name });
        return [];
      },
    );
    return {
      title: say`Silenced ${title} until ${time(until)}`,
      parts: [paragraph('Whatever is still firing then will be announced.')],
    };
  },
});

const stillSilenced = ({ scope }: Silence) =>
  say`Its whole system is silenced. End that with ${code(`/hid alert unsilence ${scope}`)}.`;

export const alertUnsilence = action({
  name: 'alert unsilence',
  summary: 'End a silence early',
  example: '410395',
  roles: ROLES,
  fields: SCOPE_FIELDS,
  async run(values, context) {
    const { scopes, title, resources } = await scopeOf(values, context);
    await respond(context, { event: 'unsilenced', summary: `Unsilence ${title}`, resources }, async (tx) => {
      const silences = await activeSilences(tx, context.clock.now());
      const own = silences.filter((silence) => scopes.some(({ scope }) => scope === silence.scope));
      const [wider] = values.alert?.incidents.flatMap(({ alert }) => silenceOver(alert, silences) ?? []) ?? [];
      if (own.length === 0) {
        throw new Refusal(wider ? stillSilenced(wider) : `There is no silence on ${title}.`);
      }
      for (const { scope } of own) await removeSilence(tx, scope);
      return [];
    });
    const left = await activeSilences(context.store.db, context.clock.now());
    const [wider] = values.alert?.incidents.flatMap(({ alert }) => silenceOver(alert, left) ?? []) ?? [];
    return { title: `Ended the silence on ${title}`, parts: wider ? [paragraph(stillSilenced(wider))] : [] };
  },
});

export const alertSilences = read({
  name: 'alert silences',
  summary: 'List the silences that are in force',
  fields: LIST_FIELDS,
  read: async (values, { store, clock }) =>
    listing<Silence>(values, {
      noun: 'silence',
      items: await activeSilences(store.db, clock.now()),
      columns: {
        Covers: (silence) => silence.title,
        'Ends in': { value: ({ until }) => until - clock.now(), show: formatDuration },
        By: (silence) => silence.set_by,
        Reason: (silence) => silence.reason,
      },
      empty: say`Before maintenance, keep a system quiet with ${code('/hid alert silence')}.`,
    }),
});
