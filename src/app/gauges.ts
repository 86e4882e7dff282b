import { Gauge, type Registry } from 'prom-client';
import { loadPollState } from '../alerts/monitoring-outages.ts';
import type { BackgroundHealth } from '../runtime/background-health.ts';
import { type Clock, SECOND } from '../runtime/clock.ts';
import { loadChannelsWithHeldMessages } from '../store/outbox-queue.ts';
import type { Db } from '../store/store.ts';

interface Sources {
  db: Db;
  clock: Clock;
  holdsLease(): boolean;
  health: BackgroundHealth;
}

/** Adds the figures that are the same on every replica, and whether this one does the background work. */
export function addDatabaseGauges(registry: Registry, { db, clock, holdsLease, health }: Sources): void {
  const gauge = (name: string, help: string, read: () => Promise<unknown>) =>
    new Gauge({
      name: `hidbot_${name}`,
      help,
      registers: [registry],
      // The counters are wanted most when the database is away, so its absence must not fail the whole answer.
      async collect() {
        this.set(Number(await read().catch(() => Number.NaN)));
      },
    });
  const waiting = db.selectFrom('outbox').where('due_at', 'is not', null);
  const countOf = async (query: { executeTakeFirstOrThrow(): Promise<{ total: unknown }> }) =>
    (await query.executeTakeFirstOrThrow()).total;
  const total = db.fn.countAll().as('total');

  gauge('outbox_depth', 'Cards and replies that Slack does not yet show.', () => countOf(waiting.select(total)));
  gauge('outbox_oldest_seconds', 'How long the oldest of them has waited.', async () => {
    const { oldest } = await waiting.select(({ fn }) => fn.min('queued_at').as('oldest')).executeTakeFirstOrThrow();
    return oldest ? Math.max(0, clock.now() - oldest) / SECOND : 0;
  });
  gauge(
    'outbox_closed_channels',
    'Channels for which messages are held.',
    async () => (await loadChannelsWithHeldMessages(db)).size,
  );
  gauge('pending_approvals', 'Changes that await approval.', () =>
    countOf(db.selectFrom('changes').where('state', '=', 'awaiting approval').select(total)),
  );
  gauge(
    'last_good_poll_timestamp_seconds',
    "When all of HID's alerts were last read.",
    async () => ((await loadPollState(db)).lastGoodPollAt ?? 0) / SECOND,
  );
  gauge('on_duty', 'Whether this process does the background work.', async () => holdsLease());
  gauge('damaged_rows', 'Rows that cannot be read, and have been set aside.', () =>
    countOf(db.selectFrom('damaged_rows').select(total)),
  );
  new Gauge({
    name: 'hidbot_background_work_failing',
    help: "1 for each kind of this process's background work that keeps failing.",
    labelNames: ['work'],
    registers: [registry],
    collect() {
      const failing = health.failing();
      for (const work of health.names) this.set({ work }, Number(failing.includes(work)));
    },
  });
}
