import { isDeepStrictEqual } from 'node:util';
import { toPlainText } from '../../text/rich-text.ts';
import { unique } from '../../text/words.ts';
import type { ChangeRequest } from '../change.ts';
import {
  dependenciesOfCalls,
  endsStopOfSomeoneBesides,
  type Plan,
  type PlanDependencies,
  type PlannedCall,
  type PlanStage,
  warningTextsToCompare,
} from '../plan.ts';

function changedFacts(agreed: PlanDependencies, current: PlanDependencies, compared: string[]): string[] {
  const facts = compared
    .filter((fact) => agreed.basis[fact] !== current.basis[fact])
    .map((fact) => `${fact} was ${agreed.basis[fact] || 'none'}, and is now ${current.basis[fact] || 'none'}.`);
  const emptied = agreed.holdingData
    .filter((volume) => !current.holdingData.includes(volume))
    .map((volume) => `${volume} held data, and is now empty: its id may have been reused.`);
  return [...facts, ...emptied];
}

const MOST_WARNINGS_NAMED = 8;
const ASKS_FOR_SOMETHING_ELSE = 'The same request would now ask HID for something else.';

/** How the world has moved from the plan that was agreed, given the plan that the same request makes now. */
export function planDifferences(agreed: Plan, current: Plan): string[] {
  const compared = unique([...Object.keys(agreed.basis), ...Object.keys(current.basis)]);
  const found = changedFacts(agreed, current, compared);
  if (found.length > 0) return found;
  if (!isDeepStrictEqual(asSent(agreed), asSent(current))) return [ASKS_FOR_SOMETHING_ELSE];
  return newWarnings(agreed, current);
}

/** A stage's own command words a warning for fewer things than the whole plan did, so it is the gists that count. */
function newWarnings(agreed: Plan, current: Plan): string[] {
  const wordings = new Set(agreed.parts.flatMap((part) => (part.kind === 'warning' ? toPlainText(part.text) : [])));
  const reworded = current.parts.filter((part) => part.kind === 'warning' && !wordings.has(toPlainText(part.text)));
  const heard = new Set(agreed.warnings);
  const compared = new Set(current.warnings);
  const unheard = warningTextsToCompare(reworded).filter((gist) => compared.has(gist) && !heard.has(gist));
  return unheard.slice(0, MOST_WARNINGS_NAMED).map((gist) => `There is a new warning: ${gist}`);
}

/** A requester's change has one approval whatever its effect, which may be too few for a guarded one. */
export function needForApprovalThatHasArisen(request: ChangeRequest, current: Plan): string[] {
  const { plan, requester, selfService, approvals, confirmByName } = request;
  if (endsStopOfSomeoneBesides(current, [requester.id, ...(plan.endsStopsOf ?? [])]))
    return ['It would now end something that someone else has set, which needs approval.'];
  const wasUnguarded = !plan.guarded && (selfService || (approvals === 0 && !confirmByName));
  return wasUnguarded && current.guarded ? ['Its effect now needs approval.'] : [];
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
export function stageDifferences(agreed: Plan, stage: PlanStage, calls: PlannedCall[], current: Plan): string[] {
  const facts = dependenciesOfCalls(calls);
  const found = changedFacts(facts, current, Object.keys(facts.basis));
  if (found.length > 0) return found;
  const same =
    current.calls.length === calls.length && replannedCallForEachAgreedCall(stage, calls, current).every(Boolean);
  return same ? newWarnings(agreed, current) : [ASKS_FOR_SOMETHING_ELSE];
}

const asSent = (plan: Plan): unknown => JSON.parse(JSON.stringify(plan.calls.map(({ write }) => write)));
