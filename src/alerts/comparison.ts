import { type Alert, type Incident, identityOf, isCritical } from './alert.ts';
import type { Reading } from './reading.ts';

export interface Comparison {
  began: Alert[];
  changed: { incident: Incident; alert: Alert }[];
  /** Missing from a full reading of their component. That alone does not mean that they have cleared. */
  gone: Incident[];
}

export function compare(open: Incident[], readings: Reading[]): Comparison {
  const firing = readings.flatMap((reading) => reading.firing);
  const complete = readings.flatMap((reading) => reading.complete);
  const current = new Map<string, Alert>();
  for (const alert of firing) {
    if (!current.has(identityOf(alert)) || isCritical(alert)) current.set(identityOf(alert), alert);
  }

  const comparison: Comparison = { began: [], changed: [], gone: [] };
  for (const incident of open) {
    const alert = current.get(identityOf(incident.alert));
    current.delete(identityOf(incident.alert));
    if (!alert) {
      if (complete.includes(incident.alert.component)) comparison.gone.push(incident);
    } else if (alert.level !== incident.alert.level || alert.description !== incident.alert.description) {
      comparison.changed.push({ incident, alert: { ...incident.alert, ...alert } });
    }
  }
  return { ...comparison, began: [...current.values()] };
}
