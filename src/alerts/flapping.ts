import { hasWaitElapsed, isInFutureBeyondSkew, MINUTE } from '../runtime/clock.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import {
  type Alert,
  type AlertEvent,
  type AlertUpdate,
  alertIdentity,
  type Incident,
  isCriticalAlert,
  isPoolAlert,
} from './alert.ts';
import { loadIncidentsResolvedSince, loadOpenIncidents } from './incidents.ts';

/** An alert that comes back this soon is flapping, and reopens its card. */
const FLAPS_WITHIN = 30 * MINUTE;
/** Past this, a flapping alert still moves its card, and no longer fills its thread. */
const MOST_FLAPS_TOLD = 3;

const isRecent = (at: number, now: number): boolean => !hasWaitElapsed(FLAPS_WITHIN, at, now);

/** An acknowledgement was for the trouble that the card then showed. */
function asNewTrouble(event: AlertEvent, incident: Incident): AlertUpdate {
  const undidAcknowledgement = incident.acknowledged !== undefined;
  incident.acknowledged = undefined;
  return { event, incident, undidAcknowledgement };
}

/** Notes that the incident has come back after clearing. */
export function applyReopening(incident: Incident): AlertUpdate {
  incident.reopened++;
  return asNewTrouble('reopened', incident);
}

/** Notes that the incident has crossed between warning and critical. */
export function applySeverityChange(incident: Incident, before: Alert, now: number): AlertUpdate {
  const { eased, alert } = incident;
  if (!isCriticalAlert(alert)) {
    incident.eased = { at: now, from: before.description, relapses: eased?.relapses ?? 0 };
    return { event: 'eased', incident };
  }
  const isRelapse = eased && isRecent(eased.at, now) && (isPoolAlert(alert) || eased.from === alert.description);
  incident.eased = isRelapse ? { ...eased, relapses: eased.relapses + 1 } : undefined;
  // Whoever acknowledged a warning has not yet seen it critical, unless it is hovering at the threshold.
  return (incident.eased?.relapses ?? 0) > 1 ? { event: 'worsened', incident } : asNewTrouble('worsened', incident);
}

/**
 * HID has one alert for all of a system's fans, and only its description shows that a second has failed.
 * When the second is mended first, the alert goes back to the older fault, which is no news.
 */
export const namesAnotherFault = (before: Alert, after: Alert): boolean =>
  !isPoolAlert(after) &&
  after.description !== before.description &&
  (after.raisedAt ?? Infinity) >= (before.raisedAt ?? 0);

export function applyAnotherFault(incident: Incident, before: Alert, now: number): AlertUpdate {
  const last = incident.anotherFault;
  const inARow = last && isRecent(last.at, now) ? last.inARow + 1 : 1;
  incident.anotherFault = { at: now, after: before.description, inARow };
  return asNewTrouble('another fault', incident);
}

/** The incidents that a returning alert reopens. One that had stopped being watched gets a new card. */
async function loadReopenableIncidents(db: ReadOnlyDb, now: number): Promise<Incident[]> {
  const ended = await loadIncidentsResolvedSince(db, now - FLAPS_WITHIN);
  return ended.filter(({ removed, resolvedAt = now }) => !removed && !isInFutureBeyondSkew(resolvedAt, now));
}

/** By identity, each alert that is open or that would reopen its card if it came back. */
export async function loadLatestIncidents(db: ReadOnlyDb, now: number): Promise<Map<string, Incident>> {
  const incidents = [...(await loadReopenableIncidents(db, now)), ...(await loadOpenIncidents(db))];
  return new Map(incidents.map((incident) => [alertIdentity(incident.alert), incident]));
}

/** How many times the alert has swung this way and back. Whoever acknowledged it must hear that this no longer holds. */
export function countFlaps({ event, incident, undidAcknowledgement }: AlertUpdate): number {
  if (undidAcknowledgement) return 0;
  if (event === 'another fault') return incident.anotherFault?.inARow ?? 0;
  if (event === 'resolved' || event === 'reopened') return incident.reopened;
  return event === 'worsened' || event === 'eased' ? (incident.eased?.relapses ?? 0) : 0;
}

export const isWithinFlapLimit = (news: AlertUpdate): boolean => countFlaps(news) <= MOST_FLAPS_TOLD;

/** Trouble that is announced as a new alert would be, and so may escalate though the old trouble already has. */
export const isNewTrouble = (news: AlertUpdate): boolean =>
  (news.event === 'reopened' || news.event === 'another fault') && countFlaps(news) <= 1;
