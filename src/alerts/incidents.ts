import { redrawCards } from '../store/outbox-queue.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { alertIdentity, alertSchema, type Incident, incidentHistorySchema } from './alert.ts';

const incidentOf = (row: Tables['alerts']): Incident => ({
  id: row.id,
  alert: alertSchema.parse(JSON.parse(row.alert)),
  startedAt: row.started_at,
  resolvedAt: row.resolved_at ?? undefined,
  ...incidentHistorySchema.parse(JSON.parse(row.course)),
});

const incidents = (db: ReadOnlyDb) =>
  db.selectFrom('alerts').selectAll('alerts').orderBy('started_at').orderBy('identity');

export async function openIncidents(db: ReadOnlyDb): Promise<Incident[]> {
  return (await incidents(db).where('resolved_at', 'is', null).execute()).map(incidentOf);
}

export async function incidentsResolvedSince(db: ReadOnlyDb, since: number): Promise<Incident[]> {
  return (await incidents(db).where('resolved_at', '>', since).execute()).map(incidentOf);
}

/** The alerts that a card stands for: one for its own id, and many for a digest's. */
export async function incidentsOnCard(db: ReadOnlyDb, cardId: string): Promise<Incident[]> {
  const inDigest = db.selectFrom('alert_posts').select('alert_id').where('digest_id', '=', cardId);
  const rows = await incidents(db)
    .where((row) => row.or([row('id', '=', cardId), row('id', 'in', inDigest)]))
    .execute();
  return rows.map(incidentOf);
}

/** Stores an incident, and marks every card that shows it as due. */
export async function saveIncident(tx: Tx, incident: Incident): Promise<void> {
  const { id, alert, startedAt, resolvedAt, ...history } = incident;
  const row = { alert: JSON.stringify(alert), course: JSON.stringify(history), resolved_at: resolvedAt ?? null };
  await tx
    .insertInto('alerts')
    .values({ id, identity: alertIdentity(alert), started_at: startedAt, ...row })
    .onConflict((conflict) => conflict.column('id').doUpdateSet(row))
    .execute();
  const posts = await tx.selectFrom('alert_posts').select('digest_id').distinct().where('alert_id', '=', id).execute();
  for (const { digest_id } of posts) await redrawCards(tx, `alert:${digest_id ?? id}`, 'alert');
}
