import { hasWaitElapsed, MINUTE, SECOND } from '../../runtime/clock.ts';
import { isCardPostedIn } from '../../store/outbox-queue.ts';
import type { Change } from '../change.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { askApprovers, chooseApproversToAsk } from './notify-approvers.ts';

export const TIME_TO_CONFIRM_PLAN_MS = 30 * MINUTE;
/** After this long, the approvers are not kept waiting for a card that Slack has yet to take. */
const WAIT_FOR_CARD = 20 * SECOND;

/** A request with a time can be approved until then. An approval that came later would run it outside its window. */
export const approvalDeadline = (now: number, ttl: number, runAt: number | undefined): number => runAt ?? now + ttl;

export async function expireUnconfirmedPlan(pipeline: PipelineServices, plan: Change): Promise<void> {
  await editChangeIfStateUnchanged(pipeline, plan, (editor) => editor.move('expired'));
}

/** A request that is waiting for approval is put to the approvers at once, again half-way to its expiry, and then expires. */
export async function askApproversOrExpire(pipeline: PipelineServices, change: Change): Promise<void> {
  const { expiresAt = 0, approversAsked, reminded } = change.status;
  const { confirmedAt = 0, request } = change;
  const now = pipeline.clock.now();
  const edit = (work: (editor: ChangeEditor) => Promise<void>) => editChangeIfStateUnchanged(pipeline, change, work);
  const lookAgainAt = (time: number) => edit((editor) => editor.amend({}, Math.min(time, expiresAt)));
  if (now >= expiresAt) return edit((editor) => endWithoutSending(editor, 'expired', 'It was not approved in time'));
  if (reminded) return lookAgainAt(expiresAt);

  const isCardShown = await isCardPostedIn(pipeline.store.db, `change:${change.id}`, request.cardIn);
  if (!isCardShown && !hasWaitElapsed(WAIT_FOR_CARD, confirmedAt, now)) return lookAgainAt(now + SECOND);
  const approvers = await chooseApproversToAsk(pipeline, change, isCardShown);
  // Slack may be failing, or the first approver may be linked only later.
  if (approvers.inThread.length + approvers.byDm.length === 0) return lookAgainAt(now + MINUTE);
  await edit(async (editor) => {
    await askApprovers(editor, approvers, approversAsked ? 'reminder' : 'request');
    const remindAt = Math.round((now + expiresAt) / 2);
    await editor.amend({ approversAsked: true, reminded: approversAsked }, approversAsked ? expiresAt : remindAt);
  });
}
