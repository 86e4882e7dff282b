import type { PlanDependencies, PlannedCall, PlanStageDraft } from '../changes/plan.ts';
import { Refusal } from '../text/refusal.ts';
import { countWithNoun } from '../text/words.ts';

/** Few enough that they leave while their check still holds, and that HID is never given hundreds of jobs at once. */
const CALLS_PER_BATCH = 50;
const MOST_CALLS = 1000;

/** Calls that stay in one batch, with what they depend on. Each needs its `args`. */
export interface CallsKeptTogether extends Partial<PlanDependencies> {
  /** `basis` has facts that only that call rests on. */
  calls: (PlannedCall & { basis?: PlanDependencies['basis'] })[];
}

/** A stage, before it is cut into batches. */
export interface UnbatchedStage extends PlanStageDraft {
  items: CallsKeptTogether[];
}

const callsWithGrounds = ({ calls, resources = [], basis, holdingData = [] }: CallsKeptTogether): PlannedCall[] =>
  calls.map(({ basis: own, ...call }) => ({
    ...call,
    grounds: { resources, basis: { ...basis, ...own }, holdingData },
  }));

function batchesOf(items: CallsKeptTogether[]): CallsKeptTogether[][] {
  const batches: CallsKeptTogether[][] = [];
  let room = 0;
  for (const item of items) {
    if (item.calls.length > room) {
      batches.push([]);
      room = CALLS_PER_BATCH;
    }
    batches.at(-1)?.push(item);
    room -= item.calls.length;
  }
  return batches;
}

/** The calls and stages of a plan that does these things in order. One batch that waits for nothing needs no stages. */
export function planStages(...unbatched: UnbatchedStage[]): { calls: PlannedCall[]; stages: PlanStageDraft[] } {
  const batches = unbatched.flatMap(({ items, delay, ...stage }) =>
    batchesOf(items).map((batch, index) => ({
      calls: batch.flatMap(callsWithGrounds),
      stage: { ...stage, delay: index === 0 ? delay : undefined },
    })),
  );
  const [first, second] = batches;
  if (!first || (!second && !first.stage.delay))
    return { calls: first?.calls.map(({ grounds, ...call }) => call) ?? [], stages: [] };
  // The whole plan is checked when it is agreed, and the wait counts from then.
  if (first.stage.delay)
    batches.unshift({ calls: [], stage: { ...first.stage, delay: undefined, sparesItems: false } });

  const calls = batches.flatMap((batch, stage) => batch.calls.map((call) => ({ ...call, stage })));
  if (calls.length > MOST_CALLS)
    throw new Refusal(
      `That is ${countWithNoun(calls.length, 'call')} to HID, and one change can make ${MOST_CALLS}. Ask for it in parts.`,
    );
  return { calls, stages: batches.map(({ stage }) => stage) };
}
