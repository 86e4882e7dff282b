import { unique } from '../text/words.ts';
import type { Change, ChangeStep } from './change.ts';
import type { CommandArgs, PlanDependencies, PlannedCall, Stage } from './plan.ts';

// Where a change stands among its stages. One without stages is at stage 0, which holds all its calls.

export const stageNumberOf = ({ status }: Change): number => status.stage ?? 0;

/** The stage that the change has come to, once it is past its first. */
export const laterStageOf = (change: Change): Stage | undefined =>
  stageNumberOf(change) > 0 ? change.request.plan.stages[stageNumberOf(change)] : undefined;

export const stepsOfStage = (change: Change, stage = stageNumberOf(change)): ChangeStep[] =>
  change.steps.filter(({ call }) => (call.stage ?? 0) === stage);

export const isWaitingStep = ({ state }: ChangeStep): boolean => state === 'waiting';

export const hasSentAnything = ({ steps }: Change): boolean => steps.some(({ sentAt }) => sentAt !== undefined);

/** The first stage after the present one that still has something to send. */
export function nextStageNumber(change: Change): number | undefined {
  return change.steps.find((step) => isWaitingStep(step) && (step.call.stage ?? 0) > stageNumberOf(change))?.call.stage;
}

/** The time that was chosen for whatever the change sends next, if one was. */
export const plannedStartOf = (change: Change): number | undefined =>
  laterStageOf(change) ? change.status.stageAt : change.request.runAt;

/** What the next calls depend on. Before the first of them that is the whole plan, so that a change stops early. */
export function dependenciesOf(change: Change): PlanDependencies & { outlivedLocks: string[] } {
  const { plan } = change.request;
  const stage = laterStageOf(change);
  if (!stage) return plan;
  const spared = new Set(
    stepsOfStage(change).flatMap(({ call, findings }) => (findings.spared && call.resource) ?? []),
  );
  const resources = stage.resources.filter((resource) => !spared.has(resource));
  return { ...stage, resources, outlivedLocks: plan.outlivedLocks };
}

/** The arguments with which a stage's command would make these calls. */
export function argsForCalls(calls: PlannedCall[]): CommandArgs {
  const merged: CommandArgs = {};
  for (const [name, words] of calls.flatMap(({ args = {} }) => Object.entries(args)))
    merged[name] = unique([...(merged[name] ?? []), ...words]);
  return merged;
}

/** A stage as people see it, with its batches taken together. */
export interface StageOfWork {
  stage: Stage;
  steps: ChangeStep[];
}

export function stagesOfWork({ request, steps }: Pick<Change, 'request' | 'steps'>): StageOfWork[] {
  const work: StageOfWork[] = [];
  for (const step of steps) {
    const stage = request.plan.stages[step.call.stage ?? 0];
    const last = work.at(-1);
    if (last && last.stage.title === stage?.title) last.steps.push(step);
    else if (stage) work.push({ stage, steps: [step] });
  }
  return work;
}

/** The commands that would do what an ended change left undone, in order. A call whose fate is unknown is not among them. */
export function workLeftUndone(change: Change): { title: string; command: string; args: CommandArgs }[] {
  if (change.state !== 'partly succeeded' && change.state !== 'failed') return [];
  if (!hasSentAnything(change)) return [];
  const left = stagesOfWork(change).flatMap(({ stage: { title, command }, steps }) => {
    const undone = steps.filter(({ state, findings }) => state !== 'succeeded' && !findings.spared);
    return undone.length > 0 ? { title, command, args: argsForCalls(undone.map(({ call }) => call)) } : [];
  });
  // A first stage that makes something has no command of its own, and without it the others have nothing to act on.
  const { command, args } = change.request;
  const [first] = left;
  if (!first || Object.keys(first.args).length > 0) return left;
  return change.state === 'failed' ? [{ title: first.title, command, args }] : [];
}
