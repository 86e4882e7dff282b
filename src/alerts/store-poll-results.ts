import { randomId } from '../runtime/ids.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import type { Tx } from '../store/store.ts';
import type { DocumentPart } from '../text/document.ts';
import type { AlertUpdate } from './alert.ts';
import { alertIdentity, type Incident, isCriticalAlert, isMonitoringOutage } from './alert.ts';
import type { PollComparison } from './compare-polls.ts';
import {
  applyAnotherFault,
  applyReopening,
  applySeverityChange,
  loadLatestIncidents,
  namesAnotherFault,
} from './flapping.ts';
import { saveIncidents } from './incidents.ts';
import { removeSilence, removeSilencesOfEndedAlerts } from './silences.ts';

/** Stores what a poll found, and returns the news in it. */
export async function storePollAndListUpdates(
  tx: Tx,
  { began, changed, gone }: PollComparison,
  contexts: Map<string, DocumentPart[]>,
  now: number,
): Promise<AlertUpdate[]> {
  // Read again inside the transaction: someone may have acknowledged an alert while HID was being asked.
  const known = await loadLatestIncidents(tx, now);
  await removeSilencesOfEndedAlerts(tx, known, now);
  const news: AlertUpdate[] = [];
  const altered: Incident[] = [];

  for (const alert of [...began, ...changed.map((each) => each.alert)]) {
    await backgroundTimeSlicer.pauseIfDue();
    const last = known.get(alertIdentity(alert));
    const earlier = isMonitoringOutage(alert) && last?.resolvedAt !== undefined ? undefined : last;
    const fresh: Incident = {
      id: randomId(7),
      alert,
      startedAt: Math.min(alert.raisedAt ?? now, now),
      resolvedAt: undefined,
      context: [],
      reopened: 0,
    };
    const incident = { ...(earlier ?? fresh), alert, resolvedAt: undefined };
    const context = contexts.get(alertIdentity(alert));
    if (context) Object.assign(incident, { context, contextReadAt: now });
    if (earlier) news.push(...(await applyDifferences(tx, earlier, incident, now)));
    altered.push(incident);
  }
  for (const { alert, removed } of gone) {
    const last = known.get(alertIdentity(alert));
    if (!last || last.resolvedAt !== undefined) continue;
    const incident = { ...last, resolvedAt: now, removed };
    altered.push(incident);
    news.push({ event: removed ? 'unwatched' : 'resolved', incident });
  }
  await saveIncidents(tx, altered);
  return news;
}

async function applyDifferences(tx: Tx, earlier: Incident, incident: Incident, now: number): Promise<AlertUpdate[]> {
  const [before, { alert }] = [earlier.alert, incident];
  const news = earlier.resolvedAt === undefined ? [] : [applyReopening(incident)];
  if (isCriticalAlert(alert) !== isCriticalAlert(before)) return [...news, applySeverityChange(incident, before, now)];
  if (!namesAnotherFault(before, alert)) return news;
  // Whoever silenced this alert had not seen this fault. A silence of the whole system stands.
  await removeSilence(tx, alertIdentity(alert));
  return [...news, applyAnotherFault(incident, before, now)];
}
