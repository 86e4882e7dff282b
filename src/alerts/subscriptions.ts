import { z } from 'zod';
import type { Person } from '../access/workspace.ts';
import { forgetClosedChannelNotice, queueNotice } from '../store/outbox-queue.ts';
import { readRows } from '../store/readable-rows.ts';
import type { ReadOnlyDb, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import type { Document } from '../text/document.ts';
import { type Alert, isCriticalAlert, isMonitoringOutage, isPoolAlert } from './alert.ts';

const mentionable = z.object({ id: z.string(), name: z.string() });

const termsSchema = z.object({
  /** The least level wanted. */
  level: z.enum(['warning', 'critical']).optional(),
  kind: z.enum(['capacity', 'hardware']).optional(),
  systemId: z.string().optional(),
  /** Who hears of critical alerts. */
  mention: mentionable.optional(),
  /** How long a critical alert may go unacknowledged. */
  escalateAfter: z.number().optional(),
  escalateTo: mentionable.optional(),
});
export type SubscriptionSettings = z.infer<typeof termsSchema>;

export interface Subscription extends SubscriptionSettings {
  channel: string;
  /** Who last set its terms. */
  owner: Person;
}

/** Whatever a channel listens for, it needs to know when that has gone out of sight. */
export function matchesSubscription(alert: Alert, { level, kind, systemId }: SubscriptionSettings): boolean {
  if (systemId !== undefined && alert.component !== 'hid' && systemId !== alert.systemId) return false;
  if (isMonitoringOutage(alert)) return true;
  return (
    (level !== 'critical' || isCriticalAlert(alert)) &&
    (kind === undefined || isPoolAlert(alert) === (kind === 'capacity'))
  );
}

export const parseSubscriptionRow = ({
  channel,
  terms,
  owner_id,
  owner_name,
}: Tables['subscriptions']): Subscription => ({
  channel,
  owner: { id: owner_id, name: owner_name },
  ...termsSchema.parse(JSON.parse(terms)),
});

export async function loadSubscriptions(db: ReadOnlyDb): Promise<Subscription[]> {
  const rows = await db.selectFrom('subscriptions').selectAll().orderBy('channel').execute();
  return readRows(rows, parseSubscriptionRow);
}

export const loadSubscriptionOf = async (db: ReadOnlyDb, channel: string): Promise<Subscription | undefined> =>
  (await loadSubscriptions(db)).find((each) => each.channel === channel);

export async function notifyChannelsCoveringSystem(tx: Tx, id: string, notice: Document): Promise<void> {
  for (const { channel, systemId = id } of await loadSubscriptions(tx))
    if (systemId === id) await queueNotice(tx, channel, notice, 'alert');
}

/** A channel has one subscription, so subscribing again replaces its terms. */
export async function subscribeChannel(tx: Tx, { channel, owner, ...terms }: Subscription): Promise<void> {
  const row = { channel, terms: JSON.stringify(terms), owner_id: owner.id, owner_name: owner.name };
  await tx
    .insertInto('subscriptions')
    .values(row)
    .onConflict((conflict) => conflict.column('channel').doUpdateSet(row))
    .execute();
  await forgetClosedChannelNotice(tx, channel);
  // Cards that were dropped, while the channel was closed and not subscribed, get another try.
  await tx
    .updateTable('outbox')
    .set({ due_at: 0, attempts: 0 })
    .where('audience', '=', channel)
    .where('subject', 'like', 'alert:%')
    .where('card_seq', 'is', null)
    .where('ts', 'is', null)
    .where('due_at', 'is', null)
    .execute();
}

export async function unsubscribeChannel(tx: Tx, channel: string): Promise<boolean> {
  const { numDeletedRows } = await tx
    .deleteFrom('subscriptions')
    .where('channel', '=', channel)
    .executeTakeFirstOrThrow();
  return numDeletedRows > 0;
}
