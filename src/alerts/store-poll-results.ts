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
  noteRedating,
} from './flapping.ts';
import { saveIncidents } from './incidents.ts';
import { removeSilence, removeSpentSilences, type Silence } from './silences.ts';

/** Stores what a poll found, and returns the news in it. */
export async function storePollAndListUpdates(
  tx: Tx,
  { began, changed, gone }: PollComparison,
  contexts: Map<string, DocumentPart[]>,
  now: number,
): Promise<AlertUpdate[]> {
  // Read again inside the transaction: someone may have acknowledged an alert while HID was being asked.
  const known = await loadLatestIncidents(tx, now);
  const silences = await removeSpentSilences(tx, known, now);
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
    if (earlier) news.push(...(await applyDifferences(tx, earlier, incident, silences.get(alertIdentity(alert)), now)));
    altered.push(incident);
  }
  for (const { alert, removed } of gone) {
    const last = known.get(alertIdentity(alert));
    if (!last || last.resolvedAt !== undefined) continue;
    // An outage never reopens its card: the next is another outage.
    if (isMonitoringOutage(alert)) await removeSilence(tx, alertIdentity(alert));
    const incident = { ...last, resolvedAt: now, removed };
    altered.push(incident);
    news.push({ event: removed ? 'unwatched' : 'resolved', incident });
  }
  await saveIncidents(tx, altered);
  return news;
}

async function applyDifferences(
  tx: Tx,
  earlier: Incident,
  incident: Incident,
  ownSilence: Silence | undefined,
  now: number,
): Promise<AlertUpdate[]> {
  const [before, { alert }] = [earlier.alert, incident];
  const news: AlertUpdate[] = [];
  const clearedAt = noteRedating(incident, earlier, now) ? now : earlier.resolvedAt;
  if (clearedAt !== undefined)
    news.push(applyReopening(incident, { clearedAt, silencedUntil: ownSilence?.until }, now));
  if (isCriticalAlert(alert) !== isCriticalAlert(before)) news.push(applySeverityChange(incident, before, now));
  const anotherFault = namesAnotherFault(before, alert) && applyAnotherFault(incident, before, now);
  if (!anotherFault) return news;
  // Whoever silenced this alert had not seen this fault. A silence of the whole system stands.
  await removeSilence(tx, alertIdentity(alert));
  return [...news, anotherFault];
}
