import { joinText, mention, say, time } from '../../text/rich-text.ts';
import { approversOf, type Change } from '../change.ts';
import { endWithoutSending } from '../follow/finish.ts';
import { type ChangePipeline, editChangeIfUnmoved } from '../pipeline.ts';
import { describeApprovals, missingApprovals } from './approvals.ts';

const MOST_REMINDED = 6;

export async function expireUnconfirmedPlan(pipeline: ChangePipeline, plan: Change): Promise<void> {
  await editChangeIfUnmoved(pipeline, plan, (editor) => editor.move('expired'));
}

/** A request that is waiting for approval gets one reminder, half-way to its expiry, and then expires. */
export async function remindApproversOrExpire(pipeline: ChangePipeline, change: Change): Promise<void> {
  const { expiresAt = 0 } = change.status;
  if (pipeline.clock.now() >= expiresAt) {
    await editChangeIfUnmoved(pipeline, change, (editor) =>
      endWithoutSending(editor, 'expired', 'It was not approved in time'),
    );
    return;
  }

  const { requester } = change.request;
  const roles = missingApprovals(change).flatMap((quota) => quota.roles);
  const decided = [requester, ...approversOf(change)].map(({ id }) => id);
  const approvers = await pipeline.access.holdersOf(roles, MOST_REMINDED, (id) => !decided.includes(id));
  await editChangeIfUnmoved(pipeline, change, async (editor) => {
    if (!editor.change.status.reminded) {
      const missing = describeApprovals(missingApprovals(editor.change), 'a');
      const people = joinText([...approvers.map(({ id }) => mention(id)), 'Reminder:'], ' ');
      const title = say`${people} this still needs ${missing}. It expires ${time(expiresAt)}.`;
      await editor.reply({ title, parts: [] });
    }
    await editor.amend({ reminded: true }, expiresAt);
  });
}
