import { decideAccess, describeRoleHolder, type RoleRequirement } from '../../access/permissions.ts';
import type { LookupFreshness, Person } from '../../access/workspace.ts';
import type { HidWrite } from '../../hid/endpoint.ts';
import { isHidFailure } from '../../hid/errors.ts';
import { RequestProgress } from '../../inventory/request-progress.ts';
import { DAY, HOUR, MINUTE, SECOND } from '../../runtime/clock.ts';
import { reportWhileWaiting } from '../../runtime/tasks.ts';
import { paragraph } from '../../text/document.ts';
import { CouldNotCheck, Refusal } from '../../text/refusal.ts';
import { mention, type RichText, richText } from '../../text/rich-text.ts';
import { approversOf, type Change } from '../change.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { PlanStage } from '../plan.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadLaterActions } from '../records/history.ts';
import { differencesFromCreatedVolumes } from '../records/volumes-in-plans.ts';
import { loadRetiredVolumesActedOn } from '../recycle-bin/keep-volumes.ts';
import { dueTimeOfDeletes, ON_TIME_WITHIN_MS } from '../recycle-bin/notice.ts';
import { rolesRequiredOfRequester, rolesToRecheckForApprover } from '../request/approvals.ts';
import {
  commandArgsForCalls,
  currentLaterStage,
  dependenciesOfNextCalls,
  hasReachedDeletes,
  possiblyUnsentStepsOfStage,
} from '../stages.ts';
import {
  needForApprovalThatHasArisen,
  planDifferences,
  replannedCallForEachAgreedCall,
  stageDifferences,
} from './stale-plan-differences.ts';

export type LastCheckResult =
  | {
      found: 'as planned';
      /** Items to leave out, each with the reason. */
      spared?: Map<string, string>;
      /** The calls with what an earlier stage made filled in, by their steps' positions. */
      filledWrites?: Map<number, HidWrite | undefined>;
    }
  | { found: 'differences'; reasons: RichText[] }
  | { found: 'doubt'; reason: RichText };

const verdictOn = (reasons: RichText[]): LastCheckResult =>
  reasons.length > 0 ? { found: 'differences', reasons } : { found: 'as planned' };

/** The last look before sending: do the people still hold their roles, and is the target the one that they saw? */
export async function runLastChecks(
  pipeline: PipelineServices,
  change: Change,
  progress: RequestProgress,
): Promise<LastCheckResult> {
  const target = await replanAndCompare(pipeline, change, progress);
  if (target.found !== 'as planned') return target;
  // Roles come second: reading the target can take long, and an unlink made meanwhile must count.
  return checked(pipeline, async () => {
    const { db } = pipeline.store;
    const { spared } = target;
    for (const [resource, reason] of spared ? await loadRetiredVolumesActedOn(db, change) : [])
      if (!spared?.has(resource)) spared?.set(resource, reason);
    const actions = spared ? [] : await loadLaterActions(db, change, dependenciesOfNextCalls(change).resources);
    // A volume deleted and made again can look just like the old one. The bot's own record tells them apart.
    const later = new Map(
      actions.map(({ id, state, resource }) => [
        resource,
        `Change ${id} ${state === 'outcome unknown' ? 'may have' : 'has'} acted on ${resource} since this was planned.`,
      ]),
    );
    const reasons = [...later.values(), ...(await lostRoles(pipeline, change, 'current'))];
    return reasons.length > 0 ? verdictOn(reasons) : target;
  });
}

export const recheckRoles = (
  pipeline: PipelineServices,
  change: Change,
  freshness: LookupFreshness,
): Promise<LastCheckResult> => checked(pipeline, async () => verdictOn(await lostRoles(pipeline, change, freshness)));

/** Plans the same request, or its present stage, again from fresh reads, and compares. */
export function replanAndCompare(
  pipeline: PipelineServices,
  change: Change,
  progress?: RequestProgress,
): Promise<LastCheckResult> {
  const { request } = change;
  const stage = currentLaterStage(change);
  return checked(pipeline, async () => {
    if (stage) return checkLaterStage(pipeline, change, stage, progress);
    const current = await pipeline.planner.replan(request, progress);
    if (current.doubt) throw new CouldNotCheck(current.doubt);
    return verdictOn([...planDifferences(request.plan, current), ...needForApprovalThatHasArisen(request, current)]);
  });
}

/** A plan that is partly carried out cannot be made again, so the command that the stage amounts to is planned. */
async function checkLaterStage(
  { planner, clock }: PipelineServices,
  change: Change,
  stage: PlanStage,
  progress?: RequestProgress,
): Promise<LastCheckResult> {
  const { request } = change;
  if (stage.sparesItems) {
    const { toKeep, doubt } = await planner.inspectBeforeDeleting(change, progress);
    if (doubt) throw new CouldNotCheck(doubt);
    return { found: 'as planned', spared: toKeep };
  }
  const steps = possiblyUnsentStepsOfStage(change);
  if (steps.length === 0) return { found: 'as planned' };
  const calls = steps.map(({ call }) => call);
  const current = await planner.replan(
    { ...request, command: stage.command, boundArgs: commandArgsForCalls(calls) },
    progress,
  );
  if (current.doubt) throw new CouldNotCheck(current.doubt);
  const differences = [
    ...differencesFromCreatedVolumes(change, current, clock.now()),
    ...stageDifferences(request.plan, stage, calls, current),
    ...needForApprovalThatHasArisen(request, current),
  ];
  if (differences.length > 0 || stage.filledLater.length === 0) return verdictOn(differences);
  const filled = replannedCallForEachAgreedCall(stage, calls, current);
  return {
    found: 'as planned',
    filledWrites: new Map(steps.map(({ position }, index) => [position, filled[index]?.write])),
  };
}

async function checked({ log }: PipelineServices, look: () => Promise<LastCheckResult>): Promise<LastCheckResult> {
  try {
    return await look();
  } catch (error) {
    if (error instanceof CouldNotCheck) return { found: 'doubt', reason: error.text };
    if (isHidFailure(error)) return { found: 'doubt', reason: error.message };
    if (error instanceof Refusal) return verdictOn([error.text]);
    // Thrown on, it would have the check repeated every second, with nothing on the card to say why.
    log.error({ err: error }, 'A change could not be checked');
    return { found: 'doubt', reason: 'hidbot ran into a fault of its own, which is in its log.' };
  }
}

async function lostRoles(
  { access }: PipelineServices,
  change: Change,
  freshness: LookupFreshness,
): Promise<RichText[]> {
  const check = async (person: Person, need: RoleRequirement, part: string): Promise<RichText[]> => {
    const permissions = await access.permissionsOf(person.id, freshness);
    const verdict = decideAccess(permissions, need);
    if (verdict.allowed) return [];
    if (verdict.because === 'doubt')
      throw new CouldNotCheck(`The roles of ${person.name} cannot be checked. ${permissions.doubt}`);
    const held = need.selfService ? 'a requester' : `a ${describeRoleHolder(need)}`;
    return [`${person.name}, who ${part} this, ${permissions.person.barred ?? `is no longer ${held}`}.`];
  };
  const lost = await Promise.all([
    check(change.request.requester, rolesRequiredOfRequester(change.request), 'asked for'),
    ...approversOf(change).map((approver) => check(approver, rolesToRecheckForApprover(change, approver), 'approved')),
  ]);
  return lost.flat();
}

const SHOW_PROGRESS_AFTER = 1.5 * SECOND;
const SHOW_PROGRESS_EVERY = 3 * SECOND;
const CHECKS = { retryAfter: 10 * SECOND, giveUpAfter: 2 * MINUTE };

const nothingSent = (change: Change): string =>
  `Nothing ${currentLaterStage(change) ? 'of this stage ' : ''}has been sent${change.status.mayHaveRun ? ' since the restore' : ''}`;

export function runLastChecksShowingProgress(pipeline: PipelineServices, change: Change): Promise<LastCheckResult> {
  const progress = new RequestProgress();
  return reportWhileWaiting(
    pipeline.clock,
    runLastChecks(pipeline, change, progress),
    (reportsMade) => (reportsMade === 0 ? SHOW_PROGRESS_AFTER : SHOW_PROGRESS_EVERY),
    () =>
      editChangeIfStateUnchanged(pipeline, change, async (editor) => {
        // A change that is held or being retried has a note that matters more.
        if (editor.change.status.restored || editor.change.status.doubtSince !== undefined) return;
        await editor.amend(
          { note: `${nothingSent(change)} yet: the last checks are under way. ${progress.describe()}` },
          editor.change.dueAt,
        );
      }),
  );
}

export async function retryLastChecksOrFail(editor: ChangeEditor, reason: RichText): Promise<void> {
  const doubtSince = Math.min(editor.change.status.doubtSince ?? editor.now, editor.now);
  if (hasReachedDeletes(editor.change)) return retryDeletes(editor, reason, doubtSince);
  const { retryAfter, giveUpAfter } = CHECKS;
  if (editor.now - doubtSince >= giveUpAfter) {
    return endWithoutSending(editor, 'failed', 'The checks before sending could not be made', [paragraph(reason)]);
  }
  const note = richText`${nothingSent(editor.change)}: the last checks could not be made, and will be tried again. ${reason}`;
  // It may go on for long, and a recovery of one of its volumes must not wait for it.
  if (currentLaterStage(editor.change)) await editor.releaseClaims();
  await editor.amend({ note, doubtSince }, editor.now + retryAfter);
}

/** A retirement's delete has no window to keep to, so it outlasts any outage. Its checks are tried less and less often. */
async function retryDeletes(editor: ChangeEditor, reason: RichText, doubtSince: number): Promise<void> {
  const { change, now } = editor;
  const { toldOverdue } = change.status;
  const isOverdue = now - dueTimeOfDeletes(change) > ON_TIME_WITHIN_MS;
  const outlook = isOverdue ? 'Once they can, it will wait again, with fresh notice.' : 'They will be tried again.';
  const note = richText`The delete is not being sent, because its last checks cannot be made. ${outlook} ${reason}`;
  if (isOverdue && !toldOverdue) {
    const { requester, plan } = change.request;
    await editor.reply({ title: richText`${mention(requester.id)} ${note}`, parts: [], undoLabel: plan.undo?.label });
  }
  const pause = !isOverdue ? MINUTE : now - doubtSince < DAY ? 5 * MINUTE : HOUR;
  await editor.releaseClaims();
  await editor.amend({ note, doubtSince, toldOverdue: isOverdue }, now + pause);
}
