import { recordAuditEvent } from '../audit/record.ts';
import type { Change } from '../changes/change.ts';
import { describePlan } from '../changes/description.ts';
import { type CommandArgs, endsStopOfSomeoneBesides, type Plan } from '../changes/plan.ts';
import { rolesRequiredOfRequester } from '../changes/request/approvals.ts';
import { confirmChange } from '../changes/request/decisions.ts';
import { prepareChangeRequest, storePlannedChange } from '../changes/request/proposal.ts';
import { formatCommandLine } from '../command-kit/command-line.ts';
import { COMMON_CHANGE_FIELDS } from '../command-kit/common-flags.ts';
import { type CommandCaller, createCommandScope } from '../command-kit/context.ts';
import {
  type ChangeCommand,
  type Command,
  type CommandAnswer,
  hasRequiredArgs,
  requestedImportTemplate,
  roleRequirementOf,
} from '../command-kit/declaration.ts';
import { InvalidFieldsRefusal, requireValidFields } from '../command-kit/fields/read-fields.ts';
import type { BotServices, CommandServices } from '../command-kit/services.ts';
import { keepRetiredVolumesSeenInUse } from '../features/block/volumes/keep-retired-volumes-seen.ts';
import { notOfferedMessage } from '../hid/capabilities.ts';
import type { InventoryReader } from '../inventory/reader.ts';
import { footnote, warning } from '../text/document.ts';
import { describeInterpretations } from '../text/interpretations.ts';
import { Refusal } from '../text/refusal.ts';
import { commandToType, richText } from '../text/rich-text.ts';
import { isSameName, joinAsShortList, unique } from '../text/words.ts';
import { withOfferedFields } from './availability.ts';
import { dataAgeFootnotes } from './data-age-footnotes.ts';
import { offerToRunAction, reasonToAskFirst } from './going-ahead.ts';
import { commandUsage } from './help.ts';
import { type CommandInvocation, withoutUnmatchedBareWord } from './invocation.ts';
import { parsePlanMemo, planChange } from './planner.ts';
import { requireSameTargets } from './same-targets.ts';
import { sendImportTemplate, sendListAsCsv } from './send-csv.ts';
import { SerialToNameRewriter, withSystemNames } from './system-names-for-serials.ts';

export type CommandResult =
  /** `args` are those that it was run with, where they may differ from what was typed. */
  | { kind: 'answer'; answer: CommandAnswer; args?: CommandArgs }
  /** `askedFirstBecause` is for a change that would otherwise have gone ahead. */
  | { kind: 'plan' | 'confirmed'; change: Change; askedFirstBecause?: string };

/** Throws unless the caller may run the command, and the server can do it. */
export async function requireMayRun(
  { access, hid }: CommandServices,
  command: Command,
  { permissions, channel }: CommandCaller,
  args?: CommandArgs,
): Promise<{ asRequester: boolean }> {
  const isOwnAffair = args && command.kind === 'action' && command.onlyLeavesOwnDm?.(args, channel);
  const admitted = await access.require(
    permissions,
    isOwnAffair ? { roles: 'linked' } : roleRequirementOf(command),
    `run ${command.name}`,
  );
  if (command.needs && !(await hid.capabilities()).has(command.needs))
    throw new Refusal(notOfferedMessage(command.needs));
  return admitted;
}

/** Runs a command, typed or from a form. `origin` names the delivery, so that a repeat of it makes no second change. */
export async function runCommand(
  services: BotServices,
  invocation: CommandInvocation,
  caller: CommandCaller,
  origin: string,
): Promise<CommandResult> {
  const counted = (outcome: string): void =>
    services.metrics.commands.inc({ command: invocation.command.name, outcome });
  try {
    const result = await carryOut(services, invocation, caller, origin);
    counted('ok');
    return result;
  } catch (error) {
    counted(error instanceof Refusal ? 'refused' : 'failed');
    throw error;
  }
}

async function carryOut(
  services: BotServices,
  invocation: CommandInvocation,
  caller: CommandCaller,
  origin: string,
): Promise<CommandResult> {
  const { command, args, refresh, reworded } = invocation;
  const { asRequester } = await requireMayRun(services, command, caller, args);
  const template = requestedImportTemplate(command, args);
  if (template) return { kind: 'answer', answer: await sendImportTemplate(services, command, template, caller) };
  try {
    requireComplete(withOfferedFields(command, caller.lacking), args);
    if (command.kind === 'change')
      return await request(services, { ...invocation, command }, { ...caller, asRequester }, origin);

    const scope = createCommandScope(
      services,
      command.kind === 'action' ? 'changing' : command.live || refresh ? 'refreshing' : 'reading',
    );
    const begunAt = services.clock.now();
    const given = reworded ? await withSystemForMatch(scope.reader, command, args) : args;
    const { values } = await requireValidFields(command.fields, given, {
      ...scope,
      timeZone: caller.permissions.person.timeZone,
    });
    if (command.kind === 'action') {
      const interpretations = [...(invocation.interpretations ?? []), ...scope.reader.interpretations];
      const reason = await reasonToAskFirst(invocation, interpretations);
      if (reason) return { kind: 'answer', answer: offerToRunAction(invocation, reason, interpretations) };
    }
    const context = { ...scope, ...caller };
    const found = await (command.kind === 'read'
      ? command.read(values, context)
      : command.run(values, { ...context, ...services }));
    const shown = withoutUnmatchedBareWord(invocation, found);
    const list = values.csv ? await shown.whole?.() : undefined;
    await keepRetiredVolumesSeenInUse(services, scope.reader, begunAt);
    const answer = list
      ? await sendListAsCsv(services, command, shown, await withSystemNames(list, scope.reader), caller)
      : shown;
    const caveats = [
      ...[...scope.reader.gaps].map(warning),
      ...(command.kind === 'read' ? dataAgeFootnotes(scope.reader, services.clock.monotonic()) : []),
    ];
    const { title, parts } = (scope.reader.gaps.size > 0 && answer.hedged) || answer;
    const naming = await SerialToNameRewriter.for(services, [title, parts, caveats]);
    const next = answer.next?.map((step) => ({ ...step, label: naming.words(step.label) }));
    return {
      kind: 'answer',
      args: given,
      answer: { ...answer, next, title: naming.text(title), parts: [...parts, ...caveats].map(naming.part) },
    };
  } catch (error) {
    if (!(error instanceof Refusal && error.field && error.field in command.fields)) throw error;
    throw new InvalidFieldsRefusal(command.fields, { [error.field]: error });
  }
}

/** In "disks prod-g400", the word after the list's name is a system, and no text to look for. */
async function withSystemForMatch(reader: InventoryReader, command: Command, args: CommandArgs): Promise<CommandArgs> {
  const { match: [word] = [], ...others } = args;
  if (word === undefined || !command.fields.system || args.system) return args;
  const systems = [...(await reader.systemNames.read())].flat();
  return systems.some((each) => isSameName(each, word)) ? { ...others, system: [word] } : args;
}

function requireComplete(command: Command, args: CommandArgs): void {
  if (hasRequiredArgs(command, args)) return;
  if (command.kind === 'read')
    throw new Refusal(richText`Something is missing. Write ${commandToType(commandUsage(command))}.`);
  const { oneOf = [], fields } = command;
  if (oneOf.length > 0 && !oneOf.some((name) => args[name]?.length)) {
    const offered = oneOf.filter((name) => name in fields);
    throw new Refusal(
      `Choose ${joinAsShortList(
        offered.map((name) => fields[name]?.label ?? name),
        'or',
      )}.`,
      offered[0],
    );
  }
}

async function request(
  services: BotServices,
  invocation: CommandInvocation & { command: ChangeCommand },
  caller: CommandCaller & { asRequester: boolean },
  origin: string,
): Promise<CommandResult> {
  const { command, args, planFirst, reworded } = invocation;
  const { id, name, timeZone } = caller.permissions.person;
  const { plan, boundArgs, interpretations: ofNames } = await planChange(services, command, args, timeZone);
  if (invocation.follows) await requireSameTargets(services.store.db, services.clock.now(), invocation.follows, plan);
  const interpretations = [...(invocation.interpretations ?? []), ...ofNames];
  // Not a warning, which the last check would compare. That plans from ids, and so interprets nothing.
  plan.parts.unshift(...describeInterpretations(interpretations));
  const scope = { ...createCommandScope(services, 'changing'), timeZone };
  const [yes, dryRun, reason, runAt] = await Promise.all([
    COMMON_CHANGE_FIELDS.yes.read(args.yes ?? [], scope),
    COMMON_CHANGE_FIELDS.dryRun.read(args.dryRun ?? [], scope),
    COMMON_CHANGE_FIELDS.reason.read(args.reason ?? [], scope),
    COMMON_CHANGE_FIELDS.at.read(args.at ?? [], scope),
  ]);
  const atOnce = command.atOnceFor?.(caller.permissions) ?? false;
  const wouldApply = atOnce && !planFirst && runAt === undefined;
  const askedFirstBecause =
    !dryRun && (yes || wouldApply) ? await reasonToAskFirst(invocation, interpretations, plan) : undefined;
  if (wouldApply && !dryRun && !askedFirstBecause) return applyAtOnce(services, command, plan, caller, reason);

  const roles = plan.stages.length > 0 ? unique(plan.stages.map(({ role }) => role)) : [...command.roles];
  const selfService = caller.asRequester;
  await services.access.require(
    caller.permissions,
    rolesRequiredOfRequester({ plan, roles, selfService }),
    'make every stage of this change',
  );
  const prepared = await prepareChangeRequest(services, {
    command: command.name,
    line: formatCommandLine(command, args),
    reworded,
    args,
    boundArgs,
    plan,
    requester: { id, name },
    roles,
    selfService,
    guarded: (command.risk === 'guarded' || plan.guarded === true || endsStopOfSomeoneBesides(plan, [id])) && !atOnce,
    reason,
    runAt,
    timeZone,
    askedIn: caller.channel,
  });
  if (dryRun) {
    const { title, parts } = describePlan(prepared);
    return { kind: 'answer', answer: { title, parts: [...parts, footnote('Dry run: nothing was changed.')] } };
  }
  const change = await storePlannedChange(services, prepared, origin);
  if (!yes || askedFirstBecause || prepared.confirmByName) return { kind: 'plan', change, askedFirstBecause };
  return { kind: 'confirmed', change: await confirmChange(services, change.id, caller) };
}

async function applyAtOnce(
  services: BotServices,
  command: ChangeCommand,
  plan: Plan,
  caller: CommandCaller,
  reason?: string,
): Promise<CommandResult> {
  const { id, name } = caller.permissions.person;
  await services.store.transact(async (tx) => {
    const at = services.clock.now();
    await command.apply?.(parsePlanMemo(command, plan), tx, { id, name, at, reason: reason ?? '' });
    const event = {
      event: 'applied',
      summary: plan.title,
      resources: [...plan.resources, ...plan.names],
      detail: { plan, reason },
    };
    await recordAuditEvent(tx, at, { ...event, actor: { id, name }, channel: caller.channel });
  });
  return { kind: 'answer', answer: { title: `Done: ${plan.title}`, parts: plan.parts } };
}
