import { code, say, type Text, time } from '../basics/text.ts';
import type { Db, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { Blocked } from './audit.ts';
import type { Request } from './change.ts';

export type Freeze = Omit<Tables['freezes'], 'id'>;

/** The freeze that is in force at a moment, if one is. */
export function freezeAt(db: Db, at: number): Promise<Freeze | undefined> {
  return db.selectFrom('freezes').select(['until', 'reason', 'set_by']).where('until', '>', at).executeTakeFirst();
}

/** A freeze holds whatever goes to HID, except changes to access: someone's rights may have to end during one. */
export const isFreezable = ({ plan, roles }: Pick<Request, 'plan' | 'roles'>): boolean =>
  plan.calls.length > 0 && !roles.includes('security');

export async function freezeOver(
  db: Db,
  request: Pick<Request, 'plan' | 'roles'>,
  at: number,
): Promise<Freeze | undefined> {
  return isFreezable(request) ? freezeAt(db, at) : undefined;
}

/** Starts, replaces or ends the freeze. Changes that were waiting for the old one are looked at again. */
export async function setFreeze(tx: Tx, freeze: Freeze | undefined, now: number): Promise<void> {
  await tx.deleteFrom('freezes').execute();
  if (freeze)
    await tx
      .insertInto('freezes')
      .values({ id: 'first', ...freeze })
      .execute();
  await tx.updateTable('changes').set({ due_at: now }).where('state', '=', 'ready').where('due_at', '>', now).execute();
}

export const describeFreeze = ({ until, reason, set_by }: Freeze): Text =>
  say`Storage changes are frozen until ${time(until)}, by ${set_by}: ${reason}`;

export async function requireNoFreeze(
  db: Db,
  request: Pick<Request, 'plan' | 'roles' | 'runAt'>,
  now: number,
): Promise<void> {
  const freeze = await freezeOver(db, request, request.runAt ?? now);
  if (freeze)
    throw new Blocked(
      say`${describeFreeze(freeze)}\nAsk again afterwards, or schedule it for then with ${code('--at')}.`,
      request.plan,
    );
}
