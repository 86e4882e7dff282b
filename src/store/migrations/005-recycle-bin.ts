import { type Kysely, sql } from 'kysely';

const PENDING = sql`state in ('planned', 'awaiting approval', 'ready', 'submitting', 'running')`;

/** Locks learn whom to tell, and the outbox when Slack took a message. Pending changes gain what their checks now ask. */
export async function addRecycleBinRecords(db: Kysely<unknown>): Promise<void> {
  await db.schema.alterTable('outbox').addColumn('posted_at', 'bigint').execute();
  await db.schema.alterTable('locks').addColumn('locked_by_id', 'text').execute();
  await sql`update locks set locked_by_id = (
      select requester_id from changes join change_resources on change_id = changes.id
      where command = 'volume lock' and state = 'succeeded' and change_resources.resource = 'the lock on ' || locks.resource
      order by moved_at desc limit 1
    )`.execute(db);

  const { rows } = await sql<{ id: string; request: string; status: string }>`
    select id, request, status from changes where ${PENDING}`.execute(db);
  for (const row of rows) {
    const [request, status] = [JSON.parse(row.request), JSON.parse(row.status)];
    // These were agreed with the volumes' other servers in plain sight, when sharing a volume needed no approval.
    const attaches = request.command === 'volume attach' || request.command === 'server create';
    if (attaches) request.plan.guarded = true;
    const fromBackup = status.restored || String(status.note).startsWith("hidbot's database was restored");
    if (fromBackup) status.mayHaveRun = true;
    if (attaches || fromBackup)
      await sql`update changes set request = ${JSON.stringify(request)}, status = ${JSON.stringify(status)}
        where id = ${row.id}`.execute(db);
  }
}
