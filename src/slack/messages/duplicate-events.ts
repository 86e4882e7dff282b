import { DAY } from '../../runtime/clock.ts';
import type { Db } from '../../store/store.ts';

/** Slack gives up on an event after minutes, or after a day if the app has asked for delayed events. */
const CLAIM_LASTS = 3 * DAY;

/** True for the first to ask about a message, among all replicas and across restarts. */
export async function isFirstToClaimMessage(db: Db, id: string, now: number): Promise<boolean> {
  const claimed = await db
    .insertInto('expiring')
    .values({ key: `claimed:${id}`, value: '{}', expires_at: now + CLAIM_LASTS })
    .onConflict((conflict) => conflict.column('key').doNothing())
    .returning('key')
    .executeTakeFirst();
  return claimed !== undefined;
}
