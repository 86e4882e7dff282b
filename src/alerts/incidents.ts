import type { Db } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { alertSchema, type Incident } from './alert.ts';

const incidentOf = (row: Tables['alerts']): Incident => ({
  id: row.id,
  alert: alertSchema.parse(JSON.parse(row.alert)),
  startedAt: row.started_at,
  resolvedAt: row.resolved_at ?? undefined,
});

export async function openIncidents(db: Db): Promise<Incident[]> {
  const rows = await db
    .selectFrom('alerts')
    .selectAll()
    .where('resolved_at', 'is', null)
    .orderBy('started_at')
    .execute();
  return rows.map(incidentOf);
}

export async function loadIncident(db: Db, id: string): Promise<Incident> {
  return incidentOf(await db.selectFrom('alerts').selectAll().where('id', '=', id).executeTakeFirstOrThrow());
}
