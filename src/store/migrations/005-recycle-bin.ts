import { type Kysely, sql } from 'kysely';

const PENDING = sql`state in ('planned', 'awaiting approval', 'ready', 'submitting', 'running')`;

/**
 * Locks learn whom to tell, the outbox when Slack took a message, and damaged rows get a register. Pending changes gain
 * what their checks now ask.
 */
export async function addRecycleBinRecords(db: Kysely<unknown>): Promise<void> {
  // Each check for a freeze looks for the scheduled ones.
  await db.schema.createIndex('changes_command').on('changes').columns(['command', 'state']).execute();
  await db.schema
    .createTable('damaged_rows')
    .addColumn('table_name', 'text', (column) => column.notNull())
    .addColumn('row_key', 'text', (column) => column.notNull())
    .addColumn('problem', 'text', (column) => column.notNull())
    .addPrimaryKeyConstraint('damaged_rows_key', ['table_name', 'row_key'])
    .execute();
  await db.schema.alterTable('outbox').addColumn('posted_at', 'bigint').execute();
  await sql`update outbox set posted_at = 0 where ts is not null`.execute(db);
  await db.schema.alterTable('locks').addColumn('locked_by_id', 'text').execute();
  await sql`update locks set locked_by_id = (
      select requester_id from changes join change_resources on change_id = changes.id
      where command = 'volume lock' and state = 'succeeded' and change_resources.resource = 'the lock on ' || locks.resource
      order by moved_at desc limit 1
    )`.execute(db);

  const { rows } = await sql<PendingChange>`select id, state, request, status from changes where ${PENDING}`.execute(
    db,
  );
  for (const row of rows) {
    const converted = convert(row);
    if (!converted) continue;
    await sql`update changes set request = ${converted.request}, status = ${converted.status} where id = ${row.id}`.execute(
      db,
    );
  }
  // Their approvers have yet to be told.
  await sql`update changes set due_at = 0 where state = 'awaiting approval'`.execute(db);
}

interface PendingChange {
  id: string;
  state: string;
  request: string;
  status: string;
}

/** A row that cannot be read is left as it is, for the bot to set aside. */
function convert(row: PendingChange): { request: string; status: string } | undefined {
  try {
    const [request, status] = [JSON.parse(row.request), JSON.parse(row.status)];
    // These were agreed with the volumes' other servers in plain sight, when sharing a volume needed no approval.
    if (['volume attach', 'server create', 'server add-wwpn'].includes(request.command)) request.plan.guarded = true;
    if (status.restored || String(status.note).startsWith("hidbot's database was restored")) status.mayHaveRun = true;
    if (row.state === 'awaiting approval')
      Object.assign(status, { expiresAt: request.runAt ?? status.expiresAt, reminded: undefined });
    return { request: JSON.stringify(request), status: JSON.stringify(status) };
  } catch {
    return undefined;
  }
}
