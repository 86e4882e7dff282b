import { type Alert, alertIdentity, type Incident, isCriticalAlert } from './alert.ts';
import { isDatedLater, saysTheSame } from './flapping.ts';
import type { AlertsReadFromHid } from './read-from-hid.ts';

export interface PollComparison {
  began: Alert[];
  changed: { incident: Incident; alert: Alert }[];
  /** Missing from a full reading of their component. That alone does not mean that they have cleared. */
  gone: Incident[];
}

const isWorseOrNewer = (alert: Alert, other: Alert): boolean =>
  isCriticalAlert(alert) === isCriticalAlert(other)
    ? (alert.raisedAt ?? 0) >= (other.raisedAt ?? 0)
    : isCriticalAlert(alert);

export function compareWithOpenIncidents(open: Incident[], readings: AlertsReadFromHid[]): PollComparison {
  const firing = readings.flatMap((reading) => reading.firing);
  const complete = readings.flatMap((reading) => reading.complete);
  const current = new Map<string, Alert>();
  for (const alert of firing) {
    const other = current.get(alertIdentity(alert));
    if (!other || isWorseOrNewer(alert, other)) current.set(alertIdentity(alert), alert);
  }

  const comparison: PollComparison = { began: [], changed: [], gone: [] };
  for (const incident of open) {
    const alert = current.get(alertIdentity(incident.alert));
    current.delete(alertIdentity(incident.alert));
    if (!alert) {
      if (complete.includes(incident.alert.component)) comparison.gone.push(incident);
    } else if (
      !saysTheSame(incident.alert, alert) ||
      isDatedLater(incident.alert, alert) ||
      incident.redated?.pending
    ) {
      comparison.changed.push({ incident, alert: { ...incident.alert, ...alert } });
    }
  }
  return { ...comparison, began: [...current.values()] };
}
