import { type AlertUpdate, type Incident, isNoLongerWatched } from '../../../alerts/alert.ts';
import { announceAlerts } from '../../../alerts/announcing.ts';
import { type CurrentFigures, readCurrentFigures } from '../../../alerts/current-figures.ts';
import { alertedResourceName } from '../../../alerts/description.ts';
import { loadOpenIncidents } from '../../../alerts/incidents.ts';
import type { AuditEvent } from '../../../audit/record.ts';
import { runAuditedAction } from '../../../command-kit/audited-action.ts';
import type { ActionContext } from '../../../command-kit/context.ts';
import type { Tx } from '../../../store/store.ts';
import { unique } from '../../../text/words.ts';

// What people do about alerts.

type IncidentTest = (incident: Incident) => boolean;

/**
 * Does the work, records it, and tells the channels about the alerts that it concerns, all in one transaction.
 * The work adds to `updates` whatever the stored silences and subscriptions do not show.
 */
export function runAuditedAlertAction<Result>(
  context: ActionContext,
  event: Omit<AuditEvent, 'actor' | 'channel'>,
  concerns: IncidentTest,
  work: (tx: Tx, updates: AlertUpdate[]) => Promise<Result>,
): Promise<Result> {
  return runAuditedAction(context, event, async (tx) => {
    const updates: AlertUpdate[] = [];
    const result = await work(tx, updates);
    await announceAlerts(tx, context.clock.now(), updates, concerns);
    return result;
  });
}

/** For an action that has open alerts announced. */
export async function readFiguresToAnnounce(
  { store: { db }, clock, inventory }: ActionContext,
  announces: IncidentTest,
): Promise<CurrentFigures> {
  const incidents = (await loadOpenIncidents(db)).filter(announces);
  return readCurrentFigures(incidents, { db, clock, reader: inventory.reader('monitoring') });
}

export const describeHowAlertsEnded = (incidents: Incident[]): string =>
  incidents.some(isNoLongerWatched) ? 'It is no longer watched.' : 'It is already resolved.';

export const auditSearchTermsOfIncidents = (incidents: Incident[]): string[] =>
  unique(
    incidents.flatMap(({ id, alert }) => [id, alert.systemId, alert.resourceName ?? alertedResourceName(alert)]),
  ).filter(Boolean);
