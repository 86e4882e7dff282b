import type { Kysely } from 'kysely';

/** Deleting a change deletes its resources, and without this index each deletion reads them all. */
export async function addRetentionIndex(db: Kysely<unknown>): Promise<void> {
  await db.schema.createIndex('change_resources_change').on('change_resources').column('change_id').execute();
}
