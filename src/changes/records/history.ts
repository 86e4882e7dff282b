import type { ReadOnlyDb } from '../../store/store.ts';
import { type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { describeState } from '../description.ts';
import { plannedStartOf } from '../stages.ts';
import { loadChangesByQuery } from './load.ts';

const MOST_LOOKED_BACK = 100;

/** The changes that hidbot has made to a resource, latest first. */
export function loadSuccessfulChangesTo(db: ReadOnlyDb, resource: string): Promise<Change[]> {
  return loadChangesByQuery(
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
export async function loadChangeThatStartedJob(db: ReadOnlyDb, jobIds: string[]): Promise<Change | undefined> {
  const [change] = await loadChangesByQuery(
    db,
    db.selectFrom('change_steps').select('change_id as id').where('job_id', 'in', jobIds),
  );
  return change;
}

const MOST_PENDING_NAMED = 5;

/** A line for each confirmed change to these resources that has not ended. */
export async function loadNotesOnChangesUnderWay(
  db: ReadOnlyDb,
  resources: string[],
  except: string[] = [],
): Promise<RichText[]> {
  if (resources.length === 0) return [];
  const changes = await loadChangesByQuery(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where('state', 'in', ['awaiting approval', 'ready', 'submitting', 'running'])
      .where('id', 'in', db.selectFrom('change_resources').select('change_id').where('resource', 'in', resources))
      .orderBy('created_at')
      .limit(MOST_PENDING_NAMED),
  );
  const isOverFor = ({ steps }: Change, resource: string): boolean =>
    steps.some(({ call, findings }) => call.resource === resource && findings.spared);
  const concerns = (change: Change): boolean =>
    resources.some((resource) => change.request.plan.resources.includes(resource) && !isOverFor(change, resource)) ||
    !change.steps.some(({ findings }) => findings.spared);
  return changes
    .filter((change) => !except.includes(change.id) && concerns(change))
    .map((change) => {
      const { plan, requester } = change.request;
      const startAt =
        change.state === 'ready' || change.state === 'awaiting approval' ? plannedStartOf(change) : undefined;
      const when = startAt === undefined ? '' : richText`, for ${timeInReadersZone(startAt)}`;
      return richText`${plan.title} (${describeState(change).toLowerCase()}${when}; change ${change.id} by ${requester.name})`;
    });
}
