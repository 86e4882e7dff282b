import { sql } from 'kysely';
import { DAY, HOUR } from '../../src/runtime/clock.ts';
import type { Db } from '../../src/store/store.ts';
import { GiB } from '../../src/text/sizes.ts';
import { labelOf } from './estate.ts';

export interface History {
  pools: number;
  changes: number;
  alerts: number;
  locks: number;
  cursors: number;
}

const numbers = (name: string, count: number) =>
  sql.raw(`${name}(n) as (select 0 union all select n + 1 from ${name} where n < ${count - 1})`);

/** Fills the database of a site that has run for over a year. A tenth of its changes and alerts are due to be dropped. */
export async function fillHistory(db: Db, { pools, changes, alerts, locks, cursors }: History): Promise<void> {
  const now = Date.now();
  // Eight days of hours, one of which is due for thinning, and then days. Every tenth pool will soon be full.
  await sql`with recursive ${numbers('pools', pools)}, ${numbers('steps', 275)},
    ages(age) as (select case when n < 192 then (n + 1) * ${HOUR} else (n - 183) * ${DAY} end from steps)
    insert into pool_samples (system_id, pool_id, at, used, capacity)
    select '410395', cast(n as text), ${now} - age,
      (9000 - (case when n % 10 = 0 then 60 else 5 end) * 1.0 * age / ${DAY} + (n * 7 + age / ${HOUR}) % 13) * ${GiB},
      ${10_000 * GiB}
    from pools cross join ages`.execute(db);

  await sql`with recursive ${numbers('made', changes)}
    insert into changes (id, origin, state, command, title, requester_id, request, status, created_at, confirmed_at, moved_at)
    select lower(hex(randomblob(6))), n, 'succeeded', 'volume expand', 'Expand a volume', 'U1', printf('%01500d', n), '{}',
      0, 0, ${now} - (case when n % 10 = 0 then 401 else 10 end) * ${DAY}
    from made`.execute(db);
  await sql`insert into change_resources select id, 'volume 410395:' || origin from changes`.execute(db);
  await sql`insert into change_steps select id, 0, 'succeeded', origin, 0, '{}' from changes`.execute(db);

  await sql`with recursive ${numbers('made', alerts)}
    insert into alerts (id, identity, alert, course, started_at, resolved_at)
    select lower(hex(randomblob(6))), n, printf('%0300d', n), '{}', 0,
      ${now} - (case when n < ${alerts / 10} then 91 else 10 end) * ${DAY}
    from made`.execute(db);
  await sql`insert into alert_posts (alert_id, channel, digest_id, escalated)
    select id, 'C1', case when identity % 2 = 0 then 'digest' || (identity / 1000) end, 0 from alerts`.execute(db);

  await sql`insert into outbox (tag, subject, audience, channel, broadcast, ts, revision, priority, attempts)
    select subject, subject, 'C1', 'C1', 0, '1.1', 0, 0, 0 from (
      select 'change:' || id as subject from changes union select 'alert:' || coalesce(digest_id, alert_id) from alert_posts
    )`.execute(db);
  await sql`with recursive ${numbers('made', cursors)}
    insert into expiring select 'cursor:' || hex(randomblob(8)), printf('%0150d', n), n from made`.execute(db);

  const lockOn = (id: number) => ({
    resource: `volume 410395:${id}`,
    name: labelOf(id),
    reason: '',
    locked_by: 'U1',
    locked_at: 0,
  });
  await db
    .insertInto('locks')
    .values(Array.from({ length: locks }, (_, place) => lockOn(1000 + place)))
    .execute();
}
