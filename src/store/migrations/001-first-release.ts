import { type ColumnDefinitionBuilder, type Kysely, sql } from 'kysely';
import type { DatabaseEngine } from '../engine.ts';

const key = (column: ColumnDefinitionBuilder) => column.notNull().primaryKey();
const required = (column: ColumnDefinitionBuilder) => column.notNull();
const ofChange = (column: ColumnDefinitionBuilder) => column.notNull().references('changes.id').onDelete('cascade');

async function createChanges({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('changes')
    .addColumn('id', 'text', key)
    .addColumn('origin', 'text', (column) => column.notNull().unique())
    .addColumn('state', 'text', required)
    .addColumn('command', 'text', required)
    .addColumn('title', 'text', required)
    .addColumn('requester_id', 'text', required)
    .addColumn('request', 'text', required)
    .addColumn('status', 'text', required)
    .addColumn('created_at', 'bigint', required)
    .addColumn('confirmed_at', 'bigint')
    .addColumn('moved_at', 'bigint', required)
    .addColumn('due_at', 'bigint')
    .execute();
  await schema.createIndex('changes_due').on('changes').column('due_at').execute();
  await schema.createIndex('changes_state').on('changes').column('state').execute();
  await schema
    .createTable('change_steps')
    .addColumn('change_id', 'text', ofChange)
    .addColumn('position', 'integer', required)
    .addColumn('state', 'text', required)
    .addColumn('job_id', 'text')
    .addColumn('sent_at', 'bigint')
    .addColumn('findings', 'text', required)
    .addPrimaryKeyConstraint('change_steps_key', ['change_id', 'position'])
    .execute();
  await schema.createIndex('change_steps_job').on('change_steps').column('job_id').execute();
  await schema.createIndex('change_steps_state').on('change_steps').column('state').execute();
  await schema
    .createTable('change_decisions')
    .addColumn('change_id', 'text', ofChange)
    .addColumn('person_id', 'text', required)
    .addColumn('person_name', 'text', required)
    .addColumn('verdict', 'text', required)
    .addColumn('decided_at', 'bigint', required)
    .addPrimaryKeyConstraint('change_decisions_key', ['change_id', 'person_id'])
    .execute();
  await schema
    .createTable('change_resources')
    .addColumn('change_id', 'text', ofChange)
    .addColumn('resource', 'text', required)
    .addPrimaryKeyConstraint('change_resources_key', ['resource', 'change_id'])
    .execute();
  await schema
    .createTable('resource_claims')
    .addColumn('resource', 'text', key)
    .addColumn('change_id', 'text', ofChange)
    .execute();
}

async function createGuardRails({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('locks')
    .addColumn('resource', 'text', key)
    .addColumn('name', 'text', required)
    .addColumn('reason', 'text', required)
    .addColumn('locked_by', 'text', required)
    .addColumn('locked_at', 'bigint', required)
    .execute();
  await schema
    .createTable('freeze')
    .addColumn('id', 'integer', key)
    .addColumn('until', 'bigint', required)
    .addColumn('reason', 'text', required)
    .addColumn('set_by', 'text', required)
    .execute();
}

async function createAudit(db: Kysely<unknown>, engine: DatabaseEngine): Promise<void> {
  await db.schema
    .createTable('audit')
    .addColumn('seq', engine === 'postgres' ? 'bigint' : 'integer', key)
    .addColumn('at', 'bigint', required)
    .addColumn('event', 'text', required)
    .addColumn('actor_id', 'text', required)
    .addColumn('actor_name', 'text', required)
    .addColumn('channel', 'text', required)
    .addColumn('change_id', 'text', required)
    .addColumn('summary', 'text', required)
    .addColumn('resources', 'text', required)
    .addColumn('detail', 'text', required)
    .addColumn('hash', 'text', required)
    .execute();
  if (engine === 'postgres') {
    await sql`create function audit_is_append_only() returns trigger language plpgsql
      as $$ begin raise exception 'The audit log is append-only'; end $$`.execute(db);
    await sql`create trigger audit_append_only before update or delete or truncate on audit
      execute function audit_is_append_only()`.execute(db);
    return;
  }
  for (const action of ['update', 'delete']) {
    await sql`create trigger ${sql.id(`audit_no_${action}`)} before ${sql.raw(action)} on audit
      begin select raise(abort, 'The audit log is append-only'); end`.execute(db);
  }
}

async function createAccessAndAlerts({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('links')
    .addColumn('subject_id', 'text', required)
    .addColumn('subject_kind', 'text', required)
    .addColumn('subject_name', 'text', required)
    .addColumn('domain', 'text', required)
    .addColumn('group_name', 'text', required)
    .addColumn('linked_by', 'text', required)
    .addColumn('linked_at', 'bigint', required)
    .addPrimaryKeyConstraint('links_key', ['subject_id', 'domain', 'group_name'])
    .execute();
  await schema
    .createTable('alerts')
    .addColumn('id', 'text', key)
    .addColumn('identity', 'text', required)
    .addColumn('alert', 'text', required)
    .addColumn('course', 'text', required)
    .addColumn('started_at', 'bigint', required)
    .addColumn('resolved_at', 'bigint')
    .execute();
  await schema.createIndex('alerts_resolved').on('alerts').column('resolved_at').execute();
  await schema
    .createTable('subscriptions')
    .addColumn('channel', 'text', key)
    .addColumn('terms', 'text', required)
    .execute();
  await schema
    .createTable('alert_posts')
    .addColumn('alert_id', 'text', (column) => column.notNull().references('alerts.id').onDelete('cascade'))
    .addColumn('channel', 'text', required)
    .addColumn('digest_id', 'text')
    .addColumn('unanswered_since', 'bigint')
    .addColumn('escalated', 'integer', required)
    .addPrimaryKeyConstraint('alert_posts_key', ['alert_id', 'channel'])
    .execute();
  await schema.createIndex('alert_posts_digest').on('alert_posts').column('digest_id').execute();
  await schema
    .createTable('silences')
    .addColumn('scope', 'text', key)
    .addColumn('title', 'text', required)
    .addColumn('until', 'bigint', required)
    .addColumn('reason', 'text', required)
    .addColumn('set_by', 'text', required)
    .execute();
  await schema.createTable('watch').addColumn('id', 'integer', key).addColumn('state', 'text', required).execute();
}

async function createCapacity({ schema }: Kysely<unknown>): Promise<void> {
  await schema
    .createTable('pool_samples')
    .addColumn('system_id', 'text', required)
    .addColumn('pool_id', 'text', required)
    .addColumn('at', 'bigint', required)
    .addColumn('used', 'double precision', required)
    .addColumn('capacity', 'double precision', required)
    .addPrimaryKeyConstraint('pool_samples_key', ['system_id', 'pool_id', 'at'])
    .execute();
  await schema
    .createTable('report_schedules')
    .addColumn('channel', 'text', key)
    .addColumn('timetable', 'text', required)
    .addColumn('next_at', 'bigint', required)
    .execute();
}

async function createDelivery({ schema }: Kysely<unknown>, engine: DatabaseEngine): Promise<void> {
  await schema
    .createTable('outbox')
    .addColumn('seq', 'integer', (column) =>
      engine === 'postgres' ? column.primaryKey().generatedByDefaultAsIdentity() : column.primaryKey().autoIncrement(),
    )
    .addColumn('tag', 'text', required)
    .addColumn('subject', 'text', required)
    .addColumn('audience', 'text', required)
    .addColumn('channel', 'text', required)
    .addColumn('fallback_person', 'text')
    .addColumn('card_seq', 'integer')
    .addColumn('document', 'text')
    .addColumn('broadcast', 'integer', required)
    .addColumn('ts', 'text')
    .addColumn('revision', 'integer', required)
    .addColumn('due_at', 'bigint')
    .addColumn('queued_at', 'bigint')
    .addColumn('priority', 'integer', required)
    .addColumn('attempts', 'integer', required)
    .addColumn('doubted_at', 'bigint')
    .execute();
  await schema.createIndex('outbox_subject').on('outbox').column('subject').execute();
  await schema.createIndex('outbox_due').on('outbox').column('due_at').execute();
  await schema
    .createTable('expiring')
    .addColumn('key', 'text', key)
    .addColumn('value', 'text', required)
    .addColumn('expires_at', 'bigint', required)
    .execute();
  await schema.createIndex('expiring_time').on('expiring').column('expires_at').execute();
}

async function createCoordination(db: Kysely<unknown>): Promise<void> {
  const { schema } = db;
  await schema.createTable('budgets').addColumn('name', 'text', key).addColumn('full_at', 'bigint', required).execute();
  await schema.createTable('touches').addColumn('scope', 'text', key).addColumn('count', 'bigint', required).execute();
  await schema
    .createTable('gate')
    .addColumn('id', 'integer', key)
    .addColumn('commits', 'bigint', required)
    .addColumn('probes', 'bigint', required)
    .execute();
  await schema
    .createTable('lease')
    .addColumn('id', 'integer', key)
    .addColumn('term', 'text', required)
    .addColumn('host', 'text', required)
    .addColumn('pid', 'integer', required)
    .addColumn('until', 'bigint', required)
    .execute();
  await sql`insert into gate values (1, 0, 0)`.execute(db);
  await sql`insert into lease values (1, '', '', 0, 0)`.execute(db);
}

export async function createFirstSchema(db: Kysely<unknown>, engine: DatabaseEngine): Promise<void> {
  const parts = [
    createChanges,
    createGuardRails,
    createAudit,
    createAccessAndAlerts,
    createCapacity,
    createDelivery,
    createCoordination,
  ];
  for (const create of parts) await create(db, engine);
}
