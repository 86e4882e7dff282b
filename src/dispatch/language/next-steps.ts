import { formatCommandLine } from '../../command-kit/command-line.ts';
import { InvalidFieldsRefusal } from '../../command-kit/fields/read-fields.ts';
import type { NextStep } from '../../text/document.ts';
import type { Refusal } from '../../text/refusal.ts';
import { isCommandSpan, toSpans } from '../../text/rich-text.ts';
import { capitalised, truncate } from '../../text/words.ts';
import type { CommandInvocation } from '../invocation.ts';
import { parseCommandLine } from './parse.ts';
import { hasSecretField } from './parsing/arguments.ts';

const MOST_WAYS = 5;
const LONGEST_LABEL = 75;
/** A button holds 2,000 characters. */
export const LONGEST_BUTTON_LINE = 1900;
export const EDIT_IN_FORM_LABEL = 'Edit in the form';

export const nextStepForCommandLine = (line: string): NextStep => ({
  label: truncate(capitalised(line), LONGEST_LABEL),
  line,
});

/** The whole commands that a refusal names. None skips a confirmation, whatever a name in it holds. */
function commandsNamedIn({ text }: Refusal, kind: 'command' | 'help'): NextStep[] {
  return toSpans(text)
    .filter(isCommandSpan)
    .flatMap(({ command: line }) => {
      const parsed = /[<…[]/.test(line) ? undefined : parseCommandLine(line);
      if (parsed?.kind !== kind || (parsed.kind === 'command' && parsed.args.yes)) return [];
      return kind === 'help' ? { label: 'Help', line } : nextStepForCommandLine(line);
    });
}

/** The same request with its one wrong or missing name put right. */
function correctedRequests(refusal: Refusal, { command, args }: CommandInvocation): NextStep[] {
  const [problem, another] = refusal instanceof InvalidFieldsRefusal ? Object.entries(refusal.problems) : [];
  if (!problem || another) return [];
  const [name, { corrections }] = problem;
  return corrections.flatMap(({ typed, meant, label = meant }) => {
    if (typed !== undefined && !args[name]?.includes(typed)) return [];
    const words = typed === undefined ? [meant] : (args[name] ?? []).map((word) => (word === typed ? meant : word));
    const line = formatCommandLine(command, { ...args, [name]: words }, { withTiming: true });
    return line ? { label: truncate(`Use ${label}`, LONGEST_LABEL), line } : [];
  });
}

/** A change with one field wrong can be put right in its form, which keeps the rest. */
function formFor(refusal: Refusal, { command, args }: CommandInvocation): NextStep[] {
  const isMendable = refusal instanceof InvalidFieldsRefusal && command.kind === 'change' && !hasSecretField(command);
  const line = isMendable && formatCommandLine(command, args, { withTiming: true });
  return line && line.length < LONGEST_BUTTON_LINE ? [{ label: EDIT_IN_FORM_LABEL, line: `${line} --form` }] : [];
}

/** The commands that a refusal itself has to offer. */
export const remediesIn = (refusal: Refusal, invocation?: CommandInvocation): NextStep[] => [
  ...(invocation ? correctedRequests(refusal, invocation) : []),
  ...commandsNamedIn(refusal, 'command'),
];

/** The buttons that lead on from a refusal. */
export function nextStepsAfterRefusal(refusal: Refusal, invocation?: CommandInvocation): NextStep[] {
  const steps = [...remediesIn(refusal, invocation), ...commandsNamedIn(refusal, 'help')];
  if (invocation && steps.length === 0) steps.push(...formFor(refusal, invocation));
  return [...new Map(steps.map((step) => [step.line, step])).values()].slice(0, MOST_WAYS);
}
