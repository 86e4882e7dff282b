import { hasWaitElapsed, isInFutureBeyondSkew, MINUTE } from '../runtime/clock.ts';
import type { Tx } from '../store/store.ts';
import type { AlertUpdate } from './alert.ts';
import { type Incident, isCriticalAlert } from './alert.ts';
import { loadIncidentsResolvedSince } from './incidents.ts';

/** An alert that comes back this soon is flapping, and reopens its card. */
const FLAPS_WITHIN = 30 * MINUTE;
/** Past this, a flapping alert still moves its card, and no longer fills its thread. */
const MOST_FLAPS_TOLD = 3;

/** Notes that the incident has crossed between warning and critical. */
export function applySeverityChange(incident: Incident, now: number): AlertUpdate {
  const { eased } = incident;
  if (!isCriticalAlert(incident.alert)) {
    incident.eased = { at: now, relapses: eased?.relapses ?? 0 };
    return { event: 'eased', incident };
  }
  incident.eased =
    eased && !hasWaitElapsed(FLAPS_WITHIN, eased.at, now) ? { ...eased, relapses: eased.relapses + 1 } : undefined;
  // Whoever acknowledged a warning has not yet seen it critical, unless it is hovering at the threshold.
  if ((incident.eased?.relapses ?? 0) <= 1) incident.acknowledged = undefined;
  return { event: 'worsened', incident };
}

/** The incidents that a returning alert reopens. One that had stopped being watched fires anew, unacknowledged. */
export async function loadReopenableIncidents(tx: Tx, now: number): Promise<Incident[]> {
  const ended = await loadIncidentsResolvedSince(tx, now - FLAPS_WITHIN);
  return ended.filter(({ removed, resolvedAt = now }) => !removed && !isInFutureBeyondSkew(resolvedAt, now));
}

/** How many times the alert has swung this way and back. */
export function countFlaps({ event, incident }: AlertUpdate): number {
  if (event === 'resolved' || event === 'reopened') return incident.reopened;
  return event === 'worsened' || event === 'eased' ? (incident.eased?.relapses ?? 0) : 0;
}

export const isWithinFlapLimit = (news: AlertUpdate): boolean => countFlaps(news) <= MOST_FLAPS_TOLD;
