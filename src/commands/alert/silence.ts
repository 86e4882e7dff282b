import { addSilence } from '../../alerts/silences.ts';
import {
  resolveSilenceTarget,
  runAuditedAlertAction,
  SILENCE_TARGET_FIELDS,
} from '../../command-kit/alerts/acknowledge-and-silence.ts';
import { REASON_FIELD } from '../../command-kit/common-flags.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { type Field, withFlagAliases } from '../../command-kit/fields/field.ts';
import { timeField } from '../../command-kit/fields/times.ts';
import { ROLES } from '../../hid/api/security.ts';
import { paragraph } from '../../text/document.ts';
import { richText, timeInReadersZone } from '../../text/rich-text.ts';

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
    const { scopes, title, resources } = await resolveSilenceTarget(values, context);
    await runAuditedAlertAction(
      context,
      { event: 'silenced', summary: `Silence ${title}`, resources, detail: { until, reason } },
      async (tx) => {
        for (const scope of scopes)
          await addSilence(tx, { ...scope, until, reason, set_by: context.permissions.person.name });
        return [];
      },
    );
    return {
      title: richText`Silenced ${title} until ${timeInReadersZone(until)}`,
      parts: [paragraph('Whatever is still firing then will be announced.')],
    };
  },
});
