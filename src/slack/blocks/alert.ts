import { describeIncident, type Incident, isCritical } from '../../alerts/alert.ts';
import type { Content } from './document.ts';

export function alertCard(incident: Incident): Content {
  const icon = incident.resolvedAt !== undefined ? '✅' : isCritical(incident.alert) ? '🔴' : '🟠';
  return { ...describeIncident(incident), icon };
}
