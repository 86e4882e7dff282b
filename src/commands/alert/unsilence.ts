import { loadActiveSilences, removeSilence, type Silence, silenceCoveringAlert } from '../../alerts/silences.ts';
import {
  resolveSilenceTarget,
  runAuditedAlertAction,
  SILENCE_TARGET_FIELDS,
} from '../../command-kit/alerts/acknowledge-and-silence.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { ROLES } from '../../hid/api/security.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { inlineCode, richText } from '../../text/rich-text.ts';

const stillSilenced = ({ scope }: Silence) =>
  richText`Its whole system is silenced. End that with ${inlineCode(`/hid alert unsilence ${scope}`)}.`;

export const alertUnsilence = defineActionCommand({
  name: 'alert unsilence',
  summary: 'End a silence early',
  example: '410395',
  roles: ROLES,
  answersAlert: true,
  fields: SILENCE_TARGET_FIELDS,
  async run(values, context) {
    const { scopes, title, resources } = await resolveSilenceTarget(values, context);
    await runAuditedAlertAction(
      context,
      { event: 'unsilenced', summary: `Unsilence ${title}`, resources },
      async (tx) => {
        const silences = await loadActiveSilences(tx, context.clock.now());
        const own = silences.filter((silence) => scopes.some(({ scope }) => scope === silence.scope));
        const [wider] =
          values.alert?.incidents.flatMap(({ alert }) => silenceCoveringAlert(alert, silences) ?? []) ?? [];
        if (own.length === 0) {
          throw new Refusal(wider ? stillSilenced(wider) : `There is no silence on ${title}.`);
        }
        for (const { scope } of own) await removeSilence(tx, scope);
        return [];
      },
    );
    const left = await loadActiveSilences(context.store.db, context.clock.now());
    const [wider] = values.alert?.incidents.flatMap(({ alert }) => silenceCoveringAlert(alert, left) ?? []) ?? [];
    return { title: `Ended the silence on ${title}`, parts: wider ? [paragraph(stillSilenced(wider))] : [] };
  },
});
