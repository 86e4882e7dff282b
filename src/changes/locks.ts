import { say, type Text, time } from '../basics/text.ts';
import type { Db, Tx } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';

/** A lock is the bot's own: it keeps hidbot from deleting or detaching a volume, and HID knows nothing of it. */
export type Lock = Tables['locks'];

export async function locksOn(db: Db, resources: string[]): Promise<Lock[]> {
  return resources.length === 0 ? [] : db.selectFrom('locks').selectAll().where('resource', 'in', resources).execute();
}

export async function addLock(tx: Tx, lock: Lock): Promise<void> {
  await tx
    .insertInto('locks')
    .values(lock)
    .onConflict((conflict) => conflict.doNothing())
    .execute();
}

export async function removeLock(tx: Tx, resource: string): Promise<void> {
  await tx.deleteFrom('locks').where('resource', '=', resource).execute();
}

export const describeLock = ({ locked_by, locked_at, reason }: Lock): Text =>
  say`by ${locked_by}, ${time(locked_at)}${reason ? `: ${reason}` : ''}`;
