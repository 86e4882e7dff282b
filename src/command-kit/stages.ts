import type { PlanDependencies, PlannedCall, StageDraft } from '../changes/plan.ts';
import { Refusal } from '../text/refusal.ts';
import { countOf, unique } from '../text/words.ts';

/** Few enough that they leave while their check still holds, and that HID is never given hundreds of jobs at once. */
const CALLS_PER_BATCH = 50;
const MOST_CALLS = 1000;

/** Calls that stay in one batch, with what they depend on. Each needs its `args`. */
export interface WorkItem extends Partial<Pick<PlanDependencies, 'resources' | 'basis' | 'holdingData'>> {
  calls: PlannedCall[];
}

/** A stage, before it is cut into batches. */
export interface Work extends Omit<StageDraft, 'resources' | 'basis' | 'holdingData'> {
  items: WorkItem[];
}

function batchesOf(items: WorkItem[]): WorkItem[][] {
  const batches: WorkItem[][] = [];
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
export function inStages(...works: Work[]): { calls: PlannedCall[]; stages: StageDraft[] } {
  const batches = works.flatMap(({ items, delay, ...stage }) =>
    batchesOf(items).map((batch, index) => ({
      calls: batch.flatMap(({ calls }) => calls),
      stage: {
        ...stage,
        delay: index === 0 ? delay : undefined,
        resources: unique(batch.flatMap(({ resources = [] }) => resources)),
        basis: Object.fromEntries(batch.flatMap(({ basis = {} }) => Object.entries(basis))),
        holdingData: batch.flatMap(({ holdingData = [] }) => holdingData),
      },
    })),
  );
  const [first, second] = batches;
  if (!first || (!second && !first.stage.delay)) return { calls: first?.calls ?? [], stages: [] };
  // The whole plan is checked when it is agreed, and the wait counts from then.
  if (first.stage.delay)
    batches.unshift({ calls: [], stage: { ...first.stage, delay: undefined, sparesItems: false, resources: [] } });

  const calls = batches.flatMap((batch, stage) => batch.calls.map((call) => ({ ...call, stage })));
  if (calls.length > MOST_CALLS)
    throw new Refusal(
      `That is ${countOf(calls.length, 'call')} to HID, and one change can make ${MOST_CALLS}. Ask for it in parts.`,
    );
  return { calls, stages: batches.map(({ stage }) => stage) };
}
