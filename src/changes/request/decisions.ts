import { joinRoleTitles, type PersonPermissions } from '../../access/permissions.ts';
import { AccessDenied } from '../../access/refusals.ts';
import type { Person } from '../../access/workspace.ts';
import { queueNewCard } from '../../store/outbox-queue.ts';
import { paragraph } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { mention, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { countWithNoun, isSameName, quoteAndTruncate } from '../../text/words.ts';
import { type ApprovalDecision, approversOf, type Change } from '../change.ts';
import { requireNoFreeze } from '../guards/freezes.ts';
import { editChange, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { loadChangeOrRefuse } from '../records/load.ts';
import { applyChangeToBotRecords } from '../send/start.ts';
import type { ChangeState } from '../states.ts';
import {
  describeApprovals,
  missingApprovals,
  needsApprovalFromEachRole,
  rolesRequiredOfRequester,
} from './approvals.ts';
import { cancelWaitingCallsOfOtherChanges, reportDeletesAlreadySent } from './cancel-calls-of-other-changes.ts';
import { approvalDeadline } from './deadlines.ts';
import { requireUnderPendingLimit } from './pending-limit.ts';
import { isCardHiddenFromRequester } from './proposal.ts';

/** Someone acting on a change, with their roles as just checked. */
export interface DecidingPerson {
  permissions: PersonPermissions;
  channel: string;
}

export const idAndNameOfDecider = ({ permissions: { person } }: DecidingPerson): Person => ({
  id: person.id,
  name: person.name,
});
export const auditFieldsOfPerson = (actor: DecidingPerson) => ({
  by: idAndNameOfDecider(actor),
  channel: actor.channel,
});

/** A click that came after the change had moved on. Often it is the second of a double click. */
export class ChangeAlreadyMovedOn extends Refusal {}

export function requireChangeInState({ change, now }: ChangeEditor, ...states: ChangeState[]): void {
  const { state, status, request } = change;
  // The runner may not have noticed the expiry yet.
  const lapsed = (state === 'planned' || state === 'awaiting approval') && now >= (status.expiresAt ?? Infinity);
  if (lapsed || !states.includes(state)) {
    throw new ChangeAlreadyMovedOn(
      `Nothing was done: ${quoteAndTruncate(request.plan.title)} is already ${STATE_PHRASES[lapsed ? 'expired' : state]}.`,
    );
  }
}

const STATE_PHRASES: Record<ChangeState, string> = {
  planned: 'planned, and not yet confirmed',
  'awaiting approval': 'awaiting approval',
  ready: 'agreed',
  submitting: 'running',
  running: 'running',
  succeeded: 'done',
  'partly succeeded': 'over, and partly succeeded',
  failed: 'over, and failed',
  'outcome unknown': 'sent, with its outcome unknown',
  cancelled: 'cancelled',
  rejected: 'rejected',
  expired: 'expired',
  stale: 'over, as its plan went stale',
};

export function requireIsRequester(change: Change, actor: DecidingPerson, attempted: string): void {
  const { requester } = change.request;
  if (actor.permissions.person.id !== requester.id)
    throw new AccessDenied(`Only ${requester.name}, who asked for it, can ${attempted}.`);
}

/** An outdated plan is due at once, for the runner to end it. */
const dueTimeOnceAgreed = ({ change: { request }, now }: ChangeEditor): number =>
  request.plan.outdated ? now : (request.runAt ?? now);

export async function confirmChange(
  pipeline: PipelineServices,
  id: string,
  actor: DecidingPerson,
  typedName = '',
): Promise<Change> {
  const planned = await loadChangeOrRefuse(pipeline.store.db, id);
  const { approvals, confirmByName, plan, runAt, askedIn, requester } = planned.request;
  requireIsRequester(planned, actor, 'confirm it');
  await pipeline.access.require(actor.permissions, rolesRequiredOfRequester(planned.request), 'make this change');
  if (confirmByName && !isSameName(typedName.trim(), plan.target)) {
    throw new Refusal(`Type ${quoteAndTruncate(plan.target)} to confirm.`, 'name');
  }
  const needsCopy = await isCardHiddenFromRequester(pipeline, planned.request);

  return editChange(pipeline, id, async (editor) => {
    requireChangeInState(editor, 'planned');
    const { now } = editor;
    if (runAt !== undefined && runAt <= now)
      throw new Refusal(richText`Its time, ${timeInReadersZone(runAt)}, has passed. Plan it again.`);
    await requireNoFreeze(editor.tx, editor.change.request, now);
    if (approvals > 0 || runAt !== undefined) await requireUnderPendingLimit(editor);
    await editor.confirm(auditFieldsOfPerson(actor));
    await reportDeletesAlreadySent(editor);
    await cancelWaitingCallsOfOtherChanges(editor);
    if (needsCopy) await queueNewCard(editor.tx, `change:${id}`, askedIn, 'decision', requester.id);
    if (approvals === 0) {
      await editor.move('ready', { dueAt: dueTimeOnceAgreed(editor) });
      if (plan.isStop && runAt === undefined) await applyChangeToBotRecords(pipeline, editor);
    } else {
      const expiresAt = approvalDeadline(now, pipeline.policy.ttl, runAt);
      await editor.move('awaiting approval', { status: { expiresAt }, dueAt: now });
    }
    return editor.change;
  });
}

/** Throws unless the person may approve or reject the change. */
export async function requireMayApprove(
  pipeline: PipelineServices,
  change: Change,
  actor: DecidingPerson,
  verb: string,
): Promise<void> {
  const { roles, requester } = change.request;
  await pipeline.access.require(actor.permissions, { roles }, `${verb} this change`);
  if (actor.permissions.person.id !== requester.id) return;
  const instead = verb === 'approve' ? `It needs another ${joinRoleTitles(roles)}.` : 'Withdraw it instead.';
  throw new AccessDenied(`You cannot ${verb} your own request. ${instead}`);
}

async function decide(
  editor: ChangeEditor,
  actor: DecidingPerson,
  verdict: ApprovalDecision['verdict'],
): Promise<void> {
  const person = idAndNameOfDecider(actor);
  await editor.tx
    .insertInto('change_decisions')
    .values({
      change_id: editor.change.id,
      person_id: person.id,
      person_name: person.name,
      verdict,
      decided_at: editor.now,
    })
    .onConflict((conflict) =>
      conflict.columns(['change_id', 'person_id']).doUpdateSet({ verdict, decided_at: editor.now }),
    )
    .execute();
  const others = editor.change.decisions.filter((decision) => decision.person.id !== person.id);
  editor.change.decisions = [...others, { person, verdict, at: editor.now }];
}

export async function approveChange(pipeline: PipelineServices, id: string, actor: DecidingPerson): Promise<Change> {
  await requireMayApprove(pipeline, await loadChangeOrRefuse(pipeline.store.db, id), actor, 'approve');
  return editChange(pipeline, id, async (editor) => {
    const { change } = editor;
    requireChangeInState(editor, 'awaiting approval');
    const missing = missingApprovals(change);
    const { person, roles } = actor.permissions;
    const everyRole = needsApprovalFromEachRole(change.request);
    if (approversOf(change).some(({ id }) => id === person.id)) {
      const needed = everyRole
        ? describeApprovals(missing, 'a')
        : countWithNoun(missing[0]?.amount ?? 0, 'more approval');
      throw new ChangeAlreadyMovedOn(`You have already approved this. It needs ${needed}.`);
    }
    const counted = missing.flatMap((quota) => quota.roles).filter((role) => roles.includes(role));
    if (counted.length === 0)
      throw new ChangeAlreadyMovedOn(
        `Your role has approved this already. It still needs ${describeApprovals(missing, 'a')}.`,
      );
    await decide(editor, actor, 'approved');
    if (everyRole)
      await editor.amend({ approvedAs: { ...change.status.approvedAs, [person.id]: counted } }, change.dueAt);
    await editor.record('approved', {
      ...auditFieldsOfPerson(actor),
      detail: everyRole ? { roles: counted } : undefined,
    });
    if (missingApprovals(change).length > 0) await editor.redraw('decision');
    else await editor.move('ready', { dueAt: dueTimeOnceAgreed(editor) });
    return change;
  });
}

export async function rejectChange(
  pipeline: PipelineServices,
  id: string,
  actor: DecidingPerson,
  reason: string,
): Promise<Change> {
  await requireMayApprove(pipeline, await loadChangeOrRefuse(pipeline.store.db, id), actor, 'reject');
  if (reason.trim() === '') throw new Refusal('Give a reason, so that the requester knows what to do next.', 'reason');
  return editChange(pipeline, id, async (editor) => {
    requireChangeInState(editor, 'awaiting approval');
    await decide(editor, actor, 'rejected');
    const ending = [paragraph(`Reason for rejecting: ${reason}`)];
    await editor.move('rejected', { ...auditFieldsOfPerson(actor), status: { ending }, detail: { reason } });
    const title = richText`${mention(editor.change.request.requester.id)} ${idAndNameOfDecider(actor).name} rejected this request.`;
    await editor.reply({ title, parts: ending });
    return editor.change;
  });
}
