import { hasWaitElapsed, isInFutureBeyondSkew, MINUTE } from '../runtime/clock.ts';
import type { Tx } from '../store/store.ts';
import { type Incident, isCriticalAlert } from './alert.ts';
import { loadIncidentsResolvedSince } from './incidents.ts';
import type { AlertUpdate } from './thread-updates.ts';

/** An alert that comes back this soon is flapping, and reopens its card. */
const FLAPS_WITHIN = 30 * MINUTE;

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
