import { isDeepStrictEqual } from 'node:util';
import { unique } from '../../text/words.ts';
import { dependenciesOfCalls, type Plan, type PlanDependencies, type PlannedCall, type PlanStage } from '../plan.ts';
import { isFactMissingFromFirstReleasePlans } from '../records/first-release-plans.ts';

function changedFacts(agreed: PlanDependencies, current: PlanDependencies, compared: string[]): string[] {
  const facts = compared
    .filter((fact) => agreed.basis[fact] !== current.basis[fact])
    .map((fact) => `${fact} was ${agreed.basis[fact] || 'none'}, and is now ${current.basis[fact] || 'none'}.`);
  const emptied = agreed.holdingData
    .filter((volume) => !current.holdingData.includes(volume))
    .map((volume) => `${volume} held data, and is now empty: its id may have been reused.`);
  return [...facts, ...emptied];
}

const ASKS_FOR_SOMETHING_ELSE = 'The same request would now ask HID for something else.';

/** How the world has moved from the plan that was agreed, given the plan that the same request makes now. */
export function planDifferences(agreed: Plan, current: Plan): string[] {
  const compared = unique([...Object.keys(agreed.basis), ...Object.keys(current.basis)]).filter(
    (fact) => agreed.format > 1 || !isFactMissingFromFirstReleasePlans(fact),
  );
  const found = changedFacts(agreed, current, compared);
  if (found.length > 0) return found;
  if (!isDeepStrictEqual(asSent(agreed), asSent(current))) return [ASKS_FOR_SOMETHING_ELSE];
  const unheard = agreed.format > 1 ? current.warnings.filter((gist) => !agreed.warnings.includes(gist)) : [];
  return unheard.map((gist) => `There is a new warning: ${gist}`);
}

/** For each agreed call of a stage, the call of the current plan that is the same but for what is filled in later. */
export function replannedCallForEachAgreedCall(
  { filledLater }: PlanStage,
  agreed: PlannedCall[],
  current: Plan,
): (PlannedCall | undefined)[] {
  const comparable = ({ write }: PlannedCall): string =>
    JSON.stringify(write, (key, value) => (filledLater.includes(key) ? undefined : value));
  const byContent = new Map(current.calls.map((each) => [comparable(each), each]));
  return agreed.map((each) => byContent.get(comparable(each)));
}

/** As `planDifferences`, for a later stage, given the plan that the stage's own command makes now. */
export function stageDifferences(agreed: PlanStage, calls: PlannedCall[], current: Plan): string[] {
  const facts = dependenciesOfCalls(calls);
  const found = changedFacts(facts, current, Object.keys(facts.basis));
  if (found.length > 0) return found;
  const same =
    current.calls.length === calls.length && replannedCallForEachAgreedCall(agreed, calls, current).every(Boolean);
  return same ? [] : [ASKS_FOR_SOMETHING_ELSE];
}

const asSent = (plan: Plan): unknown => JSON.parse(JSON.stringify(plan.calls.map(({ write }) => write)));
