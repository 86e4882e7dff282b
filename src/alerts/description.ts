import { liesAhead } from '../basics/clock.ts';
import { type Document, facts, footnote, paragraph, table } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { formatSize } from '../basics/sizes.ts';
import { say, time } from '../basics/text.ts';
import { capitalised, count, naturally, unique } from '../basics/words.ts';
import { componentName, type Incident, isBlindness, isCritical, levelOf, subjectOf, systemOf } from './alert.ts';

export type Stage = 'firing' | 'acknowledged' | 'silenced' | 'resolved' | 'no longer watched';

export function stageOf({ resolvedAt, removed, silence, acknowledged }: Incident): Stage {
  if (resolvedAt !== undefined) return removed ? 'no longer watched' : 'resolved';
  return silence ? 'silenced' : acknowledged ? 'acknowledged' : 'firing';
}

export const REMOVALS = {
  system: 'the system was removed from HID; the fault may remain',
  pool: 'the pool was removed from HID',
};

export const lasted = ({ startedAt, resolvedAt = startedAt }: Incident): string =>
  liesAhead(startedAt, resolvedAt) ? 'an unknown time' : formatDuration(resolvedAt - startedAt);

export function titleOf(incident: Incident): string {
  const { alert } = incident;
  if (incident.removed)
    return `No longer watched: ${alert.component === 'system' ? `system ${systemOf(alert)}` : subjectOf(alert)}`;
  const stage = stageOf(incident);
  if (stage === 'firing') return `${levelOf(alert)}: ${subjectOf(alert)}`;
  if (stage !== 'resolved') return `${capitalised(stage)}: ${subjectOf(alert)} (${levelOf(alert).toLowerCase()})`;
  if (alert.component === 'hid' && alert.resource) return "Resolved: all of HID's alerts can be read again";
  return `Resolved: ${isBlindness(alert) ? `${systemOf(alert) || 'HID'} is back` : subjectOf(alert)}`;
}

export function describeIncident(incident: Incident): Document {
  const { id, alert, startedAt, resolvedAt, acknowledged, silence, reopened, context, removed } = incident;
  const { disk } = alert;
  const open = resolvedAt === undefined;
  const diskSpec = [disk?.type, disk?.speed && `${disk.speed} rpm`, disk?.capacity && formatSize(disk.capacity)];
  return {
    title: titleOf(incident),
    parts: [
      ...(removed ? [paragraph(`${capitalised(REMOVALS[removed])}.`)] : []),
      open ? paragraph(alert.description) : facts({ Was: alert.description }),
      facts({ Disk: diskSpec.filter(Boolean).join(', ') }),
      ...(open ? context : []),
      facts({
        Began: [time(startedAt)],
        'Came back': reopened > 0 ? count(reopened, 'time') : undefined,
        'Acknowledged by': acknowledged && say`${acknowledged.by}, ${time(acknowledged.at)}`,
        'Silenced by':
          open && silence ? say`${silence.by}, until ${time(silence.until)}: ${silence.reason}` : undefined,
        [removed ? 'Watched until' : 'Cleared']: open ? undefined : say`${time(resolvedAt)}, after ${lasted(incident)}`,
      }),
      footnote([`Alert ${id}`, ...(alert.refCode ? [`Reference code ${alert.refCode}`] : [])].join(' · ')),
    ],
  };
}

/** How many of the alerts there are for each system and component. */
export function tally(incidents: Incident[]) {
  const groups = new Map<string, Incident[]>();
  for (const incident of incidents) {
    const key = `${systemOf(incident.alert)}\n${componentName(incident.alert.component)}`;
    if (!groups.get(key)?.push(incident)) groups.set(key, [incident]);
  }
  const counting = (counts: (incident: Incident) => boolean) => ({
    value: ([, members]: [string, Incident[]]) => members.filter(counts).length,
    show: String,
  });
  return table(
    [...groups].sort(([a], [b]) => naturally(a, b)),
    {
      System: ([key]) => key.split('\n')[0],
      Component: ([key]) => key.split('\n')[1],
      Critical: counting(({ alert, resolvedAt }) => resolvedAt === undefined && isCritical(alert)),
      Warning: counting(({ alert, resolvedAt }) => resolvedAt === undefined && !isCritical(alert)),
      Resolved: counting((incident) => stageOf(incident) === 'resolved'),
      ...(incidents.some(({ removed }) => removed) && {
        'No longer watched': counting(({ removed }) => removed !== undefined),
      }),
    },
  );
}

/** The one card that stands for a storm of alerts. */
export function describeDigest(id: string, incidents: Incident[]): Document {
  const inStage = (stage: Stage): number => incidents.filter((incident) => stageOf(incident) === stage).length;
  const stages = (['firing', 'acknowledged', 'silenced', 'resolved', 'no longer watched'] as const).filter(inStage);
  const total = count(incidents.length, 'alert');
  const ending = (['resolved', 'no longer watched'] as const).find((stage) => inStage(stage) === incidents.length);
  const removals = unique(incidents.flatMap(({ removed }) => (removed ? [REMOVALS[removed]] : [])));
  return {
    title: ending ? `${capitalised(ending)}: ${total}` : `${total} at once`,
    parts: [
      paragraph(stages.map((stage) => `${inStage(stage)} ${stage}`).join(', ')),
      ...removals.map((removal) => paragraph(`No longer watched: ${removal}.`)),
      tally(incidents),
      footnote(`Digest ${id}`),
    ],
  };
}
