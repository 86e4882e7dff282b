import type { CommandCaller } from '../../command-kit/context.ts';
import type { CommandAnswer } from '../../command-kit/declaration.ts';
import type { Gate } from '../../dispatch/gate.ts';
import { callerMayRun } from '../../dispatch/help.ts';
import { bareWordFoundNothing, type CommandInvocation } from '../../dispatch/invocation.ts';
import { isUnparsed, parseCommandLine } from '../../dispatch/language/parse.ts';
import type { CommandResult } from '../../dispatch/run-command.ts';
import { warning } from '../../text/document.ts';
import type { Button } from '../blocks/buttons.ts';
import { buttonsOfShownChange, confirmedChangeMessage, planMessage } from '../blocks/change.ts';
import type { MessageContent } from '../blocks/document.ts';
import { storePagingCursor } from './paging-cursors.ts';

export function nextStepButtons({ next = [], change }: CommandAnswer, caller: CommandCaller): Button[] {
  const allowed = next.filter(({ line }) => {
    const parsed = parseCommandLine(line);
    return parsed.kind === 'command' ? callerMayRun(caller, parsed.command) : !isUnparsed(parsed);
  });
  const steps = allowed.map(({ label, line }): Button => ({ label, action: 'run', value: line }));
  return [...(change ? buttonsOfShownChange(change) : []), ...steps];
}

export async function buildResultMessageWithCursor(
  gate: Gate,
  { command, args, isBareWord }: CommandInvocation,
  result: CommandResult,
  caller: CommandCaller,
): Promise<MessageContent> {
  if (result.kind !== 'answer') {
    const { kind, change, askedFirstBecause } = result;
    if (kind === 'confirmed') return confirmedChangeMessage(change);
    const plan = planMessage(change);
    return askedFirstBecause ? { ...plan, parts: [warning(askedFirstBecause), ...plan.parts] } : plan;
  }
  const { answer } = result;
  const buttons = nextStepButtons(answer, caller);
  if (command.kind !== 'read' || command.open || answer.sent || bareWordFoundNothing({ isBareWord }, answer))
    return { ...answer, buttons };

  const cursor = await storePagingCursor(gate.services, { command: command.name, args: result.args ?? args });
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
