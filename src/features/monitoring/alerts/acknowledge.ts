import { loadIncidentsOnCard, saveIncidents } from '../../../alerts/incidents.ts';
import { defineActionCommand } from '../../../command-kit/declaration.ts';
import { positional } from '../../../command-kit/fields/field.ts';
import { offeringFirst } from '../../../command-kit/fields/suggestions.ts';
import { ROLES } from '../../../hid/api/security.ts';
import { Refusal } from '../../../text/refusal.ts';
import { auditSearchTermsOfIncidents, describeHowAlertsEnded, runAuditedAlertAction } from './answering.ts';
import { alertCardField, alertCardName, searchOpenAlerts } from './fields.ts';

export const alertAcknowledge = defineActionCommand({
  name: 'alert acknowledge',
  summary: 'Say that you are dealing with an alert, which stops its escalation',
  roles: ROLES,
  answersAlert: true,
  fields: {
    alert: positional(
      offeringFirst(
        alertCardField,
        searchOpenAlerts(({ acknowledged }) => !acknowledged),
      ),
    ),
  },
  async run({ alert: card }, context) {
    const summary = `Acknowledge ${alertCardName(card)}`;
    const ids = new Set(card.incidents.map(({ id }) => id));
    await runAuditedAlertAction(
      context,
      { event: 'acknowledged', summary, resources: auditSearchTermsOfIncidents(card.incidents) },
      ({ id }) => ids.has(id),
      async (tx, updates) => {
        const incidents = await loadIncidentsOnCard(tx, card.id);
        const unanswered = incidents.filter(
          ({ resolvedAt, acknowledged }) => resolvedAt === undefined && !acknowledged,
        );
        if (unanswered.length === 0) {
          const by = incidents.find(({ resolvedAt }) => resolvedAt === undefined)?.acknowledged?.by;
          throw new Refusal(by ? `${by} has already acknowledged it.` : describeHowAlertsEnded(incidents));
        }
        const acknowledged = { by: context.permissions.person.name, at: context.clock.now() };
        for (const incident of unanswered) incident.acknowledged = acknowledged;
        await saveIncidents(tx, unanswered);
        for (const incident of unanswered) updates.push({ event: 'acknowledged', incident });
      },
    );
    return { title: `Acknowledged: ${alertCardName(card)}`, parts: [] };
  },
});
