import { isLinked } from '../../access/permissions.ts';
import type { CommandCaller } from '../../command-kit/context.ts';
import { hasRequiredArgs } from '../../command-kit/declaration.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { commandHelp, helpAnswer } from '../../dispatch/help.ts';
import type { CommandInvocation } from '../../dispatch/invocation.ts';
import { nextStepsAfterRefusal } from '../../dispatch/language/next-steps.ts';
import { isUnparsed, type ParsedLine, parseCommandLine, type UnparsedLine } from '../../dispatch/language/parse.ts';
import {
  suggestForEmptyAnswer,
  suggestForRefused,
  suggestForUnparsed,
  type TypedLine,
} from '../../dispatch/language/suggest.ts';
import { describeWhyUnlinked, menuAnswer } from '../../dispatch/menu.ts';
import { partialAnswerSoFar } from '../../dispatch/preview.ts';
import type { CommandResult } from '../../dispatch/run-command.ts';
import { SerialToNameRewriter } from '../../dispatch/system-names-for-serials.ts';
import { Refusal } from '../../text/refusal.ts';
import { richText } from '../../text/rich-text.ts';
import { openWhenReady } from '../attending.ts';
import type { Button } from '../blocks/buttons.ts';
import type { SlackInteraction } from '../interaction.ts';
import type { CommandInMessage } from '../messages/find-command.ts';
import { storeDraftAndBuildOpenButton, storeRefusedRowsAndBuildEditButton } from './form-drafts.ts';
import { buildPrefilledForm } from './prefill-form.ts';
import { buildResultMessageWithCursor, nextStepButtons } from './result-messages.ts';

type MessageSource = Pick<CommandInvocation, 'readMessageAge' | 'isAddressedLoosely'> &
  Pick<CommandInMessage, 'maySuggest'>;

/** Runs a command line, whether it was typed or came from a button. */
export async function runCommandLine(
  gate: Gate,
  interaction: SlackInteraction,
  text: string,
  { maySuggest, ...source }: MessageSource = {},
): Promise<void> {
  gate.countCommand(interaction);
  const { slashCommand } = interaction;
  const services = gate.servicesFor(interaction);
  const line = { text, slashCommand, services, maySuggest, caller: () => gate.callerOf(interaction) };
  const parsed = parseCommandLine(text, slashCommand);
  if (isUnparsed(parsed)) {
    await interaction.withProgress(requireMayHearOwnWords(gate, interaction, parsed));
    return refuse(gate, interaction, await suggestForUnparsed(line, parsed));
  }
  if (parsed.kind !== 'command') return showMenuOrHelp(gate, interaction, parsed);
  try {
    await runCommandOrOpenForm(gate, interaction, { ...parsed, ...source }, line);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    await refuse(gate, interaction, await suggestForRefused(line, parsed, error), parsed);
  }
}

async function refuse(
  gate: Gate,
  interaction: SlackInteraction,
  refusal: Refusal,
  tried?: CommandInvocation,
): Promise<void> {
  const edit = tried ? await storeRefusedRowsAndBuildEditButton(gate, interaction, tried, refusal) : [];
  const title = await gate.explain(interaction, refusal);
  const { words } = new SerialToNameRewriter(gate.services.inventory.systemNames.known);
  const steps = nextStepsAfterRefusal(refusal, tried);
  const buttons = steps.map(({ label, line }): Button => ({ label: words(label), action: 'run', value: line }));
  await interaction.tell({ icon: '⚠️', title, parts: [], buttons: [...edit, ...buttons] });
}

/**
 * The refusal of a line quotes it, so it must first be checked for secrets. Someone who is not linked may not learn what
 * that check finds, so none of their words is ever quoted.
 */
async function requireMayHearOwnWords(
  gate: Gate,
  interaction: SlackInteraction,
  unparsed: UnparsedLine,
): Promise<void> {
  const { permissions } = await gate.callerOf(interaction, 'last seen');
  if (isLinked(permissions) || (unparsed.kind === 'malformed' && unparsed.refusal.exposesSecret)) return;
  throw new Refusal(richText`Nothing was run. ${await describeWhyUnlinked(gate.services, permissions)}`);
}

async function showMenuOrHelp(
  gate: Gate,
  interaction: SlackInteraction,
  parsed: Extract<ParsedLine, { kind: 'menu' | 'help' }>,
): Promise<void> {
  const { services } = gate;
  const caller = await interaction.withProgress(gate.callerOf(interaction));
  const answer =
    parsed.kind === 'menu'
      ? await menuAnswer(services, caller.permissions)
      : parsed.command
        ? commandHelp(parsed.command, caller)
        : await helpAnswer(services, caller, parsed.resource);
  await interaction.tell({ ...answer, buttons: nextStepButtons(answer, caller) });
}

export async function runCommandOrOpenForm(
  gate: Gate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
  line?: TypedLine,
): Promise<void> {
  const { command, args } = invocation;
  interaction.attempted = invocation;
  gate.countCommand(interaction);
  // A read that is on the menu must ask for what it needs too.
  if ((command.kind !== 'read' || command.menu) && (invocation.form || !hasRequiredArgs(command, args))) {
    const offer = () => storeDraftAndBuildOpenButton(gate, interaction, invocation);
    return openWhenReady(
      gate,
      interaction,
      formTitleOf(command.name),
      buildPrefilledForm(gate, interaction, invocation),
      undefined,
      offer,
    );
  }
  const { caller, result } = await runCommandShowingProgress(gate, interaction, invocation);
  if (line && result.kind === 'answer') result.answer = await suggestForEmptyAnswer(line, invocation, result.answer);
  await interaction.tell(await buildResultMessageWithCursor(gate, invocation, result, caller));
}

export function runCommandShowingProgress(
  gate: Gate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
): Promise<{ caller: CommandCaller; result: CommandResult }> {
  return interaction.withProgress(gate.run(interaction, invocation), async () =>
    partialAnswerSoFar(gate.services, invocation, await gate.admit(interaction, invocation.command)),
  );
}
