import { type Incident, isCritical } from '../../alerts/alert.ts';
import { describeDigest, describeIncident, type Stage, stageOf } from '../../alerts/description.ts';
import { paragraph } from '../../basics/document.ts';
import { mention } from '../../basics/text.ts';
import { stepsFor } from '../../commands/monitoring/alert-steps.ts';
import type { Content } from './document.ts';

const ICONS: Record<Stage, string> = {
  firing: '🟠',
  acknowledged: '👀',
  silenced: '🔕',
  'no longer watched': '⚪',
  resolved: '✅',
};

/** The card of one alert, or of a digest. `onCall` is mentioned while something on it is critical and unanswered. */
export function alertCard(id: string, incidents: Incident[], onCall?: string): Content {
  const own = incidents.find((incident) => incident.id === id);
  const { title, parts } = own ? describeIncident(own) : describeDigest(id, incidents);
  const urgent = incidents.some((incident) => stageOf(incident) === 'firing' && isCritical(incident.alert));
  const [, icon] =
    Object.entries(ICONS).find(([stage]) => incidents.some((incident) => stageOf(incident) === stage)) ?? [];
  return {
    icon: urgent ? '🔴' : icon,
    title,
    parts: [...(urgent && onCall ? [paragraph([mention(onCall)])] : []), ...parts],
    buttons: stepsFor(id, incidents).map(({ label, line }) => ({ label, action: 'run', value: line })),
  };
}
