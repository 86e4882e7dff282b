import { unique } from '../text/words.ts';
import type { Change, ChangeStep } from './change.ts';
import { type CommandArgs, dependenciesOfCalls, type Plan, type PlannedCall, type PlanStage } from './plan.ts';

// Where a change stands among its stages. One without stages is at stage 0, which holds all its calls.

export const currentStageNumber = ({ status }: Change): number => status.stage ?? 0;

/** The stage that the change has come to, once that is checked by itself and no longer with the whole plan. */
export const currentLaterStage = ({ status: { stage }, request }: Change): PlanStage | undefined =>
  stage === undefined ? undefined : request.plan.stages[stage];

export const stepsOfCurrentStage = (change: Change, stage = currentStageNumber(change)): ChangeStep[] =>
  change.steps.filter(({ call }) => (call.stage ?? 0) === stage);

export const isWaitingStep = ({ state }: ChangeStep): boolean => state === 'waiting';

export const hasSentAnything = ({ steps }: Change): boolean => steps.some(({ sentAt }) => sentAt !== undefined);

/** The first stage that still has something to send. It is the present one, if that has been put off in part. */
export const nextStageNumber = ({ steps }: Change): number | undefined => steps.find(isWaitingStep)?.call.stage;

/** The time that was chosen for whatever the change sends next, if one was. */
export const plannedStartOf = (change: Change): number | undefined =>
  currentLaterStage(change) ? change.status.stageAt : change.request.runAt;

/** The deletes of a retirement that are still to come. Each acts on one volume, its `resource`. */
export const waitingDeletes = ({ steps }: Change): ChangeStep[] =>
  steps.filter((step) => step.call.resource !== undefined && isWaitingStep(step));

export const nameOfVolumeToDelete = ({ call }: ChangeStep): string => call.title.replace(/^Delete /, '');

/** How long a retirement keeps its volumes. */
export const delayOf = ({ request }: Change): PlanStage['delay'] =>
  request.plan.stages.find(({ delay }) => delay)?.delay;

export const hasBegun = (change: Change): boolean => currentLaterStage(change) !== undefined || hasSentAnything(change);

/** Whether a retirement has done all that comes before its deletes. */
export const hasReachedDeletes = (change: Change): boolean => currentLaterStage(change)?.sparesItems === true;

/** The earliest time of a retirement's deletes, where that is known. */
export function deleteTimeOf(change: Change): number | undefined {
  const { runAt } = change.request;
  if (hasBegun(change)) return change.status.stageAt;
  const delay = delayOf(change);
  return delay && runAt !== undefined ? runAt + delay.ms : undefined;
}

/** What the next calls depend on. Before the first of them that is the whole plan, so that a change stops early. */
export function dependenciesOfNextCalls(
  change: Change,
): Pick<Plan, 'resources' | 'stoppedByLocks' | 'cutsOff' | 'outlivedLocks'> {
  const { plan } = change.request;
  const stage = currentLaterStage(change);
  if (!stage) {
    const takenBack = new Set(change.steps.flatMap(({ call, findings }) => (findings.spared ? call.resource : [])));
    return { ...plan, resources: plan.resources.filter((resource) => !takenBack.has(resource)) };
  }
  const { resources } = dependenciesOfCalls(possiblyUnsentStepsOfStage(change).map(({ call }) => call));
  return { ...stage, resources, outlivedLocks: plan.outlivedLocks };
}

/** The steps of the present stage that are not known to have reached HID, and have not been given up. */
export const possiblyUnsentStepsOfStage = (change: Change): ChangeStep[] =>
  stepsOfCurrentStage(change).filter(
    ({ state }) => state === 'waiting' || state === 'sending' || state === 'outcome unknown',
  );

/** Whether a change in stages has sent a call about the resource since the audit log had that length. */
export function hasSentCallForResourceSince({ steps, status }: Change, resource: string, seq: number): boolean {
  const naming = steps.filter(({ call }) => call.grounds?.resources.includes(resource));
  // No call names what the change has made.
  return (naming.length > 0 ? naming : steps).some(
    ({ call, state, sentAt }) =>
      sentAt !== undefined &&
      state !== 'failed' &&
      state !== 'not sent' &&
      (status.stageSeqs?.[call.stage ?? 0] ?? 0) > seq,
  );
}

/** The arguments with which a stage's command would make these calls. */
export function commandArgsForCalls(calls: PlannedCall[]): CommandArgs {
  const merged: CommandArgs = {};
  for (const [name, words] of calls.flatMap(({ args = {} }) => Object.entries(args)))
    merged[name] = unique([...(merged[name] ?? []), ...words]);
  return merged;
}

/** A stage as people see it, with its batches taken together. */
export interface DisplayedStage {
  stage: PlanStage;
  steps: ChangeStep[];
}

export function displayedStages({ request, steps }: Pick<Change, 'request' | 'steps'>): DisplayedStage[] {
  const work: DisplayedStage[] = [];
  for (const step of steps) {
    const stage = request.plan.stages[step.call.stage ?? 0];
    const last = work.at(-1);
    if (last && last.stage.title === stage?.title) last.steps.push(step);
    else if (stage) work.push({ stage, steps: [step] });
  }
  return work;
}

/** A change can be undone if any of it worked, unless its last stage did what cannot be. */
export function undoLabelOf({ request: { plan }, steps }: Change): string | undefined {
  const worked = steps.filter(({ state }) => state === 'succeeded');
  const final = worked.filter(({ call }) => plan.stages[call.stage ?? 0]?.sparesItems);
  return worked.length > 0 && final.length === 0 ? plan.undo?.label : undefined;
}

/** The commands that would do what an ended change left undone, in order. A call whose fate is unknown is not among them. */
export function commandsLeftUndone(change: Change): { title: string; command: string; args: CommandArgs }[] {
  if (change.state !== 'partly succeeded' && change.state !== 'failed') return [];
  if (!hasSentAnything(change)) return [];
  const left = displayedStages(change).flatMap(({ stage: { title, command }, steps }) => {
    const undone = steps.filter(({ state, findings }) => state !== 'succeeded' && !findings.spared);
    return undone.length > 0 ? { title, command, args: commandArgsForCalls(undone.map(({ call }) => call)) } : [];
  });
  // A first stage that makes something has no command of its own, and without it the others have nothing to act on.
  const { command, args } = change.request;
  const [first] = left;
  if (!first || Object.keys(first.args).length > 0) return left;
  return change.state === 'failed' ? [{ title: first.title, command, args }] : [];
}
