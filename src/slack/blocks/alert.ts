import type { Incident } from '../../alerts/alert.ts';
import { alertNextSteps } from '../../alerts/card-buttons.ts';
import {
  describeDigest,
  describeIncident,
  type IncidentStatus,
  incidentStatus,
  isCriticalAndUnanswered,
} from '../../alerts/description.ts';
import { paragraph } from '../../text/document.ts';
import { mention } from '../../text/rich-text.ts';
import type { MessageContent } from './document.ts';

const ICONS: Record<IncidentStatus, string> = {
  firing: '🟠',
  acknowledged: '👀',
  silenced: '🔕',
  'no longer watched': '⚪',
  resolved: '✅',
};

/** The card of one alert, or of a digest. `onCall` is mentioned while something on it is critical and unanswered. */
export function alertCard(id: string, incidents: Incident[], onCall?: string): MessageContent {
  const own = incidents.find((incident) => incident.id === id);
  const { title, parts } = own ? describeIncident(own) : describeDigest(id, incidents);
  const urgent = incidents.some(isCriticalAndUnanswered);
  const [, icon] =
    Object.entries(ICONS).find(([status]) => incidents.some((incident) => incidentStatus(incident) === status)) ?? [];
  return {
    icon: urgent ? '🔴' : icon,
    title,
    parts: [...(urgent && onCall ? [paragraph([mention(onCall)])] : []), ...parts],
    buttons: alertNextSteps(id, incidents).map(({ label, line }) => ({ label, action: 'run', value: line })),
  };
}
