import { type Document, type DocumentPart, factList, footnote, paragraph, table, warning } from '../text/document.ts';
import { commandToType, joinRichText, type RichText, richText, timeInReadersZone } from '../text/rich-text.ts';
import { formatDuration, formatTimeInZone } from '../text/times.ts';
import { capitalised, joinAsShortList, unique } from '../text/words.ts';
import type { Change, ChangeRequest, ChangeStep, StepFindings } from './change.ts';
import {
  approvalsRequiredFor,
  describeApprovals,
  missingApprovals,
  type RequiredApprovals,
} from './request/approvals.ts';
import {
  commandsLeftUndone,
  currentLaterStage,
  type DisplayedStage,
  deleteTimeOf,
  displayedStages,
  hasBegun,
  hasSentAnything,
  nameOfVolumeToDelete,
  waitingDeletes,
} from './stages.ts';
import { isUnfinishedState } from './states.ts';

export const describeApprovalsNeeded = (
  request: ChangeRequest,
  quotas: RequiredApprovals[] = approvalsRequiredFor(request),
): string => describeApprovals(quotas, request.selfService ? 'a' : 'another');

const doubts = ({ plan }: ChangeRequest): DocumentPart[] =>
  plan.doubt ? [warning(`${plan.doubt} It is asked again before sending, and nothing is sent without an answer.`)] : [];

/** Slack shows each reader their own time. The requester's is given too, so that they can see how it was read. */
export const describeScheduledTime = ({ runAt, timeZone }: ChangeRequest): RichText | undefined =>
  runAt === undefined
    ? undefined
    : richText`${timeInReadersZone(runAt)} (${formatTimeInZone(runAt, timeZone)} in ${timeZone}), after checking again`;

function describePlannedStages({ plan: { stages, calls } }: ChangeRequest): DocumentPart[] {
  const sending = stages.filter((_, number) => calls.some(({ stage }) => stage === number));
  const lines = unique(sending.map(({ title }) => title)).map((title, index, all) => {
    const batches = sending.filter((stage) => stage.title === title);
    const delay = batches[0]?.delay;
    const when = delay ? `, after ${formatDuration(delay.ms)}` : '';
    return `${all.length > 1 ? `${index + 1}. ` : ''}${title}${when}${batches.length > 1 ? `, in ${batches.length} batches` : ''}`;
  });
  const rule = footnote('Each is checked afresh, and begins only if the one before has succeeded.');
  return lines.length === 0 ? [] : [paragraph(lines.join('\n')), ...(sending.length > 1 ? [rule] : [])];
}

function stageProgress({ steps }: DisplayedStage): string {
  const count = (...states: string[]) => steps.filter(({ state }) => states.includes(state)).length;
  const done = count('succeeded');
  const share = done > 0 ? `, ${done} of ${steps.length} done` : '';
  if (done === steps.length) return 'Done';
  if (count('outcome unknown') > 0) return `Outcome unknown${share}`;
  if (count('sending', 'running', 'lost') > 0) return `Running${share}`;
  if (count('failed', 'partly succeeded') > 0) return `Failed${share}`;
  const takenBack = steps.filter(({ findings }) => findings.spared === 'taken back').length;
  if (takenBack === steps.length) return 'Taken back';
  const kept = steps.filter(({ findings }) => findings.spared === 'no longer as it was').length;
  const rest = `${takenBack > 0 ? `, ${takenBack} taken back` : ''}${kept > 0 ? `, ${kept} left out` : ''}`;
  return `${count('waiting') > 0 ? 'Waiting' : done > 0 ? 'Ended' : 'Not done'}${share}${rest}`;
}

/** What each stage has come to and, once the change has ended short, how to go on. */
export function describeStages(change: Change): DocumentPart[] {
  const work = displayedStages(change);
  if (work.length === 0) return [];
  const undone = commandsLeftUndone(change);
  const order = undone.length > 1 ? ', in order' : '';
  return [
    table(work, { Stage: ({ stage }) => stage.title, State: stageProgress }),
    ...(undone.length > 0
      ? [
          paragraph(
            `To go on, mend the cause and press Go on${order}, on the card. That plans only what is left, as a new change.`,
          ),
        ]
      : []),
  ];
}

const listVolumesOf = (deletes: ChangeStep[]): string => joinAsShortList(deletes.map(nameOfVolumeToDelete));

export const describeComingDeletes = (change: Change, at: number): RichText =>
  richText`Next, at ${timeInReadersZone(at)}: Delete ${listVolumesOf(waitingDeletes(change))}.`;

/** What has become of a retirement's volumes since its plan, which still lists them all. */
function describeRetiredVolumes(change: Change): DocumentPart[] {
  const spared = (why: StepFindings['spared']): string =>
    listVolumesOf(change.steps.filter(({ call, findings }) => call.resource && findings.spared === why));
  const [recovered, kept] = [spared('taken back'), spared('no longer as it was')];
  const scheduledFor = hasBegun(change) ? undefined : deleteTimeOf(change);
  if (!isUnfinishedState(change.state) || !(recovered || kept || scheduledFor)) return [];
  const when = scheduledFor === undefined ? '' : richText`, from ${timeInReadersZone(scheduledFor)}`;
  const left = listVolumesOf(waitingDeletes(change));
  return [
    factList({ 'To be deleted': left ? richText`${left}${when}` : 'nothing', Recovered: recovered, 'Left out': kept }),
  ];
}

/** What can be said of the calls of a change that is stopped. It ends a sentence. */
export function describeWhatWasSent(change: Change): string {
  if (change.status.mayHaveRun) return 'nothing more will be sent to HID';
  return `nothing ${hasSentAnything(change) ? 'more ' : ''}was sent to HID`;
}

export const describeWhatStoppingDid = (change: Change): string =>
  change.state === 'cancelled'
    ? `${capitalised(describeWhatWasSent(change))}.`
    : 'Calls that have left run on, and no more will be sent.';

export const describeDoubtAfterRestore = ({ status, request }: Change): DocumentPart[] =>
  status.mayHaveRun
    ? [
        warning(
          richText`hidbot's database was restored from a backup while this was pending, so it may have run since that backup was made. Check ${commandToType(request.plan.check)} and ${commandToType('job list')}.`,
        ),
      ]
    : [];

/** A plan, as the requester sees it before confirming. */
export function describePlan(request: ChangeRequest): Document {
  const { plan, reason, approvals, notices } = request;
  return {
    title: `Plan: ${plan.title}`,
    parts: [
      ...describePlannedStages(request),
      ...plan.parts,
      ...doubts(request),
      factList({
        'Read as': request.reworded && request.line ? [commandToType(request.line)] : undefined,
        Reason: reason,
        Runs: describeScheduledTime(request),
        Needs: approvals > 0 ? describeApprovalsNeeded(request) : undefined,
      }),
      ...notices.map(warning),
    ],
  };
}

/** The state in the words of someone following it. */
export function describeState(change: Change): string {
  const { state, request, status } = change;
  if (state === 'ready' && status.note) return 'Waiting';
  if (state === 'ready' && currentLaterStage(change)) return 'Running';
  if (state === 'ready') return request.runAt === undefined ? 'Starting' : 'Scheduled';
  return state === 'submitting' ? 'Running' : capitalised(state);
}

/** What the change is about: its result once it has one, and until then the plan that was agreed. */
function describeSubject(change: Change, unsent: boolean, withPlan: boolean): DocumentPart[] {
  const { request, status, state } = change;
  if (unsent) return [...describePlannedStages(request), ...request.plan.parts, ...doubts(request)];
  const { result = [] } = status;
  // Once it has run, a warning of what would happen is only noise.
  const planned = request.plan.parts.filter(({ kind }) => kind !== 'warning');
  const outdated = change.steps.some((step) => step.state === 'succeeded' || step.state === 'partly succeeded');
  const asPlanned = outdated && planned.length > 0 ? [footnote('As planned, before the change:'), ...planned] : planned;
  const hasResult = result.length > 0 && !isUnfinishedState(state);
  return [...describeStages(change), ...(hasResult ? result : []), ...(hasResult && !withPlan ? [] : asPlanned)];
}

/** A change's card: how it stands, then its plan or result, then who agreed to it. `withPlan` keeps both. */
export function describeChange(change: Change, { withPlan = false } = {}): Document {
  const { request, status, state } = change;
  const awaiting = state === 'awaiting approval';
  const unsent = awaiting || (state === 'ready' && !currentLaterStage(change)) || state === 'planned';
  const missing = describeApprovalsNeeded(request, missingApprovals(change));
  const decided = (verdict: string): RichText | undefined => {
    const decisions = change.decisions.filter((decision) => decision.verdict === verdict);
    const lines = decisions.map(({ person, at }) => richText`${person.name}, ${timeInReadersZone(at)}`);
    return lines.length > 0 ? joinRichText(lines, '; ') : undefined;
  };
  const jobIds = change.steps.flatMap((step) => step.jobId ?? []);

  return {
    title: `${describeState(change)}: ${request.plan.title}`,
    parts: [
      ...(status.note ? [paragraph(status.note)] : []),
      ...(status.ending ?? []),
      ...(isUnfinishedState(state) || state === 'succeeded' ? [] : describeDoubtAfterRestore(change)),
      ...describeRetiredVolumes(change),
      ...describeSubject(change, unsent, withPlan),
      factList({
        'Requested by': richText`${request.requester.name}, ${timeInReadersZone(change.confirmedAt ?? change.createdAt)}`,
        Reason: request.reason,
        'Approved by': decided('approved'),
        'Rejected by': decided('rejected'),
        Runs: unsent ? describeScheduledTime(request) : undefined,
        Needs: awaiting ? richText`${missing}, by ${timeInReadersZone(status.expiresAt ?? 0)}` : undefined,
      }),
      ...(awaiting ? request.notices.map(warning) : []),
      footnote(
        [`Change ${change.id}`, ...(jobIds.length === 1 ? [`HID job ${jobIds[0]?.slice(0, 8)}`] : [])].join(' · '),
      ),
    ],
  };
}

export const DATABASE_RESTORED_CARD_TEXT =
  "hidbot's database was restored from a backup. This change may since have been stopped, or carried out.";

export const HELD_AFTER_RESTORE_CARD_TEXT = `${DATABASE_RESTORED_CARD_TEXT} Nothing will be sent unless someone presses Confirm again.`;
