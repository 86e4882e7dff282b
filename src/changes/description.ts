import { joinRoleTitles } from '../access/permissions.ts';
import { type Document, type DocumentPart, facts, footnote, paragraph, warning } from '../text/document.ts';
import { joinText, say, type Text, time } from '../text/rich-text.ts';
import { formatLocalTime } from '../text/times.ts';
import { capitalised, countOf } from '../text/words.ts';
import { approversOf, type Change, type ChangeRequest } from './change.ts';

export const describeApprovalsNeeded = ({ roles, selfService }: ChangeRequest, amount: number): string =>
  `${countOf(amount, 'approval')} from ${selfService ? 'a' : 'another'} ${joinRoleTitles(roles)}`;

const doubts = ({ plan }: ChangeRequest): DocumentPart[] =>
  plan.doubt ? [warning(`${plan.doubt} It is asked again before sending, and nothing is sent without an answer.`)] : [];

/** Slack shows each reader their own time. The requester's is given too, so that they can see how it was read. */
export const describeRunTime = ({ runAt, timeZone }: ChangeRequest): Text | undefined =>
  runAt === undefined
    ? undefined
    : say`${time(runAt)} (${formatLocalTime(runAt, timeZone)} in ${timeZone}), after checking again`;

/** A plan, as the requester sees it before confirming. */
export function describePlan(request: ChangeRequest): Document {
  const { plan, reason, approvals, notices } = request;
  return {
    title: `Plan: ${plan.title}`,
    parts: [
      ...plan.parts,
      ...doubts(request),
      facts({
        Reason: reason,
        Runs: describeRunTime(request),
        Needs: approvals > 0 ? describeApprovalsNeeded(request, approvals) : undefined,
      }),
      ...notices.map(warning),
    ],
  };
}

/** The state in the words of someone following it. */
export function describeState({ state, request, status }: Change): string {
  if (state === 'ready' && status.note) return 'Waiting';
  if (state === 'ready') return request.runAt === undefined ? 'Starting' : 'Scheduled';
  return state === 'submitting' ? 'Running' : capitalised(state);
}

/** A change's card: how it stands, then the plan that was agreed, then who agreed to it. */
export function describeChange(change: Change): Document {
  const { request, status, state } = change;
  const awaiting = state === 'awaiting approval';
  const unsent = awaiting || state === 'ready' || state === 'planned';
  const missing = describeApprovalsNeeded(request, request.approvals - approversOf(change).length);
  const decided = (verdict: string): Text | undefined => {
    const decisions = change.decisions.filter((decision) => decision.verdict === verdict);
    const lines = decisions.map(({ person, at }) => say`${person.name}, ${time(at)}`);
    return lines.length > 0 ? joinText(lines, '; ') : undefined;
  };
  const jobIds = change.steps.flatMap((step) => step.jobId ?? []);

  return {
    title: `${describeState(change)}: ${request.plan.title}`,
    parts: [
      ...(status.note ? [paragraph(status.note)] : []),
      ...(status.ending ?? []),
      // Once it has run, a warning of what would happen is only noise.
      ...request.plan.parts.filter((part) => unsent || part.kind !== 'warning'),
      ...(unsent ? doubts(request) : []),
      facts({
        'Requested by': say`${request.requester.name}, ${time(change.confirmedAt ?? change.createdAt)}`,
        Reason: request.reason,
        'Approved by': decided('approved'),
        'Rejected by': decided('rejected'),
        Runs: unsent ? describeRunTime(request) : undefined,
        Needs: awaiting ? say`${missing}, by ${time(status.expiresAt ?? 0)}` : undefined,
      }),
      ...(awaiting ? request.notices.map(warning) : []),
      footnote(
        [`Change ${change.id}`, ...(jobIds.length === 1 ? [`HID job ${jobIds[0]?.slice(0, 8)}`] : [])].join(' · '),
      ),
    ],
  };
}
