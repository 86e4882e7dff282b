import type { NextStep } from '../text/document.ts';
import { type Incident, isPoolAlert } from './alert.ts';
import { type IncidentStatus, incidentStatus } from './description.ts';

/** The buttons on the card of an alert, or of a digest. */
export function alertNextSteps(id: string, incidents: Incident[]): NextStep[] {
  const any = (...stages: IncidentStatus[]): boolean =>
    incidents.some((incident) => stages.includes(incidentStatus(incident)));
  const own = incidents.find((incident) => incident.id === id);
  const pool =
    own &&
    isPoolAlert(own.alert) &&
    !any('resolved', 'no longer watched') &&
    [own.alert.systemId, own.alert.resource].map(encodeURIComponent).join(':');
  return [
    ...(own ? [] : [{ label: 'Show all', line: `alert show ${id}` }]),
    ...(any('firing') ? [{ label: 'Acknowledge', line: `alert acknowledge ${id}` }] : []),
    ...(any('firing', 'acknowledged') ? [{ label: 'Silence', line: `alert silence --alert ${id}` }] : []),
    ...(any('silenced') ? [{ label: 'Unsilence', line: `alert unsilence --alert ${id}` }] : []),
    ...(pool
      ? [
          { label: 'Expand pool', line: `pool expand ${pool}` },
          { label: 'Forecast', line: `capacity forecast ${pool}` },
        ]
      : []),
  ];
}
