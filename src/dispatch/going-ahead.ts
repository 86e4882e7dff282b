import type { Plan } from '../changes/plan.ts';
import { formatCommandLine } from '../command-kit/command-line.ts';
import type { CommandAnswer } from '../command-kit/declaration.ts';
import { SECOND } from '../runtime/clock.ts';
import { paragraph } from '../text/document.ts';
import { describeInterpretations, type Interpretation } from '../text/interpretations.ts';
import { commandToType, richText } from '../text/rich-text.ts';
import { formatDuration } from '../text/times.ts';
import { truncate } from '../text/words.ts';
import type { CommandInvocation } from './invocation.ts';
import { LONGEST_BUTTON_LINE } from './language/next-steps.ts';

// Whether a command may act with no further press of a button: a change with --yes, one that applies at once, an action.

const OLDEST_MESSAGE_TO_ACT_ON = 30 * SECOND;

/** A recovery is a stop when it takes back a delete, and not when it only attaches again. */
const stopsSomething = ({ command }: CommandInvocation, plan: Plan | undefined): boolean =>
  command.isStop === true && (!plan || plan.isStop === true || plan.takesBack.length > 0);

/** Why the person must first see what would be done, if they must. */
export async function reasonToAskFirst(
  invocation: CommandInvocation,
  interpretations: Interpretation[],
  plan?: Plan,
): Promise<string | undefined> {
  if (interpretations.length > 0)
    return 'This did not go ahead by itself, because not every target was named exactly. Check how it was read.';
  if (invocation.isAddressedLoosely)
    return 'This did not go ahead by itself, because your message does not plainly begin or end with a mention of hidbot.';
  const age = stopsSomething(invocation, plan) ? undefined : await invocation.readMessageAge?.();
  return age !== undefined && age > OLDEST_MESSAGE_TO_ACT_ON
    ? `This did not go ahead by itself, because your message is ${formatDuration(age)} old. If you have asked again since, leave this one.`
    : undefined;
}

/** An action has no plan to confirm, so it gets a button. */
export function offerToRunAction(
  { command, args }: CommandInvocation,
  reason: string,
  interpretations: Interpretation[],
): CommandAnswer {
  const line = formatCommandLine(command, args);
  const fitsButton = line !== undefined && line.length < LONGEST_BUTTON_LINE;
  const asked = commandToType(truncate(line ?? command.name, 300));
  return {
    title: reason,
    parts: [...describeInterpretations(interpretations), paragraph(richText`You asked for ${asked}.`)],
    next: [fitsButton ? { label: 'Run it now', line } : { label: 'Open form', line: `${command.name} --form` }],
  };
}
