import { sql } from 'kysely';
import { DAY } from '../runtime/clock.ts';
import type { Tx } from './store.ts';

/** How long each thing is kept once it is over. The audit log is kept for good. */
const KEEP = { change: 400 * DAY, plan: 7 * DAY, alert: 90 * DAY, notice: 7 * DAY };

export async function dropOldRecords(tx: Tx, now: number): Promise<void> {
  const isOver = [
    'succeeded',
    'partly succeeded',
    'failed',
    'outcome unknown',
    'cancelled',
    'rejected',
    'expired',
    'stale',
  ];
  await tx
    .deleteFrom('changes')
    .where('state', 'in', isOver)
    .where((row) =>
      row.or([
        row('moved_at', '<', now - KEEP.change),
        row.and([row('confirmed_at', 'is', null), row('moved_at', '<', now - KEEP.plan)]),
      ]),
    )
    .execute();
  // A digest's card counts its alerts, so they go together.
  await tx
    .deleteFrom('alerts')
    .where('resolved_at', '<', now - KEEP.alert)
    .where('id', 'not in', (query) =>
      query
        .selectFrom('alert_posts')
        .select('alert_id')
        .where('digest_id', 'in', (inner) =>
          inner
            .selectFrom('alert_posts as post')
            .innerJoin('alerts as member', 'member.id', 'post.alert_id')
            .select('post.digest_id')
            .where((row) =>
              row.or([row('member.resolved_at', 'is', null), row('member.resolved_at', '>=', now - KEEP.alert)]),
            ),
        ),
    )
    .execute();
  await sql`delete from outbox
    where (subject like 'change:%' and not exists (select 1 from changes where id = substr(subject, 8)))
       or (subject like 'alert:%' and substr(subject, 7) not in (select coalesce(digest_id, alert_id) from alert_posts))
       or (subject like 'notice:%' and queued_at < ${now - KEEP.notice})`.execute(tx);
  await tx
    .deleteFrom('freezes')
    .where('until', '<', now - DAY)
    .execute();
  await tx.deleteFrom('silences').where('until', '<', now).execute();
  await tx.deleteFrom('budgets').where('full_at', '<', now).execute();
}
