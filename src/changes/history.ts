import type { Db } from '../store/store.ts';
import type { Change } from './change.ts';
import { changesFrom } from './ledger.ts';

const MOST_LOOKED_BACK = 100;

/** The changes that hidbot has made to a resource, latest first. */
export function changesTo(db: Db, resource: string): Promise<Change[]> {
  return changesFrom(
    db,
    db
      .selectFrom('change_resources')
      .innerJoin('changes', 'changes.id', 'change_resources.change_id')
      .select('changes.id')
      .where('resource', '=', resource)
      .where('state', 'in', ['succeeded', 'partly succeeded'])
      .orderBy('moved_at', 'desc')
      .limit(MOST_LOOKED_BACK),
  );
}

/** The change that started one of these jobs. In HID, they all bear the bot's account. */
export async function changeBehind(db: Db, jobIds: string[]): Promise<Change | undefined> {
  const [change] = await changesFrom(
    db,
    db.selectFrom('change_steps').select('change_id as id').where('job_id', 'in', jobIds),
  );
  return change;
}
