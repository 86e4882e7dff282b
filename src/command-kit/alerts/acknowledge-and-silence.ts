import type { AlertUpdate } from '../../alerts/alert.ts';
import { alertIdentity, type Incident } from '../../alerts/alert.ts';
import { announceAlerts } from '../../alerts/announcing.ts';
import { alertedResourceName, describeAlertSubject } from '../../alerts/description.ts';
import type { AuditEvent } from '../../audit/record.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import type { Tx } from '../../store/store.ts';
import { Refusal } from '../../text/refusal.ts';
import { unique } from '../../text/words.ts';
import { runAuditedAction } from '../audited-action.ts';
import type { ActionContext, ReadContext } from '../context.ts';
import { type FieldValues, optional, positional } from '../fields/field.ts';
import { resourceField } from '../fields/references.ts';
import { alertCardField, alertCardName } from './fields.ts';

// What people do about alerts.

/** Does the work, records it, and tells the channels, all in one transaction. */
export async function runAuditedAlertAction(
  context: ActionContext,
  event: Omit<AuditEvent, 'actor' | 'channel'>,
  work: (tx: Tx) => Promise<AlertUpdate[]>,
): Promise<void> {
  await runAuditedAction(context, event, async (tx) => announceAlerts(tx, context.clock.now(), await work(tx)));
}

export const auditSearchTermsOfIncidents = (incidents: Incident[]): string[] =>
  unique(
    incidents.flatMap(({ id, alert }) => [id, alert.systemId, alert.resourceName ?? alertedResourceName(alert)]),
  ).filter(Boolean);

export const SILENCE_TARGET_FIELDS = {
  system: positional(
    optional(
      resourceField(SYSTEM_KIND, { label: 'System', hint: 'Every alert from this system, as for maintenance.' }),
    ),
  ),
  alert: optional({ ...alertCardField, hint: 'Or this alert alone.' }),
};

/** What a silence is to cover, and what to call that. */
export async function resolveSilenceTarget(
  { system, alert: card }: FieldValues<typeof SILENCE_TARGET_FIELDS>,
  { finder }: ReadContext,
) {
  if (system && card) throw new Refusal('Choose a system or an alert, and not both.', 'system');
  if (card) {
    const scopes = card.incidents.map(({ alert }) => ({
      scope: alertIdentity(alert),
      title: describeAlertSubject(alert),
    }));
    return { scopes, title: alertCardName(card), resources: auditSearchTermsOfIncidents(card.incidents) };
  }
  const { id } = system ?? (await finder.only(SYSTEM_KIND));
  const title = `every alert from ${id}`;
  return { scopes: [{ scope: id, title }], title, resources: [id] };
}
