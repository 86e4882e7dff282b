import { hasWaited, liesAhead, MINUTE } from '../basics/clock.ts';
import type { Part } from '../basics/document.ts';
import { newId } from '../basics/ids.ts';
import type { Tx } from '../store/store.ts';
import { type Incident, identityOf, isBlindness, isCritical } from './alert.ts';
import type { Comparison } from './comparison.ts';
import { openIncidents, resolvedSince, saveIncident } from './incidents.ts';
import type { News } from './news.ts';

/** An alert that comes back this soon is flapping, and reopens its card. */
const FLAPS_WITHIN = 30 * MINUTE;

/** Notes that the incident has crossed between warning and critical. */
function crossLevel(incident: Incident, now: number): News {
  const { eased } = incident;
  if (!isCritical(incident.alert)) {
    incident.eased = { at: now, relapses: eased?.relapses ?? 0 };
    return { event: 'eased', incident };
  }
  incident.eased =
    eased && !hasWaited(FLAPS_WITHIN, eased.at, now) ? { ...eased, relapses: eased.relapses + 1 } : undefined;
  // Whoever acknowledged a warning has not yet seen it critical, unless it is hovering at the threshold.
  if ((incident.eased?.relapses ?? 0) <= 1) incident.acknowledged = undefined;
  return { event: 'worsened', incident };
}

/** The incidents that a returning alert reopens. One that had stopped being watched fires anew, unacknowledged. */
async function recentlyResolved(tx: Tx, now: number): Promise<Incident[]> {
  const ended = await resolvedSince(tx, now - FLAPS_WITHIN);
  return ended.filter(({ removed, resolvedAt = now }) => !removed && !liesAhead(resolvedAt, now));
}

/** Stores what a poll found, and returns the news in it. */
export async function record(
  tx: Tx,
  { began, changed, gone }: Comparison,
  contexts: Map<string, Part[]>,
  now: number,
): Promise<News[]> {
  // Read again inside the transaction: someone may have acknowledged an alert while HID was being asked.
  const known = new Map(
    [...(await recentlyResolved(tx, now)), ...(await openIncidents(tx))].map((each) => [identityOf(each.alert), each]),
  );
  const news: News[] = [];

  for (const alert of [...began, ...changed.map((each) => each.alert)]) {
    const last = known.get(identityOf(alert));
    const earlier = isBlindness(alert) && last?.resolvedAt !== undefined ? undefined : last;
    const fresh: Incident = {
      id: newId(7),
      alert,
      startedAt: Math.min(alert.raisedAt ?? now, now),
      resolvedAt: undefined,
      context: [],
      reopened: 0,
    };
    const incident = { ...(earlier ?? fresh), alert, resolvedAt: undefined };
    incident.context = contexts.get(identityOf(alert)) ?? incident.context;
    if (earlier?.resolvedAt !== undefined) {
      incident.reopened++;
      news.push({ event: 'reopened', incident });
    }
    if (earlier && isCritical(alert) !== isCritical(earlier.alert)) news.push(crossLevel(incident, now));
    await saveIncident(tx, incident);
  }
  for (const { alert, removed } of gone) {
    const last = known.get(identityOf(alert));
    if (!last || last.resolvedAt !== undefined) continue;
    const incident = { ...last, resolvedAt: now, removed };
    await saveIncident(tx, incident);
    news.push({ event: removed ? 'unwatched' : 'resolved', incident });
  }
  return news;
}
