import { authorize, joinRoleTitles, type RoleRequirement } from '../../access/permissions.ts';
import type { Freshness, Person } from '../../access/workspace.ts';
import { isHidFailure } from '../../hid/errors.ts';
import type { RequestProgress } from '../../inventory/request-progress.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import type { Text } from '../../text/rich-text.ts';
import { approversOf, type Change, changeStatusSchema } from '../change.ts';
import type { ChangePipeline } from '../pipeline.ts';
import { planDifferences } from '../plan.ts';

export type LastCheckResult =
  { found: 'as planned' } | { found: 'differences'; reasons: Text[] } | { found: 'doubt'; reason: Text };

const verdictOn = (reasons: Text[]): LastCheckResult =>
  reasons.length > 0 ? { found: 'differences', reasons } : { found: 'as planned' };

/** The last look before sending: do the people still hold their roles, and is the target the one that they saw? */
export async function runLastChecks(
  pipeline: ChangePipeline,
  change: Change,
  progress: RequestProgress,
): Promise<LastCheckResult> {
  const target = await checkTarget(pipeline, change, progress);
  if (target.found !== 'as planned') return target;
  // Roles come second: reading the target can take long, and an unlink made meanwhile must count.
  return checked(pipeline, async () => [
    ...(await laterChangesToTarget(pipeline, change)),
    ...(await lostRoles(pipeline, change, 'current')),
  ]);
}

export const checkRoles = (pipeline: ChangePipeline, change: Change, freshness: Freshness): Promise<LastCheckResult> =>
  checked(pipeline, () => lostRoles(pipeline, change, freshness));

/** Plans the same request again from fresh reads, and compares. */
export function checkTarget(
  pipeline: ChangePipeline,
  { request }: Change,
  progress?: RequestProgress,
): Promise<LastCheckResult> {
  return checked(pipeline, async () => {
    const current = await pipeline.planner.replan(request, progress);
    if (current.doubt) throw new CouldNotCheck(current.doubt);
    const unguarded = request.plan.format > 1 && request.approvals === 0 && !request.confirmByName;
    return [
      ...planDifferences(request.plan, current),
      ...(unguarded && current.guarded ? ['Its effect now needs approval.'] : []),
    ];
  });
}

async function checked({ log }: ChangePipeline, look: () => Promise<Text[]>): Promise<LastCheckResult> {
  try {
    return verdictOn(await look());
  } catch (error) {
    if (error instanceof CouldNotCheck) return { found: 'doubt', reason: error.text };
    if (isHidFailure(error)) return { found: 'doubt', reason: error.message };
    if (error instanceof Refusal) return verdictOn([error.text]);
    // Thrown on, it would have the check repeated every second, with nothing on the card to say why.
    log.error({ err: error }, 'A change could not be checked');
    return { found: 'doubt', reason: 'hidbot ran into a fault of its own, which is in its log.' };
  }
}

async function lostRoles({ access }: ChangePipeline, change: Change, freshness: Freshness): Promise<Text[]> {
  const { requester, roles, selfService } = change.request;
  const check = async (person: Person, need: RoleRequirement, part: string): Promise<Text[]> => {
    const permissions = await access.permissionsOf(person.id, freshness);
    const verdict = authorize(permissions, need);
    if (verdict.allowed) return [];
    if (verdict.because === 'doubt')
      throw new CouldNotCheck(`The roles of ${person.name} cannot be checked. ${permissions.doubt}`);
    const held = need.selfService ? 'a requester' : `a ${joinRoleTitles(roles)}`;
    return [`${person.name}, who ${part} this, ${permissions.person.barred ?? `is no longer ${held}`}.`];
  };
  const lost = await Promise.all([
    check(requester, { roles, selfService }, 'asked for'),
    ...approversOf(change).map((approver) => check(approver, { roles }, 'approved')),
  ]);
  return lost.flat();
}

/** A volume deleted and made again can look just like the old one. The bot's own record tells them apart. */
async function laterChangesToTarget({ store }: ChangePipeline, change: Change): Promise<Text[]> {
  const { resources } = change.request.plan;
  if (resources.length === 0) return [];
  const others = await store.db
    .selectFrom('change_resources')
    .innerJoin('changes', 'changes.id', 'change_resources.change_id')
    .select(['changes.id', 'state', 'resource', 'status', 'moved_at'])
    .where('resource', 'in', resources)
    .where('state', 'in', ['succeeded', 'partly succeeded', 'outcome unknown'])
    .where('changes.id', '!=', change.id)
    .execute();
  const { plannedSeq } = change.status;
  const later = others.filter(({ status, moved_at }) => {
    const { endedSeq } = changeStatusSchema.parse(JSON.parse(status));
    return endedSeq === undefined || plannedSeq === undefined ? moved_at > change.createdAt : endedSeq > plannedSeq;
  });
  return later.map(
    ({ id, state, resource }) =>
      `Change ${id} ${state === 'outcome unknown' ? 'may have' : 'has'} acted on ${resource} since this was planned.`,
  );
}
