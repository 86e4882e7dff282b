import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import { channelLink, inlineCode, type RichText, richText } from '../../text/rich-text.ts';
import type { ChangeRequest } from '../change.ts';
import { describeApprovalsNeeded } from '../description.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import type { RequiredApprovals } from './approvals.ts';

export async function readApproverWarnings(
  { access, workspace }: PipelineServices,
  request: ChangeRequest,
  quota: RequiredApprovals,
  visibility: 'open' | 'private' | 'hidden',
): Promise<RichText[]> {
  const { requester, cardIn } = request;
  const { roles, amount: approvals } = quota;
  const others = await access.holdersOf(roles, approvals, (id) => id !== requester.id);
  if (others.length < approvals) {
    const needed = describeApprovalsNeeded(request, [quota]);
    const linked =
      others.length === 0 ? 'nobody else is' : `only ${others.length} ${others.length === 1 ? 'is' : 'are'}`;
    return [
      richText`Nobody can approve this yet: it needs ${needed}, and ${linked} linked. See ${inlineCode('/hid access list')}.`,
    ];
  }
  const remedy = richText`Ask in a channel that they are in, or tell them to find it with ${inlineCode('/hid change list')}.`;
  if (visibility === 'hidden') return [richText`No approver will see this request in a DM. ${remedy}`];

  const members = visibility === 'private' ? await workspace.membersOf(cardIn).catch(ignoreCouldNotCheck) : undefined;
  if (!members) return [];
  const present = await access.holdersOf(roles, approvals, (id) => id !== requester.id && members.includes(id));
  return present.length < approvals
    ? [richText`Too few approvers can see ${channelLink(cardIn)}, which is private. ${remedy}`]
    : [];
}
