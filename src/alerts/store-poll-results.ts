import { randomId } from '../runtime/ids.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import type { Tx } from '../store/store.ts';
import type { DocumentPart } from '../text/document.ts';
import type { AlertUpdate } from './alert.ts';
import { alertIdentity, type Incident, isCriticalAlert, isMonitoringOutage } from './alert.ts';
import type { PollComparison } from './compare-polls.ts';
import { applySeverityChange, loadReopenableIncidents } from './flapping.ts';
import { loadOpenIncidents, saveIncidents } from './incidents.ts';

/** Stores what a poll found, and returns the news in it. */
export async function storePollAndListUpdates(
  tx: Tx,
  { began, changed, gone }: PollComparison,
  contexts: Map<string, DocumentPart[]>,
  now: number,
): Promise<AlertUpdate[]> {
  // Read again inside the transaction: someone may have acknowledged an alert while HID was being asked.
  const known = new Map(
    [...(await loadReopenableIncidents(tx, now)), ...(await loadOpenIncidents(tx))].map((each) => [
      alertIdentity(each.alert),
      each,
    ]),
  );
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
    incident.context = contexts.get(alertIdentity(alert)) ?? incident.context;
    if (earlier?.resolvedAt !== undefined) {
      incident.reopened++;
      news.push({ event: 'reopened', incident });
    }
    if (earlier && isCriticalAlert(alert) !== isCriticalAlert(earlier.alert))
      news.push(applySeverityChange(incident, now));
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
