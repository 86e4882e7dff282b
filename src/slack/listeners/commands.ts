import { isLinked } from '../../access/permissions.ts';
import type { CommandCaller } from '../../command-kit/context.ts';
import { hasRequiredArgs } from '../../command-kit/declaration.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { guessFromLineAndInventory } from '../../dispatch/guesses/guess-commands.ts';
import { refusalWithGuesses, withGuessesIfNothingFound } from '../../dispatch/guesses/when-to-offer.ts';
import { commandHelp, helpAnswer } from '../../dispatch/help.ts';
import { describeWhyUnlinked, menuAnswer } from '../../dispatch/menu.ts';
import { type CommandInvocation, type ParsedLine, parseCommandLine } from '../../dispatch/parser.ts';
import { partialAnswerSoFar } from '../../dispatch/preview.ts';
import { nextStepsAfterRefusal } from '../../dispatch/refusal-next-steps.ts';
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

type MessageSource = Pick<CommandInvocation, 'readMessageAge'> & Pick<CommandInMessage, 'maySuggest'>;

/** Runs a command line, whether it was typed or came from a button. */
export async function runCommandLine(
  gate: Gate,
  interaction: SlackInteraction,
  line: string,
  { readMessageAge, maySuggest = () => true }: MessageSource = {},
): Promise<void> {
  gate.countCommand(interaction);
  const guess = async () =>
    (await guessFromLineAndInventory(gate.servicesFor(interaction), line, () => gate.callerOf(interaction))).filter(
      maySuggest,
    );
  let parsed: ParsedLine | undefined;
  try {
    parsed = parseCommandLine(line);
    await (parsed.kind === 'command'
      ? runCommandOrOpenForm(gate, interaction, { ...parsed, readMessageAge }, guess)
      : showMenuOrHelp(gate, interaction, parsed));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    if (!parsed) await requireMayHearParseError(gate, interaction, error);
    const invocation = parsed?.kind === 'command' ? parsed : undefined;
    const refusal = await refusalWithGuesses(error, { line, tried: invocation }, guess);
    const steps = nextStepsAfterRefusal(refusal, invocation);
    const edit = invocation ? await storeRefusedRowsAndBuildEditButton(gate, interaction, invocation, refusal) : [];
    if (steps.length + edit.length === 0) throw refusal;
    const title = await gate.explain(interaction, refusal);
    const { words } = new SerialToNameRewriter(gate.services.inventory.systemNames.known);
    const buttons = steps.map(({ label, line }): Button => ({ label: words(label), action: 'run', value: line }));
    await interaction.tell({ icon: '⚠️', title, parts: [], buttons: [...edit, ...buttons] });
  }
}

/**
 * A parse error quotes the line, which must first be checked for secrets. Someone who is not linked may not learn what
 * that check finds, so none of their words is ever quoted.
 */
async function requireMayHearParseError(gate: Gate, interaction: SlackInteraction, error: Refusal): Promise<void> {
  const { permissions } = await interaction.withProgress(gate.callerOf(interaction, 'last seen'));
  if (isLinked(permissions) || error.exposesSecret) return;
  throw new Refusal(richText`Nothing was run. ${await describeWhyUnlinked(gate.services, permissions)}`);
}

async function showMenuOrHelp(
  gate: Gate,
  interaction: SlackInteraction,
  parsed: Exclude<ParsedLine, { kind: 'command' }>,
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
  guess?: () => Promise<string[]>,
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
  if (guess && result.kind === 'answer')
    result.answer = await withGuessesIfNothingFound(result.answer, invocation, guess);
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
