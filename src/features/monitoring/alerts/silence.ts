import { alertIdentity } from '../../../alerts/alert.ts';
import { loadIncidentsOnCard } from '../../../alerts/incidents.ts';
import { addSilence, describeSilence, loadActiveSilences, type Silence } from '../../../alerts/silences.ts';
import { notifyChannelsCoveringSystem } from '../../../alerts/subscriptions.ts';
import { REASON_FIELD } from '../../../command-kit/common-flags.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { type Field, withFlagAliases } from '../../../command-kit/fields/field.ts';
import { timeField } from '../../../command-kit/fields/times.ts';
import { ROLES } from '../../../hid/api/security.ts';
import type { Tx } from '../../../store/store.ts';
import { type DocumentPart, paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText, timeInReadersZone } from '../../../text/rich-text.ts';
import { countWithNoun } from '../../../text/words.ts';
import { describeHowAlertsEnded, runAuditedAlertAction } from './answering.ts';
import { resolveSilenceTarget, SILENCE_TARGET_FIELDS, type SilenceTarget } from './silence-target.ts';

const LENGTHS = {
  '30m': '30 minutes',
  '1h': '1 hour',
  '4h': '4 hours',
  '8h': '8 hours',
  '1d': '1 day',
  '7d': '1 week',
};

const USUAL_LENGTHS = Object.entries(LENGTHS).map(([value, label]) => ({ value, label }));
const end = timeField({ label: 'For', hint: 'How long, as in 2h, or until when, as in tomorrow 06:00.' }, 'ahead');

/** A form offers the usual lengths, which suits a phone. Any time can be typed. */
const silenceEnd: Field<{ until: number; typed: string }> = {
  ...withFlagAliases(end, 'until', 'duration'),
  control: { kind: 'choice', options: USUAL_LENGTHS },
  read: async (words, scope) => ({ until: await end.read(words, scope), typed: words.join(' ').toLowerCase() }),
  chosen: ({ typed }) => [USUAL_LENGTHS.find(({ value }) => value === typed) ?? { value: typed, label: typed }],
};

/** A silence on an alert that has cleared could only mute its next failure. */
async function scopesStillFiring(tx: Tx, { scopes }: SilenceTarget, cardId: string): Promise<SilenceTarget['scopes']> {
  const incidents = await loadIncidentsOnCard(tx, cardId);
  const firing = new Set(
    incidents.filter(({ resolvedAt }) => resolvedAt === undefined).map(({ alert }) => alertIdentity(alert)),
  );
  if (firing.size === 0)
    throw new Refusal(`${describeHowAlertsEnded(incidents)} Nothing was silenced, so a new failure will be announced.`);
  return scopes.filter(({ scope }) => firing.has(scope));
}

function describeOtherSilences([first, ...rest]: Silence[], opening: string): DocumentPart[] {
  const more = rest.length > 0 ? `, and ${countWithNoun(rest.length, 'other')}` : '';
  return first
    ? [paragraph(richText`${opening} the silence on ${first.title}, ${describeSilence(first)}${more}.`)]
    : [];
}

const WHEN_IT_ENDS = paragraph('Whatever is still firing then will be announced.');

export const alertSilence = defineActionCommand({
  name: 'alert silence',
  summary: 'Keep an alert, or a whole system, quiet for a time',
  example: '410395 --for 4h --reason "firmware upgrade"',
  roles: ROLES,
  answersAlert: true,
  fields: { ...SILENCE_TARGET_FIELDS, for: silenceEnd, reason: REASON_FIELD },
  // With neither, the only system would be silenced though nobody had named it.
  oneOf: ['system', 'alert'],
  async run({ for: { until }, reason, ...values }, context) {
    const target = await resolveSilenceTarget(values, context);
    const { title, resources, system, covers } = target;
    const card = values.alert;
    const terms = { until, reason, set_by: context.permissions.person.name };
    const event = { event: 'silenced', summary: `Silence ${title}`, resources, detail: { until, reason } };
    const parts = await runAuditedAlertAction(context, event, covers, async (tx) => {
      const scopes = card ? await scopesStillFiring(tx, target, card.id) : target.scopes;
      const active = new Map((await loadActiveSilences(tx, context.clock.now())).map((each) => [each.scope, each]));
      const earlier = scopes.flatMap(({ scope }) => active.get(scope) ?? []);
      const longer = earlier.filter((each) => each.until > until);
      if (longer[0] && longer.length === scopes.length) {
        const ending = commandToType(`alert unsilence ${card ? `--alert ${card.id}` : longer[0].scope}`);
        throw new Refusal(
          richText`It is already silenced for longer, ${describeSilence(longer[0])}, and that stands. To shorten it, first end it with ${ending}.`,
        );
      }
      for (const each of scopes)
        if ((active.get(each.scope)?.until ?? 0) <= until) await addSilence(tx, { ...each, ...terms });

      const replaced = describeOtherSilences(
        earlier.filter((each) => each.until <= until),
        'This replaces',
      );
      if (system)
        await notifyChannelsCoveringSystem(tx, system.id, {
          title: richText`🔕 Every alert from ${system.called} is silenced, ${describeSilence(terms)}`,
          parts: [...replaced, WHEN_IT_ENDS],
        });
      const systemIds = new Set(card?.incidents.map(({ alert }) => alert.systemId));
      const wider = [...active.values()].filter((each) => systemIds.has(each.scope) && each.until > until);
      const outlasting = describeOtherSilences([...longer, ...wider], 'It is outlasted by');
      return [...replaced, ...(outlasting.length > 0 ? outlasting : [WHEN_IT_ENDS])];
    });
    return { title: richText`Silenced ${title} until ${timeInReadersZone(until)}`, parts };
  },
});
