import { SECOND } from '../basics/clock.ts';
import { footnote, warning } from '../basics/document.ts';
import { formatDuration } from '../basics/durations.ts';
import { Refusal } from '../basics/refusal.ts';
import { code, say } from '../basics/text.ts';
import { listOf } from '../basics/words.ts';
import { record } from '../changes/audit.ts';
import type { Change } from '../changes/change.ts';
import { confirm } from '../changes/decisions.ts';
import { describePlan } from '../changes/description.ts';
import type { Pipeline } from '../changes/pipeline.ts';
import type { Args, Plan } from '../changes/plan.ts';
import { prepare, propose } from '../changes/proposal.ts';
import { notOffered } from '../hid/capabilities.ts';
import { withOfferedFields } from './availability.ts';
import {
  type Answer,
  type ChangeCommand,
  type Command,
  isComplete,
  needOf,
  STEERING,
  templateAskedOf,
} from './command.ts';
import { type Caller, type Services, scopeFor } from './context.ts';
import { sendList, sendTemplate } from './export.ts';
import { FieldProblems, requireFields } from './fields/reading.ts';
import { usageOf } from './help.ts';
import type { Invocation } from './parser.ts';
import { draft, memoOf } from './planner.ts';

export type Desk = Services & Pipeline;

export type Result = { kind: 'answer'; answer: Answer } | { kind: 'plan' | 'confirmed'; change: Change };

/** Throws unless the caller may run the command, and the server can do it. */
export async function admit(
  { access, hid }: Services,
  command: Command,
  { standing }: Caller,
): Promise<{ asRequester: boolean }> {
  const admitted = await access.require(standing, needOf(command), `run ${command.name}`);
  if (command.needs && !(await hid.capabilities()).has(command.needs)) throw new Refusal(notOffered(command.needs));
  return admitted;
}

/** Runs a command, typed or from a form. `origin` names the delivery, so that a repeat of it makes no second change. */
export async function perform(desk: Desk, invocation: Invocation, caller: Caller, origin: string): Promise<Result> {
  const counted = (outcome: string): void => desk.metrics.commands.inc({ command: invocation.command.name, outcome });
  try {
    const result = await carryOut(desk, invocation, caller, origin);
    counted('ok');
    return result;
  } catch (error) {
    counted(error instanceof Refusal ? 'refused' : 'failed');
    throw error;
  }
}

async function carryOut(
  desk: Desk,
  { command, args, refresh, planFirst }: Invocation,
  caller: Caller,
  origin: string,
): Promise<Result> {
  const { asRequester } = await admit(desk, command, caller);
  const template = templateAskedOf(command, args);
  if (template) return { kind: 'answer', answer: await sendTemplate(desk, command, template, caller) };
  try {
    requireComplete(withOfferedFields(command, caller.lacking), args);
    if (command.kind === 'change')
      return await request(desk, { command, args, planFirst }, { ...caller, asRequester }, origin);

    const scope = scopeFor(
      desk,
      command.kind === 'action' ? 'changing' : command.live || refresh ? 'refreshing' : 'reading',
    );
    const { values } = await requireFields(command.fields, args, {
      ...scope,
      timeZone: caller.standing.person.timeZone,
    });
    const context = { ...desk, ...scope, ...caller };
    const found = await (command.kind === 'read' ? command.read(values, context) : command.run(values, context));
    const answer = values.csv ? await sendList(desk, command, found, caller) : found;
    const age = desk.clock.monotonic() - (scope.reader.asOf ?? Infinity);
    const aged = command.kind === 'read' && age >= 5 * SECOND;
    const caveats = [
      ...[...scope.reader.gaps].map(warning),
      ...(aged ? [footnote(`As of ${formatDuration(age)} ago`)] : []),
    ];
    const { title, parts } = (scope.reader.gaps.size > 0 && answer.hedged) || answer;
    return { kind: 'answer', answer: { ...answer, title, parts: [...parts, ...caveats] } };
  } catch (error) {
    if (!(error instanceof Refusal && error.field && error.field in command.fields)) throw error;
    throw new FieldProblems(command.fields, { [error.field]: error });
  }
}

function requireComplete(command: Command, args: Args): void {
  if (isComplete(command, args)) return;
  if (command.kind === 'read') throw new Refusal(say`Something is missing. Write ${code(usageOf(command))}.`);
  const { oneOf = [], fields } = command;
  if (oneOf.length > 0 && !oneOf.some((name) => args[name]?.length)) {
    const offered = oneOf.filter((name) => name in fields);
    throw new Refusal(
      `Choose ${listOf(
        offered.map((name) => fields[name]?.label ?? name),
        'or',
      )}.`,
      offered[0],
    );
  }
}

async function request(
  desk: Desk,
  { command, args, planFirst }: Invocation & { command: ChangeCommand },
  caller: Caller & { asRequester: boolean },
  origin: string,
): Promise<Result> {
  const { id, name, timeZone } = caller.standing.person;
  const { plan, boundArgs } = await draft(desk, command, args, timeZone);
  const scope = { ...scopeFor(desk, 'changing'), timeZone };
  const [yes, dryRun, reason, runAt] = await Promise.all([
    STEERING.yes.read(args.yes ?? [], scope),
    STEERING.dryRun.read(args.dryRun ?? [], scope),
    STEERING.reason.read(args.reason ?? [], scope),
    STEERING.at.read(args.at ?? [], scope),
  ]);
  const atOnce = command.atOnceFor?.(caller.standing) ?? false;
  if (atOnce && !dryRun && !planFirst && runAt === undefined) return applyAtOnce(desk, command, plan, caller, reason);

  const prepared = await prepare(desk, {
    command: command.name,
    args,
    boundArgs,
    plan,
    requester: { id, name },
    roles: [...command.roles],
    selfService: caller.asRequester,
    guarded: (command.risk === 'guarded' || plan.guarded === true) && !atOnce,
    reason,
    runAt,
    timeZone,
    askedIn: caller.channel,
  });
  if (dryRun) {
    const { title, parts } = describePlan(prepared);
    return { kind: 'answer', answer: { title, parts: [...parts, footnote('Dry run: nothing was changed.')] } };
  }
  const change = await propose(desk, prepared, origin);
  if (!yes || prepared.confirmByName) return { kind: 'plan', change };
  return { kind: 'confirmed', change: await confirm(desk, change.id, caller) };
}

async function applyAtOnce(
  desk: Desk,
  command: ChangeCommand,
  plan: Plan,
  caller: Caller,
  reason?: string,
): Promise<Result> {
  const { id, name } = caller.standing.person;
  await desk.store.transact(async (tx) => {
    const at = desk.clock.now();
    await command.apply?.(memoOf(command, plan), tx, { name, at, reason: reason ?? '' });
    const event = {
      event: 'applied',
      summary: plan.title,
      resources: [...plan.resources, ...plan.names],
      detail: { plan, reason },
    };
    await record(tx, at, { ...event, actor: { id, name }, channel: caller.channel });
  });
  return { kind: 'answer', answer: { title: `Done: ${plan.title}`, parts: plan.parts } };
}
