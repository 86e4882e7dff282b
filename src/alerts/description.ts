import { isInFutureBeyondSkew } from '../runtime/clock.ts';
import { numberColumn } from '../text/columns.ts';
import { type Document, factList, footnote, paragraph, table } from '../text/document.ts';
import { richText, timeInReadersZone } from '../text/rich-text.ts';
import { formatSize } from '../text/sizes.ts';
import { formatDuration } from '../text/times.ts';
import { capitalised, compareNaturally, countWithNoun, unique } from '../text/words.ts';
import {
  type Alert,
  type AlertComponent,
  type Incident,
  isCriticalAlert,
  isMonitoringOutage,
  isNoLongerWatched,
} from './alert.ts';

export type IncidentStatus = 'firing' | 'acknowledged' | 'silenced' | 'resolved' | 'no longer watched';

export function incidentStatus(incident: Incident): IncidentStatus {
  const { resolvedAt, silence, acknowledged } = incident;
  if (resolvedAt !== undefined) return isNoLongerWatched(incident) ? 'no longer watched' : 'resolved';
  return silence ? 'silenced' : acknowledged ? 'acknowledged' : 'firing';
}

export const isCriticalAndUnanswered = (incident: Incident): boolean =>
  incidentStatus(incident) === 'firing' && isCriticalAlert(incident.alert);

const NO_LONGER_WATCHED_REASONS = {
  system: 'the system was removed from HID; the fault may remain',
  pool: 'the pool was removed from HID',
};

/** Each reason once, for those of the incidents that are no longer watched. */
export const whyNoLongerWatched = (incidents: Incident[]): string[] =>
  unique(
    incidents.flatMap(({ removed, supersededBy }) =>
      removed ? NO_LONGER_WATCHED_REASONS[removed] : supersededBy ? 'the same alert is followed on another card' : [],
    ),
  );

export const formatIncidentDuration = ({ startedAt, resolvedAt = startedAt }: Incident): string =>
  isInFutureBeyondSkew(startedAt, resolvedAt) ? 'an unknown time' : formatDuration(resolvedAt - startedAt);

export function incidentTitle(incident: Incident): string {
  const { alert } = incident;
  if (incident.supersededBy) return `Moved to alert ${incident.supersededBy}: ${describeAlertSubject(alert)}`;
  if (incident.removed)
    return `No longer watched: ${alert.component === 'system' ? `system ${alertSystemName(alert)}` : describeAlertSubject(alert)}`;
  const stage = incidentStatus(incident);
  if (stage === 'firing') return `${alertLevelName(alert)}: ${describeAlertSubject(alert)}`;
  if (stage !== 'resolved')
    return `${capitalised(stage)}: ${describeAlertSubject(alert)} (${alertLevelName(alert).toLowerCase()})`;
  if (alert.component === 'hid' && alert.resource) return "Resolved: all of HID's alerts can be read again";
  return `Resolved: ${isMonitoringOutage(alert) ? `${alertSystemName(alert) || 'HID'} is back` : describeAlertSubject(alert)}`;
}

export function describeIncident(incident: Incident, { showsSilence = true } = {}): Document {
  const { id, alert, startedAt, resolvedAt, acknowledged, silence, reopened, context, contextReadAt, anotherFault } =
    incident;
  const { disk } = alert;
  const open = resolvedAt === undefined;
  const diskSpec = [disk?.type, disk?.speed && `${disk.speed} rpm`, disk?.capacity && formatSize(disk.capacity)];
  return {
    title: incidentTitle(incident),
    parts: [
      ...whyNoLongerWatched([incident]).map((reason) => paragraph(`${capitalised(reason)}.`)),
      open ? paragraph(alert.description) : factList({ Was: alert.description }),
      factList({
        'Before that': anotherFault?.after === alert.description ? undefined : anotherFault?.after,
        Disk: diskSpec.filter(Boolean).join(', '),
      }),
      ...(open ? context : []),
      factList({
        'Details as of': open && context.length > 0 && contextReadAt ? [timeInReadersZone(contextReadAt)] : undefined,
        Began: [timeInReadersZone(startedAt)],
        'Came back': reopened > 0 ? countWithNoun(reopened, 'time') : undefined,
        'Acknowledged by': acknowledged && richText`${acknowledged.by}, ${timeInReadersZone(acknowledged.at)}`,
        'Silenced by':
          open && silence && showsSilence
            ? richText`${silence.by}, until ${timeInReadersZone(silence.until)}: ${silence.reason}`
            : undefined,
        [isNoLongerWatched(incident) ? 'Watched until' : 'Cleared']: open
          ? undefined
          : richText`${timeInReadersZone(resolvedAt)}, after ${formatIncidentDuration(incident)}`,
      }),
      footnote([`Alert ${id}`, ...(alert.refCode ? [`Reference code ${alert.refCode}`] : [])].join(' · ')),
    ],
  };
}

/** How many of the alerts there are for each system and component. */
export function incidentCountsTable(incidents: Incident[]) {
  const groups = new Map<string, Incident[]>();
  for (const incident of incidents) {
    const key = `${alertSystemName(incident.alert)}\n${componentDisplayName(incident.alert.component)}`;
    if (!groups.get(key)?.push(incident)) groups.set(key, [incident]);
  }
  const counting = (counts: (incident: Incident) => boolean) =>
    numberColumn(([, members]: [string, Incident[]]) => members.filter(counts).length);
  return table(
    [...groups].sort(([a], [b]) => compareNaturally(a, b)),
    {
      System: ([key]) => key.split('\n')[0],
      Component: ([key]) => key.split('\n')[1],
      Critical: counting(({ alert, resolvedAt }) => resolvedAt === undefined && isCriticalAlert(alert)),
      Warning: counting(({ alert, resolvedAt }) => resolvedAt === undefined && !isCriticalAlert(alert)),
      Resolved: counting((incident) => incidentStatus(incident) === 'resolved'),
      ...(incidents.some(isNoLongerWatched) && {
        'No longer watched': counting(isNoLongerWatched),
      }),
    },
  );
}

/** The one card that stands for a storm of alerts. */
export function describeDigest(id: string, incidents: Incident[]): Document {
  const inStage = (stage: IncidentStatus): number =>
    incidents.filter((incident) => incidentStatus(incident) === stage).length;
  const stages = (['firing', 'acknowledged', 'silenced', 'resolved', 'no longer watched'] as const).filter(inStage);
  const total = countWithNoun(incidents.length, 'alert');
  const ending = (['resolved', 'no longer watched'] as const).find((stage) => inStage(stage) === incidents.length);
  return {
    title: ending ? `${capitalised(ending)}: ${total}` : `${total} at once`,
    parts: [
      paragraph(stages.map((stage) => `${inStage(stage)} ${stage}`).join(', ')),
      ...whyNoLongerWatched(incidents).map((reason) => paragraph(`No longer watched: ${reason}.`)),
      incidentCountsTable(incidents),
      footnote(`Digest ${id}`),
    ],
  };
}

const COMPONENT_NAMES: Partial<Record<AlertComponent, string>> = {
  powerSupply: 'power supply',
  forecast: 'pool',
  hid: 'HID',
};

export const componentDisplayName = (component: AlertComponent): string => COMPONENT_NAMES[component] ?? component;

export const alertedResourceName = ({ component, resource, resourceName }: Alert): string =>
  `${componentDisplayName(component)} ${resourceName || resource}`.trim();

export const alertSystemName = ({ systemId, systemName }: Pick<Alert, 'systemId' | 'systemName'>): string =>
  systemName && systemName !== systemId ? `${systemName} (${systemId})` : systemId;

export const alertLevelName = ({ level, component }: Alert): string =>
  component === 'forecast' ? 'Early warning' : capitalised(level || 'alert');

/** What the alert is about, as in "fan on prod-1 (410395)". */
export function describeAlertSubject(alert: Alert): string {
  if (alert.component === 'hid') return alert.resource ? "some of HID's alerts cannot be read" : 'HID is unreachable';
  return alert.component === 'system'
    ? `${alertSystemName(alert)} is unreachable from HID`
    : `${alertedResourceName(alert)} on ${alertSystemName(alert)}`;
}
