import type { Tx } from '../store/store.ts';
import type { DocumentPart } from '../text/document.ts';
import { alertIdentity, type Incident } from './alert.ts';
import { type ImpactSources, readAlertImpacts } from './impact.ts';
import { loadOpenIncidents, saveIncidents } from './incidents.ts';

/** What some alerts affect, by their identities, as read at one time. */
export interface CurrentFigures {
  contexts: Map<string, DocumentPart[]>;
  readAt: number;
}

/** For alerts that are about to be announced again. One whose figures cannot be read keeps the old ones, with their time. */
export async function readCurrentFigures(incidents: Incident[], sources: ImpactSources): Promise<CurrentFigures> {
  const alerts = incidents.map(({ alert }) => alert);
  const found = [...(await readAlertImpacts(alerts, sources))];
  return { contexts: new Map(found.filter(([, parts]) => parts.length > 0)), readAt: sources.clock.now() };
}

export async function storeCurrentFigures(tx: Tx, { contexts, readAt }: CurrentFigures): Promise<void> {
  if (contexts.size === 0) return;
  const refreshed = (await loadOpenIncidents(tx)).flatMap((incident) => {
    const context = contexts.get(alertIdentity(incident.alert));
    return context ? { ...incident, context, contextReadAt: readAt } : [];
  });
  await saveIncidents(tx, refreshed);
}
