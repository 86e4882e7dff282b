import { DAY } from '../runtime/clock.ts';
import type { Db } from '../store/store.ts';

const DELIVERIES_REMEMBERED = 2000;
/** Slack gives up on an event after minutes, or after a day if the app has asked for delayed events. */
const CLAIM_LASTS = 3 * DAY;

/** True for the first to ask about a message, among all replicas and across restarts. */
export async function tryClaimMessage(db: Db, id: string, now: number): Promise<boolean> {
  const claimed = await db
    .insertInto('expiring')
    .values({ key: `claimed:${id}`, value: '{}', expires_at: now + CLAIM_LASTS })
    .onConflict((conflict) => conflict.column('key').doNothing())
    .returning('key')
    .executeTakeFirst();
  return claimed !== undefined;
}

/** Slack can deliver a payload twice. This spares the person a doubled answer; the database spares HID a doubled call. */
export function createDeliveryDeduplicator<T>(): (key: string, work: () => Promise<T>) => Promise<T> {
  const seen = new Map<string, Promise<T>>();
  return (key, work) => {
    const result = (key && seen.get(key)) || work();
    seen.set(key, result);
    if (seen.size > DELIVERIES_REMEMBERED) seen.delete(seen.keys().next().value ?? '');
    return result;
  };
}
