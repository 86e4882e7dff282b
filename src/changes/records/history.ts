import type { Person } from '../../access/workspace.ts';
import { volumeApi } from '../../hid/api/volumes.ts';
import { parseVolumeResourceId } from '../../inventory/volume-ids.ts';
import { readRow } from '../../store/readable-rows.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { type RichText, richText, timeInReadersZone } from '../../text/rich-text.ts';
import type { Change } from '../change.ts';
import { describeState } from '../description.ts';
import { hasReachedDeletes, hasSentCallForResourceSince, plannedStartOf, waitingDeletes } from '../stages.ts';
import type { ChangeState, StepState } from '../states.ts';
import { loadChanges, loadChangesByQuery, parseChangeStatus } from './load.ts';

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

/** The changes in these states that name one of the resources. */
export async function loadChangesOn(db: ReadOnlyDb, resources: string[], states: ChangeState[]): Promise<Change[]> {
  if (resources.length === 0) return [];
  return loadChangesByQuery(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where('state', 'in', states)
      .where('id', 'in', db.selectFrom('change_resources').select('change_id').where('resource', 'in', resources)),
  );
}

/**
 * Those of these volumes whose delete is past a stop's reach. A call that is being sent may still be waiting for a connection,
 * and is looked at for locks once more before it leaves. So a lock can catch it, where a recovery cannot.
 */
export async function loadVolumesBeingDeleted(
  db: ReadOnlyDb,
  resources: string[],
  stop: 'lock' | 'recovery',
): Promise<Set<string>> {
  const inReach: StepState[] = ['waiting', 'not sent', 'failed', ...(stop === 'lock' ? (['sending'] as const) : [])];
  const steps = (await loadChangesOn(db, resources, ['submitting', 'running'])).flatMap((change) => change.steps);
  const paths = new Set(
    steps.flatMap(({ call: { write }, state }) =>
      write.method === 'DELETE' && !inReach.includes(state) ? write.path : [],
    ),
  );
  return new Set(
    resources.filter((resource) => {
      const volume = parseVolumeResourceId(resource);
      return volume && paths.has(volumeApi.get(volume.systemId, volume.id).path);
    }),
  );
}

export const RETIRING_COMMANDS = ['volume retire', 'server retire'];

/** The retirements that have been confirmed, and still have something to delete. */
export async function loadPendingRetirements(db: ReadOnlyDb): Promise<Change[]> {
  const changes = await loadChangesByQuery(
    db,
    db
      .selectFrom('changes')
      .select('id')
      .where('state', 'in', ['awaiting approval', 'ready', 'submitting', 'running'])
      .where('command', 'in', RETIRING_COMMANDS)
      .orderBy('created_at'),
  );
  return changes.filter((change) => waitingDeletes(change).length > 0);
}

export const loadRetirementsAtTheirDeletes = async (db: ReadOnlyDb): Promise<Change[]> =>
  (await loadPendingRetirements(db)).filter(hasReachedDeletes);

const MAY_HAVE_ACTED: readonly string[] = ['succeeded', 'partly succeeded', 'outcome unknown'];

/** Each other change that has acted on one of the resources since this one was planned, or may have. */
export async function loadLaterActions(
  db: ReadOnlyDb,
  change: Change,
  resources: string[],
  endings = MAY_HAVE_ACTED,
): Promise<{ id: string; state: string; resource: string; title: string }[]> {
  if (resources.length === 0) return [];
  const others = await db
    .selectFrom('change_resources')
    .innerJoin('changes', 'changes.id', 'change_resources.change_id')
    .select(['changes.id', 'state', 'resource', 'title', 'status', 'moved_at'])
    .where('resource', 'in', resources)
    .where('state', 'in', [...endings, 'ready', 'submitting', 'running', 'cancelled'])
    .where('changes.id', 'not in', [change.id, ...change.request.plan.takesBack.map(({ changeId }) => changeId)])
    .execute();
  const { plannedSeq = 0 } = change.status;
  const statuses = new Map(others.map(({ id, status }) => [id, status]));
  const inStages = [...statuses].flatMap(([id, status]) =>
    readRow({ status }, parseChangeStatus)?.stageSeqs ? id : [],
  );
  const staged = new Map((await loadChanges(db, inStages)).map((each) => [each.id, each]));
  return others.filter(({ id, state, resource, status, moved_at }) => {
    // A change in stages acts long before it ends, and not on all that it names.
    const other = staged.get(id);
    if (other) return hasSentCallForResourceSince(other, resource, plannedSeq);
    if (!endings.includes(state)) return false;
    const endedSeq = readRow({ status }, parseChangeStatus)?.endedSeq;
    // Only its time is left to go by if its status is damaged.
    return endedSeq === undefined ? moved_at > change.createdAt : endedSeq > plannedSeq;
  });
}

const MOST_PENDING_NAMED = 5;

/** A line for each confirmed change to these resources that has not ended. */
export async function loadNotesOnChangesUnderWay(
  db: ReadOnlyDb,
  resources: string[],
  counts = (_change: Change): boolean => true,
  mayReadChangesOf: (requester: Person) => boolean,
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
    .filter((change) => counts(change) && concerns(change))
    .map((change) => {
      const { plan, requester } = change.request;
      const startAt =
        change.state === 'ready' || change.state === 'awaiting approval' ? plannedStartOf(change) : undefined;
      const when = startAt === undefined ? '' : richText`, for ${timeInReadersZone(startAt)}`;
      const progress = richText`${describeState(change).toLowerCase()}${when}; change ${change.id}`;
      return mayReadChangesOf(requester)
        ? richText`${plan.title} (${progress} by ${requester.name})`
        : richText`Another person's change (${progress})`;
    });
}
