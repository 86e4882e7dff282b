import type { Store } from '../store/store.ts';
import { alertIdentity, type Incident, incidentsByIdentity } from './alert.ts';
import { loadOpenIncidents, saveIncidents } from './incidents.ts';

const oldestFirst = (a: Incident, b: Incident): number =>
  a.startedAt - b.startedAt || (a.contextReadAt ?? 0) - (b.contextReadAt ?? 0);

/**
 * The open incidents, one for each alert. An alert whose row is damaged gets a new incident, and so has two once the
 * row is mended. The older is closed, without any word that its fault has cleared.
 */
export async function closeDuplicatesAndLoadOpenIncidents(store: Store, now: number): Promise<Incident[]> {
  const found = await loadOpenIncidents(store.db);
  if (incidentsByIdentity(found).size === found.length) return found;
  return store.transact(async (tx) => {
    const open = (await loadOpenIncidents(tx)).sort(oldestFirst);
    const newest = incidentsByIdentity(open);
    const duplicates = open.flatMap((incident) => {
      const supersededBy = newest.get(alertIdentity(incident.alert))?.id;
      return supersededBy === incident.id ? [] : { ...incident, resolvedAt: now, supersededBy };
    });
    await saveIncidents(tx, duplicates);
    return [...newest.values()];
  });
}
