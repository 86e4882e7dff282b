import { sql } from 'kysely';
import { DAY } from '../runtime/clock.ts';
import { backgroundTimeSlicer } from '../runtime/time-slicer.ts';
import type { ReadOnlyDb, Store, Tx } from './store.ts';

/**
 * How long each thing is kept once it is over. The audit log is kept for good. A notice, such as a capacity report,
 * is dropped by its age even while it is held for a closed channel.
 */
const KEEP = { change: 400 * DAY, plan: 7 * DAY, alert: 90 * DAY, notice: 7 * DAY };
/** Archived channels would otherwise be tried for ever, and slow the tries of those that will open. */
export const KEEP_HELD_REPLIES_AND_EDITS_MS = 30 * DAY;
/** How many rows one transaction looks at. SQLite holds up the whole process while it deletes. */
const STRETCH = 200;

const IS_OVER = [
  'succeeded',
  'partly succeeded',
  'failed',
  'outcome unknown',
  'cancelled',
  'rejected',
  'expired',
  'stale',
];

export async function dropOldRecords(store: Store, now: number): Promise<void> {
  await dropOldChanges(store, now);
  await dropOldAlerts(store, now);
  await dropOldMessages(store, now);
  await store.quietly(async (tx) => {
    await tx
      .deleteFrom('freezes')
      .where('until', '<', now - DAY)
      .execute();
    await tx.deleteFrom('silences').where('until', '<', now).execute();
    await tx.deleteFrom('budgets').where('full_at', '<', now).execute();
  });
}

/** Walks a table in the order of its key. */
async function* stretches<Key>(start: Key, keysAfter: (key: Key) => Promise<{ key: Key }[]>): AsyncGenerator<Key[]> {
  for (let after: Key | undefined = start; after !== undefined; ) {
    await backgroundTimeSlicer.pauseIfDue();
    const keys: Key[] = (await keysAfter(after)).map(({ key }) => key);
    if (keys.length > 0) yield keys;
    after = keys[STRETCH - 1];
  }
}

const idsIn = (db: ReadOnlyDb, table: 'changes' | 'alerts') =>
  stretches('', (after) =>
    db.selectFrom(table).select('id as key').where('id', '>', after).orderBy('id').limit(STRETCH).execute(),
  );

/** A card goes with its subject, as it cannot be drawn without it. */
async function dropCards(tx: Tx, subjects: string[]): Promise<void> {
  if (subjects.length > 0) await tx.deleteFrom('outbox').where('subject', 'in', subjects).execute();
}

async function dropOldChanges(store: Store, now: number): Promise<void> {
  for await (const ids of idsIn(store.db, 'changes')) {
    await store.quietly(async (tx) => {
      const dropped = await tx
        .deleteFrom('changes')
        .where('id', 'in', ids)
        // As an expression, the state cannot draw SQLite to its index, which holds nearly every change.
        .where(sql<string>`state || ''`, 'in', IS_OVER)
        .where((row) =>
          row.or([
            row('moved_at', '<', now - KEEP.change),
            row.and([row('confirmed_at', 'is', null), row('moved_at', '<', now - KEEP.plan)]),
          ]),
        )
        .returning('id')
        .execute();
      await dropCards(
        tx,
        dropped.map(({ id }) => `change:${id}`),
      );
    });
  }
}

async function hasAlertToKeep(db: ReadOnlyDb, digestId: string, now: number): Promise<boolean> {
  const member = await db
    .selectFrom('alert_posts')
    .innerJoin('alerts', 'alerts.id', 'alert_posts.alert_id')
    .select('id')
    .where('digest_id', '=', digestId)
    .where((row) => row.or([row('resolved_at', 'is', null), row('resolved_at', '>=', now - KEEP.alert)]))
    .limit(1)
    .executeTakeFirst();
  return member !== undefined;
}

/** A digest's card counts its alerts, so they go together. An alert this old never reopens. */
async function dropOldAlerts(store: Store, now: number): Promise<void> {
  const { db } = store;
  const isKept = new Map<string | null, boolean>([[null, false]]);
  for await (const ids of idsIn(db, 'alerts')) {
    const posts = await db
      .selectFrom('alerts')
      .leftJoin('alert_posts', 'alerts.id', 'alert_posts.alert_id')
      .select(['id', 'digest_id', 'resolved_at'])
      .where('id', 'in', ids)
      .execute();
    const old = posts.filter(({ resolved_at }) => resolved_at !== null && resolved_at < now - KEEP.alert);
    for (const { digest_id } of old) {
      if (digest_id === null || isKept.has(digest_id)) continue;
      await backgroundTimeSlicer.pauseIfDue();
      isKept.set(digest_id, await hasAlertToKeep(db, digest_id, now));
    }
    const kept = new Set(old.filter(({ digest_id }) => isKept.get(digest_id)).map(({ id }) => id));
    const dropped = old.filter(({ id }) => !kept.has(id));
    if (dropped.length === 0) continue;
    await store.quietly(async (tx) => {
      await tx
        .deleteFrom('alerts')
        .where('id', 'in', [...new Set(dropped.map(({ id }) => id))])
        .execute();
      await dropCards(
        tx,
        dropped.flatMap(({ id, digest_id }) => (digest_id === null ? `alert:${id}` : [])),
      );
    });
  }
}

/** Old notices, and the cards of digests whose last alert has gone. */
async function dropOldMessages(store: Store, now: number): Promise<void> {
  const all = stretches(0, (after) =>
    store.db.selectFrom('outbox').select('seq as key').where('seq', '>', after).orderBy('seq').limit(STRETCH).execute(),
  );
  // The coalesce keeps SQLite off the index of digests, where every alert without one has the same entry.
  for await (const seqs of all) {
    await store.quietly((tx) =>
      sql`delete from outbox where seq between ${seqs[0]} and ${seqs.at(-1)} and (
           (subject like 'change:%' and not exists (select 1 from changes where id = substr(subject, 8)))
        or (subject like 'alert:%'
            and not exists (select 1 from alert_posts where digest_id = substr(subject, 7))
            and not exists (select 1 from alert_posts where alert_id = substr(subject, 7) and coalesce(digest_id, '') = ''))
        or (subject like 'notice:%' and queued_at < ${now - KEEP.notice}))`.execute(tx),
    );
  }
}
