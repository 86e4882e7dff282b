import { DAY, hasWaitElapsed, isInFutureBeyondSkew, MINUTE } from '../runtime/clock.ts';
import type { ReadOnlyDb } from '../store/store.ts';
import {
  type Alert,
  type AlertEvent,
  type AlertUpdate,
  type Incident,
  incidentsByIdentity,
  isCriticalAlert,
  isNoLongerWatched,
  isPoolAlert,
} from './alert.ts';
import { loadIncidentsResolvedSince, loadOpenIncidents } from './incidents.ts';

/** An alert that comes back this soon is flapping, and reopens its card. */
const FLAPS_WITHIN = 30 * MINUTE;
/** Past this, a flapping alert still moves its card, and no longer fills its thread. */
const MOST_FLAPS_TOLD = 3;
/** More faults than this in quick succession are one description that keeps changing, as with a reading in it. */
const MOST_FAULTS_IN_A_RUN = 8;
/** A HID that dates an alert anew more often than this is only repeating it. */
const REPEATS_WITHIN = 2 * DAY;

const isRecent = (at: number, now: number): boolean => !hasWaitElapsed(FLAPS_WITHIN, at, now);

/** An acknowledgement was for the trouble that the card then showed. */
function asNewTrouble(event: AlertEvent, incident: Incident): AlertUpdate {
  const undidAcknowledgement = incident.acknowledged !== undefined;
  incident.acknowledged = undefined;
  return { event, incident, undidAcknowledgement };
}

/** How many times in a row the incident had come back, unless it had since stayed long enough not to be flapping. */
const returnsInARow = ({ returned }: Incident, until: number): number =>
  returned && isRecent(returned.at, until) ? returned.inARow : 0;

/** Notes that the incident has come back after clearing. */
export function applyReopening(
  incident: Incident,
  { clearedAt, silencedUntil }: { clearedAt: number; silencedUntil: number | undefined },
  now: number,
): AlertUpdate {
  incident.reopened++;
  incident.returned = { at: now, inARow: returnsInARow(incident, clearedAt) + 1, silencedUntil };
  return asNewTrouble('reopened', incident);
}

/** Whether it came back under the silence that ends at `until`, and has stayed: a new failure, and no flap. */
export const hasReturnedToStay = (incident: Incident, until: number, now: number): boolean =>
  incident.resolvedAt === undefined && incident.returned?.silencedUntil === until && returnsInARow(incident, now) === 0;

export const saysTheSame = (before: Alert, after: Alert): boolean =>
  after.level === before.level && after.description === before.description;

export const isDatedLater = (before: Alert, after: Alert): boolean =>
  !isPoolAlert(after) && (after.raisedAt ?? 0) > (before.raisedAt ?? Infinity);

/**
 * Notes any later time on an alert that says the same, and tells whether the part has been mended and has failed again
 * unseen. HID does not promise to leave an alert's time alone, so a new one must be rare, and hold for a second poll.
 */
export function noteRedating(incident: Incident, earlier: Incident, now: number): boolean {
  const { redated, alert } = incident;
  const isSameSpell = earlier.resolvedAt === undefined && saysTheSame(earlier.alert, alert);
  if (isSameSpell && isDatedLater(earlier.alert, alert)) {
    incident.redated = { at: now, pending: !redated || hasWaitElapsed(REPEATS_WITHIN, redated.at, now) };
    return false;
  }
  if (!redated?.pending) return false;
  incident.redated = { ...redated, pending: false };
  return earlier.resolvedAt === undefined;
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

/** The words with a number in them, such as FAN-2. */
const partsNamedIn = ({ description }: Alert): string => description.match(/[\w-]*\d[\w-]*/g)?.join() ?? '';

/** One part has other words at another level. If no part is named, a turn for the worse may be any part's. */
function describesAnotherPart(before: Alert, after: Alert): boolean {
  if (after.description === before.description) return false;
  if (isCriticalAlert(after) === isCriticalAlert(before)) return true;
  return partsNamedIn(after) ? partsNamedIn(after) !== partsNamedIn(before) : isCriticalAlert(after);
}

/**
 * HID has one alert for all of a system's fans, and only its description shows that a second has failed.
 * When the second is mended first, the alert goes back to the older fault, which is no news.
 */
export const namesAnotherFault = (before: Alert, after: Alert): boolean =>
  !isPoolAlert(after) && describesAnotherPart(before, after) && (after.raisedAt ?? Infinity) >= (before.raisedAt ?? 0);

/** Notes the fault. There is no news in one that only hovers between two levels, each with its own words. */
export function applyAnotherFault(incident: Incident, before: Alert, now: number): AlertUpdate | undefined {
  const { anotherFault: last, alert } = incident;
  const run = last && isRecent(last.at, now) ? last : undefined;
  const seen = run?.seen ?? [before.description];
  const isRepeat = seen.includes(alert.description);
  const isFlap = isRepeat || seen.length >= MOST_FAULTS_IN_A_RUN;
  incident.anotherFault = {
    at: now,
    after: before.description,
    inARow: run && isFlap ? run.inARow + 1 : 1,
    seen: isRepeat ? seen : [...seen, alert.description].slice(-MOST_FAULTS_IN_A_RUN),
  };
  if (isRepeat && isCriticalAlert(alert) !== isCriticalAlert(before)) return undefined;
  return asNewTrouble('another fault', incident);
}

/** The incidents that a returning alert reopens. One that had stopped being watched gets a new card. */
async function loadReopenableIncidents(db: ReadOnlyDb, now: number): Promise<Incident[]> {
  const ended = await loadIncidentsResolvedSince(db, now - FLAPS_WITHIN);
  return ended.filter((each) => !isNoLongerWatched(each) && !isInFutureBeyondSkew(each.resolvedAt ?? now, now));
}

/** By identity, each alert that is open or that would reopen its card if it came back. */
export async function loadLatestIncidents(db: ReadOnlyDb, now: number): Promise<Map<string, Incident>> {
  return incidentsByIdentity([...(await loadReopenableIncidents(db, now)), ...(await loadOpenIncidents(db))]);
}

/** How many times the alert has swung this way and back. Whoever acknowledged it must hear that this no longer holds. */
export function countFlaps({ event, incident, undidAcknowledgement }: AlertUpdate): number {
  if (undidAcknowledgement) return 0;
  if (event === 'another fault') return incident.anotherFault?.inARow ?? 0;
  if (event === 'reopened') return incident.returned?.inARow ?? 0;
  if (event === 'resolved') return returnsInARow(incident, incident.resolvedAt ?? 0);
  return event === 'worsened' || event === 'eased' ? (incident.eased?.relapses ?? 0) : 0;
}

export const isWithinFlapLimit = (news: AlertUpdate): boolean => countFlaps(news) <= MOST_FLAPS_TOLD;

/** Trouble that is announced as a new alert would be, and so may escalate though the old trouble already has. */
export const isNewTrouble = (news: AlertUpdate): boolean =>
  (news.event === 'reopened' || news.event === 'another fault') && countFlaps(news) <= 1;
