import { roleTitles } from '../access/standing.ts';
import { type Document, facts, footnote, type Part, paragraph, warning } from '../basics/document.ts';
import { localTime } from '../basics/moments.ts';
import { joinText, say, type Text, time } from '../basics/text.ts';
import { capitalised, count } from '../basics/words.ts';
import { approversOf, type Change, type Request } from './change.ts';

export const approvalsFrom = ({ roles, selfService }: Request, amount: number): string =>
  `${count(amount, 'approval')} from ${selfService ? 'a' : 'another'} ${roleTitles(roles)}`;

const doubts = ({ plan }: Request): Part[] =>
  plan.doubt ? [warning(`${plan.doubt} It is asked again before sending, and nothing is sent without an answer.`)] : [];

/** Slack shows each reader their own time. The requester's is given too, so that they can see how it was read. */
export const scheduleOf = ({ runAt, timeZone }: Request): Text | undefined =>
  runAt === undefined
    ? undefined
    : say`${time(runAt)} (${localTime(runAt, timeZone)} in ${timeZone}), after checking again`;

/** A plan, as the requester sees it before confirming. */
export function describePlan(request: Request): Document {
  const { plan, reason, approvals, notices } = request;
  return {
    title: `Plan: ${plan.title}`,
    parts: [
      ...plan.parts,
      ...doubts(request),
      facts({
        Reason: reason,
        Runs: scheduleOf(request),
        Needs: approvals > 0 ? approvalsFrom(request, approvals) : undefined,
      }),
      ...notices.map(warning),
    ],
  };
}

/** The state in the words of someone following it. */
export function stateOf({ state, request, status }: Change): string {
  if (state === 'ready' && status.note) return 'Waiting';
  if (state === 'ready') return request.runAt === undefined ? 'Starting' : 'Scheduled';
  return state === 'submitting' ? 'Running' : capitalised(state);
}

/** A change's card: how it stands, then the plan that was agreed, then who agreed to it. */
export function describeChange(change: Change): Document {
  const { request, status, state } = change;
  const awaiting = state === 'awaiting approval';
  const unsent = awaiting || state === 'ready' || state === 'planned';
  const missing = approvalsFrom(request, request.approvals - approversOf(change).length);
  const decided = (verdict: string): Text | undefined => {
    const decisions = change.decisions.filter((decision) => decision.verdict === verdict);
    const lines = decisions.map(({ person, at }) => say`${person.name}, ${time(at)}`);
    return lines.length > 0 ? joinText(lines, '; ') : undefined;
  };
  const jobIds = change.steps.flatMap((step) => step.jobId ?? []);

  return {
    title: `${stateOf(change)}: ${request.plan.title}`,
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
        Runs: unsent ? scheduleOf(request) : undefined,
        Needs: awaiting ? say`${missing}, by ${time(status.expiresAt ?? 0)}` : undefined,
      }),
      ...(awaiting ? request.notices.map(warning) : []),
      footnote(
        [`Change ${change.id}`, ...(jobIds.length === 1 ? [`HID job ${jobIds[0]?.slice(0, 8)}`] : [])].join(' · '),
      ),
    ],
  };
}
