import type { LookupFreshness } from '../access/workspace.ts';
import type { Change } from '../changes/change.ts';
import { reopenChangeOfUnknownOutcome } from '../changes/follow/check-again.ts';
import { stopFollowingJob } from '../changes/follow/slow-jobs.ts';
import { confirmAfterRestore } from '../changes/guards/database-restore-hold.ts';
import type { CommandArgs } from '../changes/plan.ts';
import { loadChangeOrRefuse } from '../changes/records/load.ts';
import { cancelChange } from '../changes/request/cancel.ts';
import { approveChange, confirmChange, rejectChange } from '../changes/request/decisions.ts';
import { commandsLeftUndone } from '../changes/stages.ts';
import type { CommandCaller } from '../command-kit/context.ts';
import { roleFreshnessOf } from '../command-kit/declaration.ts';
import type { BotServices } from '../command-kit/services.ts';
import { Refusal } from '../text/refusal.ts';
import { requireCommandNamed } from './catalogue.ts';
import type { Gate } from './gate.ts';
import type { IncomingRequest } from './incoming-request.ts';
import type { CommandInvocation } from './invocation.ts';

// What people can do with a change that exists, through any front end.

type Decide = (services: BotServices, id: string, caller: CommandCaller, answer: string) => Promise<Change>;

/** With how new the person's roles must be. */
const DECISIONS = {
  approve: [approveChange, 'current'],
  reject: [rejectChange, 'current'],
  'confirm-again': [confirmAfterRestore, 'current'],
  'stop-following': [stopFollowingJob, 'current'],
  'check-again': [reopenChangeOfUnknownOutcome, 'current'],
  withdraw: [(services, id, caller) => cancelChange(services, id, caller), 'last seen'],
  /** Leaves alone a plan that has meanwhile been confirmed. */
  discard: [(services, id, caller) => cancelChange(services, id, caller, ['planned']), 'recent'],
} satisfies Record<string, [Decide, LookupFreshness]>;

export type ChangeDecision = keyof typeof DECISIONS;

/** `answer` is the reason for a rejection. */
export async function decideChange(
  gate: Gate,
  request: IncomingRequest,
  decision: ChangeDecision,
  id: string,
  answer = '',
): Promise<Change> {
  const [decide, freshness] = DECISIONS[decision];
  return decide(gate.services, id, await gate.callerOf(request, freshness), answer);
}

/** `typedName` is for a plan that must be confirmed by naming its target. */
export async function confirmPlan(
  gate: Gate,
  request: IncomingRequest,
  id: string,
  typedName?: string,
): Promise<Change> {
  const { command } = (await loadChangeOrRefuse(gate.services.store.db, id)).request;
  const caller = await gate.callerOf(request, roleFreshnessOf(requireCommandNamed(command)));
  return confirmChange(gate.services, id, caller, typedName);
}

/** The person asks for it afresh, in their own name, and always sees the new plan first. */
const anew = (follows: Change | undefined, command: string, args: CommandArgs): CommandInvocation => ({
  command: requireCommandNamed(command),
  args: { ...args, yes: [] },
  planFirst: true,
  follows,
});

export async function invocationToPlanAgain({ store, clock }: BotServices, id: string): Promise<CommandInvocation> {
  const change = await loadChangeOrRefuse(store.db, id);
  const { command, args, runAt = 0 } = change.request;
  return anew(change, command, { ...args, at: runAt > clock.now() ? [new Date(runAt).toISOString()] : [] });
}

export async function invocationToUndo({ store }: BotServices, id: string): Promise<CommandInvocation> {
  const change = await loadChangeOrRefuse(store.db, id);
  const { undo } = change.request.plan;
  if (!undo) throw new Refusal('This change cannot be undone.');
  // A command that is given the change works out for itself which of its targets are still the same.
  return 'change' in requireCommandNamed(undo.command).fields
    ? anew(undefined, undo.command, { ...undo.args, change: [id] })
    : anew(change, undo.command, undo.args);
}

/** `index` is a place among the commands that a change which stopped halfway has left undone. */
export async function invocationToGoOn({ store }: BotServices, id: string, index: number): Promise<CommandInvocation> {
  const change = await loadChangeOrRefuse(store.db, id);
  const left = commandsLeftUndone(change)[index];
  if (!left) throw new Refusal('Nothing of that stage is left to do.');
  return anew(change, left.command, { ...left.args, reason: change.request.args.reason ?? [] });
}

/** Plans the gentler command that a plan offers. The plan is cancelled only once there is another to take its place. */
export async function planAlternative(gate: Gate, request: IncomingRequest, id: string): Promise<Change | undefined> {
  const follows = await loadChangeOrRefuse(gate.services.store.db, id);
  const { plan, args } = follows.request;
  if (!plan.instead) return undefined;
  const invocation = anew(follows, plan.instead.command, { ...plan.instead.args, reason: args.reason ?? [] });
  const { caller, result } = await gate.run(request, invocation);
  if (result.kind !== 'plan') return undefined;
  await cancelChange(gate.services, id, caller, ['planned']);
  return result.change;
}
