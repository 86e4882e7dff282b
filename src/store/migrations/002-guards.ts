import { type Kysely, sql } from 'kysely';

/** Freezes become windows, locks learn which volume they are on, and a restored database can be marked as one. */
export async function addGuardTables(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  await schema
    .createTable('freezes')
    .addColumn('id', 'text', (column) => column.notNull().primaryKey())
    .addColumn('until', 'bigint', (column) => column.notNull())
    .addColumn('reason', 'text', (column) => column.notNull())
    .addColumn('set_by', 'text', (column) => column.notNull())
    .execute();
  await sql`insert into freezes select 'first', until, reason, set_by from "freeze"`.execute(db);
  await schema.dropTable('freeze').execute();

  await schema.alterTable('locks').addColumn('volume', 'text').execute();
  await schema
    .alterTable('budgets')
    .addColumn('written_at', 'bigint', (column) => column.notNull().defaultTo(0))
    .execute();
  await schema
    .alterTable('gate')
    .addColumn('restored', 'integer', (column) => column.notNull().defaultTo(0))
    .execute();
}
