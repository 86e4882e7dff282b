import type { Db } from '../store/store.ts';
import type { Change } from './change.ts';
import { changesFrom } from './ledger.ts';

/** The latest change that hidbot made to a resource, with any command or with one of these. */
export async function lastChangeTo(db: Db, resource: string, commands?: string[]): Promise<Change | undefined> {
  const [change] = await changesFrom(
    db,
    db
      .selectFrom('change_resources')
      .innerJoin('changes', 'changes.id', 'change_resources.change_id')
      .select('changes.id')
      .where('resource', '=', resource)
      .where('state', 'in', ['succeeded', 'partly succeeded'])
      .$if(commands !== undefined, (query) => query.where('command', 'in', commands ?? []))
      .orderBy('moved_at', 'desc')
      .limit(1),
  );
  return change;
}

/** The change that started one of these jobs. In HID, they all bear the bot's account. */
export async function changeBehind(db: Db, jobIds: string[]): Promise<Change | undefined> {
  const [change] = await changesFrom(
    db,
    db.selectFrom('change_steps').select('change_id as id').where('job_id', 'in', jobIds),
  );
  return change;
}
