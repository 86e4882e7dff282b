import type { Change } from '../../changes/change.ts';
import { describeScheduledTime } from '../../changes/description.ts';
import { isPendingState } from '../../changes/states.ts';
import type { CommandCaller } from '../../command-kit/context.ts';
import { type CommandAnswer, hasRequiredArgs } from '../../command-kit/declaration.ts';
import { commandNamed } from '../../dispatch/catalogue.ts';
import { formTitleOf } from '../../dispatch/form-titles.ts';
import { suggestedCommandLines } from '../../dispatch/guesses/guess-commands.ts';
import { callerMayRun, commandHelp, helpAnswer, menuAnswer } from '../../dispatch/help.ts';
import { type CommandInvocation, type ParsedLine, parseCommandLine } from '../../dispatch/parser.ts';
import { partialAnswerSoFar } from '../../dispatch/preview.ts';
import {
  nextStepsAfterRefusal,
  refusalWithGuesses,
  withGuessesIfNothingFound,
} from '../../dispatch/refusal-next-steps.ts';
import { type CommandResult, runCommand } from '../../dispatch/run-command.ts';
import { SerialToNameRewriter } from '../../dispatch/system-names-for-serials.ts';
import { randomId } from '../../runtime/ids.ts';
import { factList, footnote, warning } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import { channelLink, richText } from '../../text/rich-text.ts';
import type { Button } from '../blocks/buttons.ts';
import { changeButtons, planMessage } from '../blocks/change.ts';
import type { MessageContent } from '../blocks/document.ts';
import type { SlackInteraction } from '../interaction.ts';
import type { InteractionGate } from '../interaction-gate.ts';
import { offerOpenFormButton } from './form-drafts.ts';
import { prefilledForm } from './forms.ts';

/** Runs a command line, whether it was typed or came from a button. */
export async function runCommandLine(
  gate: InteractionGate,
  interaction: SlackInteraction,
  line: string,
): Promise<void> {
  gate.countCommand(interaction);
  const guess = () => suggestedCommandLines(gate.servicesFor(interaction), line, () => gate.callerOf(interaction));
  let parsed: ParsedLine | undefined;
  try {
    parsed = parseCommandLine(line);
    await (parsed.kind === 'command'
      ? runCommandOrOpenForm(gate, interaction, parsed, guess)
      : showMenuOrHelp(gate, interaction, parsed));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    const invocation = parsed?.kind === 'command' ? parsed : undefined;
    const refusal = await refusalWithGuesses(error, { line, tried: invocation }, guess);
    const steps = nextStepsAfterRefusal(refusal, invocation);
    if (steps.length === 0) throw refusal;
    const title = await gate.explain(interaction, refusal);
    const { words } = new SerialToNameRewriter(gate.services.inventory.systemNames.known);
    const buttons = steps.map(({ label, line }): Button => ({ label: words(label), action: 'run', value: line }));
    await interaction.tell({ icon: '⚠️', title, parts: [], buttons });
  }
}

async function showMenuOrHelp(
  gate: InteractionGate,
  interaction: SlackInteraction,
  parsed: Exclude<ParsedLine, { kind: 'command' }>,
): Promise<void> {
  const { services } = gate;
  const caller = await gate.withProgress(interaction, gate.callerOf(interaction));
  const answer =
    parsed.kind === 'menu'
      ? await menuAnswer(services, caller.permissions)
      : parsed.command
        ? commandHelp(parsed.command, caller)
        : await helpAnswer(services, caller, parsed.resource);
  await interaction.tell({ ...answer, buttons: nextStepButtons(answer, caller) });
}

export async function runCommandOrOpenForm(
  gate: InteractionGate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
  guess?: () => Promise<string[]>,
): Promise<void> {
  const { command, args } = invocation;
  // A read that is on the menu must ask for what it needs too.
  if ((command.kind !== 'read' || command.menu) && (invocation.form || !hasRequiredArgs(command, args))) {
    const offer = () => offerOpenFormButton(gate, interaction, invocation);
    return gate.openWhenReady(
      interaction,
      formTitleOf(command.name),
      prefilledForm(gate, interaction, invocation),
      undefined,
      offer,
    );
  }
  const { caller, result } = await runWithProgress(gate, interaction, invocation);
  if (guess && result.kind === 'answer')
    result.answer = await withGuessesIfNothingFound(result.answer, invocation, guess);
  await interaction.tell(await resultMessage(gate, invocation, result, caller));
}

function runWithProgress(
  gate: InteractionGate,
  interaction: SlackInteraction,
  invocation: CommandInvocation,
): Promise<{ caller: CommandCaller; result: CommandResult }> {
  const calling = gate.callerOf(interaction);
  const running = calling.then(async (caller) => ({
    caller,
    result: await runCommand(gate.servicesFor(interaction), invocation, caller, interaction.triggerId),
  }));
  return gate.withProgress(interaction, running, async () =>
    partialAnswerSoFar(gate.services, invocation, await calling),
  );
}

export function nextStepButtons({ next = [], change }: CommandAnswer, caller: CommandCaller): Button[] {
  const allowed = next.filter(({ line }) => {
    const parsed = parseCommandLine(line);
    return parsed.kind !== 'command' || callerMayRun(caller, parsed.command);
  });
  const steps = allowed.map(({ label, line }): Button => ({ label, action: 'run', value: line }));
  return [...(change ? buttonsOfShownChange(change) : []), ...steps];
}

function buttonsOfShownChange(change: Change): Button[] {
  const buttons = changeButtons(change);
  // To repeat a change whose outcome is unknown could do it twice.
  const repeatable = !isPendingState(change.state) && change.state !== 'outcome unknown';
  const again: Button = { label: 'Do it again', action: 'plan-again', value: change.id };
  return repeatable && !buttons.some(({ action }) => action === again.action) ? [...buttons, again] : buttons;
}

/** Says where a change has gone, once it is confirmed. */
export function confirmedChangeMessage({ state, request }: Change): MessageContent {
  const { plan, cardIn, askedIn, notices } = request;
  const verb = state === 'awaiting approval' ? 'Sent for approval' : 'Confirmed';
  return {
    title: richText`${verb}: ${plan.title}${cardIn === askedIn ? '' : richText`. Its card is in ${channelLink(cardIn)}.`}`,
    parts: [factList({ Runs: describeScheduledTime(request) }), ...notices.map(warning)],
  };
}

export async function resultMessage(
  gate: InteractionGate,
  { command, args }: CommandInvocation,
  result: CommandResult,
  caller: CommandCaller,
): Promise<MessageContent> {
  if (result.kind !== 'answer')
    return result.kind === 'plan' ? planMessage(result.change) : confirmedChangeMessage(result.change);
  const { answer } = result;
  const buttons = nextStepButtons(answer, caller);
  if (command.kind !== 'read' || command.open || answer.sent) return { ...answer, buttons };

  const cursor = randomId();
  await gate.cursors.set(cursor, { command: command.name, args: result.args ?? args });
  const { number = 1, of = 1 } = answer.page ?? {};
  const button = (label: string, action: Button['action'], page: number): Button => ({
    label,
    action,
    value: `${cursor}:${page}`,
  });
  return {
    ...answer,
    buttons: [
      ...(number > 1 ? [button('Previous', 'page', number - 1)] : []),
      ...(number < of ? [button('Next', 'page', number + 1)] : []),
      ...buttons,
      button('Refresh', 'refresh', number),
      button('Share', 'share', number),
    ],
  };
}

/** Runs the read behind a message again, at the page that the button names. */
export async function rerunReadCommand(
  gate: InteractionGate,
  interaction: SlackInteraction,
  value: string,
  how: 'page' | 'refresh' | 'share',
): Promise<void> {
  gate.countCommand(interaction);
  const [cursor = '', page = '1'] = value.split(':');
  const stored = await gate.cursors.get(cursor);
  if (!stored) throw new Refusal('This message is more than a day old. Run the command again.');

  const invocation = {
    command: commandNamed(stored.command),
    args: { ...stored.args, page: [page] },
    refresh: how === 'refresh',
  };
  const { caller, result } = await runWithProgress(gate, interaction, invocation);
  if (how !== 'share' || result.kind !== 'answer')
    return interaction.replace(await resultMessage(gate, invocation, result, caller));

  const { title, parts } = result.answer;
  await interaction.share({ title, parts: [...parts, footnote(`Shared by ${caller.permissions.person.name}`)] });
}
