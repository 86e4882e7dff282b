import { MINUTE } from '../../runtime/clock.ts';
import { joinRichText, mention, richText, timeInReadersZone } from '../../text/rich-text.ts';
import { approversOf, type Change } from '../change.ts';
import { endWithoutSending } from '../follow/end-without-sending.ts';
import { editChangeIfStateUnchanged, type PipelineServices } from '../pipeline-services.ts';
import { describeApprovals, missingApprovals } from './approvals.ts';

export const TIME_TO_CONFIRM_PLAN_MS = 30 * MINUTE;
const MOST_REMINDED = 6;

/** When a request that is made now is due its reminder, and when it expires. */
export function reminderAndExpiryTimes(
  now: number,
  ttl: number,
  runAt: number | undefined,
): { remindAt: number; expiresAt: number } {
  // An approval that came after the chosen time would run the change outside its window.
  const expiresAt = Math.min(now + ttl, runAt ?? Infinity);
  return { remindAt: Math.round((now + expiresAt) / 2), expiresAt };
}

export async function expireUnconfirmedPlan(pipeline: PipelineServices, plan: Change): Promise<void> {
  await editChangeIfStateUnchanged(pipeline, plan, (editor) => editor.move('expired'));
}

/** A request that is waiting for approval gets one reminder, half-way to its expiry, and then expires. */
export async function remindApproversOrExpire(pipeline: PipelineServices, change: Change): Promise<void> {
  const { expiresAt = 0 } = change.status;
  if (pipeline.clock.now() >= expiresAt) {
    await editChangeIfStateUnchanged(pipeline, change, (editor) =>
      endWithoutSending(editor, 'expired', 'It was not approved in time'),
    );
    return;
  }

  const { requester } = change.request;
  const roles = missingApprovals(change).flatMap((quota) => quota.roles);
  const decided = [requester, ...approversOf(change)].map(({ id }) => id);
  const approvers = await pipeline.access.holdersOf(roles, MOST_REMINDED, (id) => !decided.includes(id));
  await editChangeIfStateUnchanged(pipeline, change, async (editor) => {
    if (!editor.change.status.reminded) {
      const missing = describeApprovals(missingApprovals(editor.change), 'a');
      const people = joinRichText([...approvers.map(({ id }) => mention(id)), 'Reminder:'], ' ');
      const title = richText`${people} this still needs ${missing}. It expires ${timeInReadersZone(expiresAt)}.`;
      await editor.reply({ title, parts: [] });
    }
    await editor.amend({ reminded: true }, expiresAt);
  });
}
