import { storeCurrentFigures } from '../../../alerts/current-figures.ts';
import {
  createSilenceLookup,
  describeSilence,
  loadActiveSilences,
  removeSilence,
  type Silence,
} from '../../../alerts/silences.ts';
import { notifyChannelsCoveringSystem } from '../../../alerts/subscriptions.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { ROLES } from '../../../hid/api/security.ts';
import { paragraph } from '../../../text/document.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, richText } from '../../../text/rich-text.ts';
import { readFiguresToAnnounce, runAuditedAlertAction } from './answering.ts';
import { resolveSilenceTarget, SILENCED_TARGET_FIELDS } from './silence-target.ts';

const stillSilenced = ({ scope }: Silence) =>
  richText`Its whole system is silenced. End that with ${commandToType(`alert unsilence ${scope}`)}.`;

export const alertUnsilence = defineActionCommand({
  name: 'alert unsilence',
  summary: 'End a silence early',
  example: '410395',
  roles: ROLES,
  answersAlert: true,
  fields: SILENCED_TARGET_FIELDS,
  async run(values, context) {
    const { scopes, title, resources, system, covers } = await resolveSilenceTarget(values, context);
    const figures = await readFiguresToAnnounce(context, (incident) => covers(incident) && Boolean(incident.silence));
    const event = { event: 'unsilenced', summary: `Unsilence ${title}`, resources };
    const parts = await runAuditedAlertAction(context, event, covers, async (tx) => {
      const silences = await loadActiveSilences(tx, context.clock.now());
      const ending = new Set(scopes.map(({ scope }) => scope));
      const own = silences.filter(({ scope }) => ending.has(scope));
      const left = silences.filter(({ scope }) => !ending.has(scope));
      const silenceOn = createSilenceLookup(left);
      const [wider] = values.alert?.incidents.flatMap(({ alert }) => silenceOn(alert) ?? []) ?? [];
      if (!own[0]) throw new Refusal(wider ? stillSilenced(wider) : `There is no silence on ${title}.`);

      for (const { scope } of own) await removeSilence(tx, scope);
      await storeCurrentFigures(tx, figures);
      const was = paragraph(richText`It was silenced ${describeSilence(own[0])}.`);
      if (system)
        await notifyChannelsCoveringSystem(tx, system.id, {
          title: `🔔 ${context.permissions.person.name} has ended the silence on ${system.called}`,
          parts: [was],
        });
      return wider ? [was, paragraph(stillSilenced(wider))] : [was];
    });
    return { title: `Ended the silence on ${title}`, parts };
  },
});
