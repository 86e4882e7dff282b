import type { ReadOnlyDb } from './store.ts';

/** The ids of those who subscribed a channel or scheduled its report, latest first. The audit log is kept for good. */
export async function loadPastSubscribersOf(
  db: ReadOnlyDb,
  channel: string,
  event: 'subscribed' | 'report scheduled',
): Promise<string[]> {
  const rows = await db
    .selectFrom('audit')
    .select('actor_id')
    .where('event', '=', event)
    .where('channel', '=', channel)
    .orderBy('seq', 'desc')
    .execute();
  return [...new Set(rows.map(({ actor_id }) => actor_id))];
}
