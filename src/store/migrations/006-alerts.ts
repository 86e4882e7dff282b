import { type Kysely, sql } from 'kysely';

/** Subscriptions, reports and freezes learn whose they are, and an alert's figures when they were read. */
export async function addOwnersAndAlertTimes(db: Kysely<unknown>): Promise<void> {
  await addOwners(db, 'subscriptions', 'subscribed');
  await addOwners(db, 'report_schedules', 'report scheduled');
  await addFreezeSetters(db);
  await dateAlertFigures(db);
}

const addTextColumn = (db: Kysely<unknown>, table: string, name: string): Promise<void> =>
  db.schema
    .alterTable(table)
    .addColumn(name, 'text', (column) => column.notNull().defaultTo(''))
    .execute();

async function addOwners(db: Kysely<unknown>, table: string, event: string): Promise<void> {
  for (const name of ['owner_id', 'owner_name']) await addTextColumn(db, table, name);
  const latest = (column: string) => sql`(select ${sql.ref(column)} from audit
    where event = ${event} and audit.channel = ${sql.table(table)}.channel order by seq desc limit 1)`;
  await sql`update ${sql.table(table)}
    set owner_id = coalesce(${latest('actor_id')}, ''), owner_name = coalesce(${latest('actor_name')}, 'someone')`.execute(
    db,
  );
}

/** A damaged row is left as it is, and must not keep the database from opening. */
function parseOrUndefined(json: string) {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

async function addFreezeSetters(db: Kysely<unknown>): Promise<void> {
  await addTextColumn(db, 'freezes', 'set_by_id');
  const { rows } = await sql<{ id: string; command: string; state: string; requester_id: string; request: string }>`
    select id, command, state, requester_id, request from changes
    where command in ('freeze on', 'freeze off') and state in ('planned', 'ready', 'succeeded') order by moved_at`.execute(
    db,
  );
  const changes = rows
    .map((row) => ({ ...row, request: parseOrUndefined(row.request) }))
    .filter(({ request }) => request?.plan);
  const freezesOn = changes.filter(({ command }) => command === 'freeze on');
  for (const { state, requester_id, request } of freezesOn) {
    if (state !== 'succeeded' || typeof request.plan.memo !== 'number') continue;
    await sql`update freezes set set_by_id = ${requester_id}
      where set_by = ${String(request.requester?.name)} and until = ${request.plan.memo}`.execute(db);
  }

  // These were asked for when ending anyone's freeze needed no approval, and run as they were agreed.
  const begun = await sql<{ set_by_id: string }>`select set_by_id from freezes`.execute(db);
  const setterIds = [
    ...begun.rows.map(({ set_by_id }) => set_by_id),
    ...freezesOn.filter(({ state }) => state === 'ready').map(({ requester_id }) => requester_id),
  ];
  for (const { id, command, state, request } of changes) {
    if (command !== 'freeze off' || state === 'succeeded') continue;
    Object.assign(request.plan, { endsStopsOf: setterIds, memo: { setterIds } });
    await sql`update changes set request = ${JSON.stringify(request)} where id = ${id}`.execute(db);
  }
}

/** They were read when the alert began or at some later change of level, so this never makes them look newer than they are. */
async function dateAlertFigures(db: Kysely<unknown>): Promise<void> {
  const { rows } = await sql<{ id: string; course: string; started_at: number }>`
    select id, course, started_at from alerts where resolved_at is null`.execute(db);
  for (const { id, course, started_at } of rows) {
    const history = parseOrUndefined(course);
    if (!history?.context?.length) continue;
    const dated = JSON.stringify({ ...history, contextReadAt: Number(started_at) });
    await sql`update alerts set course = ${dated} where id = ${id}`.execute(db);
  }
}
