import { type Kysely, sql } from 'kysely';

/** The outbox learns to hold messages for a closed channel, and to copy them to a DM. */
export async function addDeliveryColumns(db: Kysely<unknown>): Promise<void> {
  const outbox = db.schema.alterTable('outbox');
  for (const name of ['failures', 'held', 'forwarded', 'reported', 'unthreaded'])
    await outbox.addColumn(name, 'integer', (column) => column.notNull().defaultTo(0)).execute();
  for (const name of ['last_error', 'copy_reason']) await outbox.addColumn(name, 'text').execute();

  // The first release gave up on a closed channel's alert cards. Those that still fire are wanted when it opens.
  const unposted = sql`select seq from outbox where subject like 'alert:%' and card_seq is null and ts is null`;
  await sql`update outbox set due_at = 0, held = case when card_seq is null then 1 else 0 end
    where due_at is null and ts is null and coalesce(card_seq, seq) in (${unposted})
      and substr(subject, 7) in (
        select coalesce(digest_id, alert_id) from alert_posts join alerts on alerts.id = alert_id where resolved_at is null
      )`.execute(db);
}
