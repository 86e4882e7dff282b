import { loadIncidentsOnCard, saveIncidents } from '../../alerts/incidents.ts';
import {
  auditSearchTermsOfIncidents,
  runAuditedAlertAction,
} from '../../command-kit/alerts/acknowledge-and-silence.ts';
import { alertCardField, alertCardName } from '../../command-kit/alerts/fields.ts';
import { defineActionCommand } from '../../command-kit/declaration.ts';
import { positional } from '../../command-kit/fields/field.ts';
import { ROLES } from '../../hid/api/security.ts';
import { Refusal } from '../../text/refusal.ts';

export const alertAcknowledge = defineActionCommand({
  name: 'alert acknowledge',
  summary: 'Say that you are dealing with an alert, which stops its escalation',
  roles: ROLES,
  answersAlert: true,
  fields: { alert: positional(alertCardField) },
  async run({ alert: card }, context) {
    const summary = `Acknowledge ${alertCardName(card)}`;
    await runAuditedAlertAction(
      context,
      { event: 'acknowledged', summary, resources: auditSearchTermsOfIncidents(card.incidents) },
      async (tx) => {
        const incidents = await loadIncidentsOnCard(tx, card.id);
        const unanswered = incidents.filter(
          ({ resolvedAt, acknowledged }) => resolvedAt === undefined && !acknowledged,
        );
        if (unanswered.length === 0) {
          const by = incidents.find(({ resolvedAt }) => resolvedAt === undefined)?.acknowledged?.by;
          const ended = incidents.some(({ removed }) => removed)
            ? 'It is no longer watched.'
            : 'It is already resolved.';
          throw new Refusal(by ? `${by} has already acknowledged it.` : ended);
        }
        const acknowledged = { by: context.permissions.person.name, at: context.clock.now() };
        for (const incident of unanswered) incident.acknowledged = acknowledged;
        await saveIncidents(tx, unanswered);
        return unanswered.map((incident) => ({ event: 'acknowledged', incident }));
      },
    );
    return { title: `Acknowledged: ${alertCardName(card)}`, parts: [] };
  },
});
