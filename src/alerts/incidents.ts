import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import { queueCardRedraws } from '../store/outbox-queue.ts';
import { readRow } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { alertIdentity, alertSchema, type Incident, incidentHistorySchema } from './alert.ts';

export const parseIncidentRow = (row: Tables['alerts']): Incident => ({
  id: row.id,
  alert: alertSchema.parse(JSON.parse(row.alert)),
  startedAt: row.started_at,
  resolvedAt: row.resolved_at ?? undefined,
  ...incidentHistorySchema.parse(JSON.parse(row.course)),
});

/** Rows in one statement. */
export const ALERT_ROWS_PER_STATEMENT = 200;

const incidents = (db: ReadOnlyDb) =>
  db.selectFrom('alerts').selectAll('alerts').orderBy('started_at').orderBy('identity');

async function readIncidents(rows: Tables['alerts'][]): Promise<Incident[]> {
  const read = await backgroundTimeSlicer.map(rows, (row) => readRow(row, parseIncidentRow));
  return read.filter((incident) => incident !== undefined);
}

export async function loadOpenIncidents(db: ReadOnlyDb): Promise<Incident[]> {
  return readIncidents(await incidents(db).where('resolved_at', 'is', null).execute());
}

export async function loadIncidentsResolvedSince(db: ReadOnlyDb, since: number): Promise<Incident[]> {
  return readIncidents(await incidents(db).where('resolved_at', '>', since).execute());
}

/** The alerts that a card stands for: one for its own id, and many for a digest's. */
export async function loadIncidentsOnCard(db: ReadOnlyDb, cardId: string): Promise<Incident[]> {
  const inDigest = db.selectFrom('alert_posts').select('alert_id').where('digest_id', '=', cardId);
  const rows = await incidents(db)
    .where((row) => row.or([row('id', '=', cardId), row('id', 'in', inDigest)]))
    .execute();
  return readIncidents(rows);
}

const rowOf = ({ id, alert, startedAt, resolvedAt, ...history }: Incident): Tables['alerts'] => ({
  id,
  identity: alertIdentity(alert),
  alert: JSON.stringify(alert),
  course: JSON.stringify(history),
  started_at: startedAt,
  resolved_at: resolvedAt ?? null,
});

/** Stores the incidents, and marks every card that shows one of them as due. */
export async function saveIncidents(tx: Tx, changed: Incident[]): Promise<void> {
  const cardIds = new Set<string>();
  for await (const batch of backgroundTimeSlicer.batches(changed, ALERT_ROWS_PER_STATEMENT)) {
    await tx
      .insertInto('alerts')
      .values(batch.map(rowOf))
      .onConflict((conflict) =>
        conflict.column('id').doUpdateSet(({ ref }) => ({
          alert: ref('excluded.alert'),
          course: ref('excluded.course'),
          resolved_at: ref('excluded.resolved_at'),
        })),
      )
      .execute();
    const ids = batch.map(({ id }) => id);
    const posts = await tx
      .selectFrom('alert_posts')
      .select(['alert_id', 'digest_id'])
      .where('alert_id', 'in', ids)
      .execute();
    for (const { alert_id, digest_id } of posts) cardIds.add(digest_id ?? alert_id);
  }
  for (const id of cardIds) {
    await backgroundTimeSlicer.pauseIfDue();
    await queueCardRedraws(tx, `alert:${id}`, 'alert');
  }
}
