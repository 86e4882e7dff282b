import type { PersonProfile } from '../../access/workspace.ts';
import { queueNotice } from '../../store/outbox-queue.ts';
import { factList, footnote, paragraph } from '../../text/document.ts';
import { ignoreCouldNotCheck } from '../../text/refusal.ts';
import {
  commandToType,
  joinRichText,
  mention,
  type RichText,
  richText,
  timeInReadersZone,
} from '../../text/rich-text.ts';
import { joinAsShortList } from '../../text/words.ts';
import { approversOf, type Change, type ChangeRequest } from '../change.ts';
import { describeApprovalsNeeded } from '../description.ts';
import type { PipelineServices } from '../pipeline-services.ts';
import type { ChangeEditor } from '../records/change-editor.ts';
import { approvalsRequiredFor, describeApprovals, missingApprovals } from './approvals.ts';

const MOST_PEOPLE_ASKED = 6;
/** A larger user group is a department, most of whom have nothing to do with this request. */
const LARGEST_GROUP_ASKED = 25;

export interface ApproversToAsk {
  /** The people and user groups to mention in the card's thread. */
  inThread: string[];
  /** Slack notifies nobody of a mention in a channel that they are not in. */
  byDm: PersonProfile[];
}

/** The Slack ids of those whom a mention under the card would reach. */
async function audienceOf({ workspace }: PipelineServices, channel: string): Promise<Set<string>> {
  const place = await workspace.place(channel).catch(ignoreCouldNotCheck);
  if (!place || place.closed || place.direct || place.sharedOutside) return new Set();
  return new Set(await workspace.membersOf(channel).catch(ignoreCouldNotCheck));
}

/** A few of those who could give the approvals that are missing: a linked user group, or else people. */
export async function chooseApproversToAsk(
  pipeline: PipelineServices,
  change: Change,
  isCardShown: boolean,
): Promise<ApproversToAsk> {
  const { access } = pipeline;
  const { requester, cardIn } = change.request;
  const decided = new Set([requester, ...approversOf(change)].map(({ id }) => id));
  const audience = isCardShown ? await audienceOf(pipeline, cardIn) : new Set<string>();
  const inThread = new Set<string>();
  const byDm = new Map<string, PersonProfile>();

  for (const { roles, amount } of missingApprovals(change)) {
    const canSee = (id: string): boolean => audience.has(id) && !decided.has(id);
    const group = (await access.linksGranting(roles))
      .filter(({ subject, members }) => subject.kind === 'user group' && members.length <= LARGEST_GROUP_ASKED)
      .find(({ members }) => members.filter(canSee).length >= amount);
    // The first few may all be away, so the reminder goes further.
    const most = Math.max(MOST_PEOPLE_ASKED * (change.status.approversAsked ? 2 : 1), amount);
    const present = await access.holdersOf(roles, most, (id) => canSee(id) && (group?.members.includes(id) ?? true));
    if (group && present.length >= amount) inThread.add(group.subject.id);
    else for (const { id } of present) inThread.add(id);

    const isAbsent = (id: string): boolean => !audience.has(id) && !decided.has(id);
    const absent = present.length < most ? await access.holdersOf(roles, most - present.length, isAbsent) : [];
    for (const person of absent) byDm.set(person.id, person);
  }
  return { inThread: [...inThread], byDm: [...byDm.values()] };
}

export async function askApprovers(
  editor: ChangeEditor,
  { inThread, byDm }: ApproversToAsk,
  occasion: 'request' | 'reminder',
): Promise<void> {
  const { tx, change } = editor;
  const { plan, requester, reason } = change.request;
  const missing = describeApprovals(missingApprovals(change), 'a');
  const expiry = richText`It expires ${timeInReadersZone(change.status.expiresAt ?? 0)}.`;
  const opening = occasion === 'request' ? 'This needs' : 'Reminder: this still needs';
  const asked = byDm.length > 0 ? [footnote(`Asked by DM: ${joinAsShortList(byDm.map(({ name }) => name))}.`)] : [];
  const title = joinRichText([...inThread.map(mention), richText`${opening} ${missing}. ${expiry}`], ' ');
  await editor.reply({ title, parts: asked });

  for (const { id } of byDm) {
    const notice = {
      title: `${occasion === 'request' ? '' : 'Reminder: '}${requester.name} asks for your approval: ${plan.title}`,
      parts: [factList({ Reason: reason }), paragraph(richText`It needs ${missing}. ${expiry}`)],
      next: [{ label: 'Review', line: `change show ${change.id}` }],
    };
    await queueNotice(tx, id, notice, 'decision');
  }
}

/** For a plan: a warning for each role that too few people hold. */
export async function readApproverWarnings({ access }: PipelineServices, request: ChangeRequest): Promise<RichText[]> {
  const warnings: RichText[] = [];
  for (const quota of approvalsRequiredFor(request)) {
    const { length } = await access.holdersOf(quota.roles, quota.amount, (id) => id !== request.requester.id);
    const linked = length === 0 ? 'nobody else is' : `only ${length} ${length === 1 ? 'is' : 'are'}`;
    if (length < quota.amount)
      warnings.push(
        richText`Nobody can approve this yet: it needs ${describeApprovalsNeeded(request, [quota])}, and ${linked} linked. See ${commandToType('access list')}.`,
      );
  }
  return warnings;
}
