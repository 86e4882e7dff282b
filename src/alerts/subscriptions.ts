import { z } from 'zod';
import { kindOf } from '../hid/api/monitoring.ts';
import { addCard } from '../store/cards.ts';
import type { Db, Tx } from '../store/store.ts';
import { type Alert, isCritical } from './alert.ts';
import { openIncidents } from './incidents.ts';

const filterSchema = z.object({
  /** The least level wanted. */
  level: z.enum(['warning', 'critical']).optional(),
  kind: z.enum(['capacity', 'hardware']).optional(),
  systemId: z.string().optional(),
});
export type Filter = z.infer<typeof filterSchema>;

export const passes = (alert: Alert, { level, kind, systemId }: Filter): boolean =>
  (level !== 'critical' || isCritical(alert)) &&
  (kind === undefined || kind === kindOf(alert.component)) &&
  (systemId === undefined || systemId === alert.systemId);

export interface Subscription {
  channel: string;
  filter: Filter;
}

export async function allSubscriptions(db: Db): Promise<Subscription[]> {
  const rows = await db.selectFrom('subscriptions').selectAll().execute();
  return rows.map(({ channel, filter }) => ({ channel, filter: filterSchema.parse(JSON.parse(filter)) }));
}

/** A channel has one subscription, so subscribing again replaces its filter. */
export async function subscribe(tx: Tx, channel: string, filter: Filter): Promise<void> {
  const row = { channel, filter: JSON.stringify(filter) };
  await tx
    .insertInto('subscriptions')
    .values(row)
    .onConflict((conflict) => conflict.column('channel').doUpdateSet(row))
    .execute();
  await route(tx, [{ channel, filter }]);
}

export async function unsubscribe(tx: Tx, channel: string): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom('subscriptions')
    .where('channel', '=', channel)
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}

/** Gives each open alert a card in each of these channels that wants it and has none. */
export async function route(tx: Tx, subscriptions: Subscription[]): Promise<void> {
  for (const { id, alert } of await openIncidents(tx)) {
    const cards = await tx.selectFrom('outbox').select('audience').where('subject', '=', `alert:${id}`).execute();
    for (const { channel, filter } of subscriptions) {
      const posted = cards.some(({ audience }) => audience === channel);
      if (!posted && passes(alert, filter)) await addCard(tx, `alert:${id}`, channel, 'alert');
    }
  }
}
