import { formatCommandLine } from '../command-kit/command-line.ts';
import type { CommandAnswer, NextStep } from '../command-kit/declaration.ts';
import { InvalidFieldsRefusal } from '../command-kit/fields/read-fields.ts';
import { isHidFailure } from '../hid/errors.ts';
import { Refusal } from '../text/refusal.ts';
import { richText, toSpans } from '../text/rich-text.ts';
import { capitalised, truncate } from '../text/words.ts';
import { hasSecretField, UnknownFlagRefusal } from './arguments.ts';
import { caveatForSentence } from './guesses/caveats.ts';
import {
  type CommandInvocation,
  didYouMeanCommandsText,
  NotACommandRefusal,
  type ParsedLine,
  parseCommandLine,
} from './parser.ts';

const MOST_WAYS = 5;
const LONGEST_LABEL = 75;
/** A button holds 2,000 characters. */
const LONGEST_VALUE = 1900;
const EDIT_IN_FORM = 'Edit in the form';

function parsedOrNothing(line: string): ParsedLine | undefined {
  try {
    return parseCommandLine(line);
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

const stepThatRuns = (line: string): NextStep => ({ label: truncate(capitalised(line), LONGEST_LABEL), line });

/** The whole commands that a refusal names. None skips a confirmation, whatever a name in it holds. */
function commandsNamedIn({ text }: Refusal): NextStep[] {
  return toSpans(text).flatMap((span) => {
    const line = typeof span === 'object' && 'code' in span ? /^\/hid ([^<…[]+)$/.exec(span.code)?.[1] : undefined;
    const parsed = line === undefined ? undefined : parsedOrNothing(line);
    if (line === undefined || !parsed || (parsed.kind === 'command' && parsed.args.yes)) return [];
    return parsed.kind === 'help' ? { label: 'Help', line } : stepThatRuns(line);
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
  return line && line.length < LONGEST_VALUE ? [{ label: EDIT_IN_FORM, line: `${line} --form` }] : [];
}

/** The buttons that lead on from a refusal. */
export function nextStepsAfterRefusal(refusal: Refusal, invocation?: CommandInvocation): NextStep[] {
  const steps = [...(invocation ? correctedRequests(refusal, invocation) : []), ...commandsNamedIn(refusal)];
  if (invocation && steps.length === 0) steps.push(...formFor(refusal, invocation));
  const isHelp = ({ label }: NextStep): number => Number(label === 'Help');
  return [...new Map(steps.map((step) => [step.line, step])).values()]
    .sort((a, b) => isHelp(a) - isHelp(b))
    .slice(0, MOST_WAYS);
}

type Guessing = () => Promise<string[]>;

/** The guesses, but for the command that has just been tried. Where none can be made, the answer stands as it is. */
async function otherLines(guess: Guessing, tried: CommandInvocation | undefined): Promise<string[]> {
  const lines = await guess().catch((error: unknown) => {
    if (error instanceof Refusal || isHidFailure(error)) return [];
    throw error;
  });
  return lines.filter((line) => !tried || line !== formatCommandLine(tried.command, tried.args));
}

/** The refusal, with what the line may have meant if it seems to have been a sentence. */
export async function refusalWithGuesses(
  refusal: Refusal,
  { line, tried }: { line: string; tried: CommandInvocation | undefined },
  guess: Guessing,
): Promise<Refusal> {
  const hasWayOn = nextStepsAfterRefusal(refusal, tried).some(
    ({ label }) => label !== 'Help' && label !== EDIT_IN_FORM,
  );
  const wasMisread =
    !hasWayOn &&
    (tried
      ? refusal instanceof InvalidFieldsRefusal
      : refusal.constructor === Refusal || refusal instanceof UnknownFlagRefusal);
  const lines = refusal instanceof NotACommandRefusal || wasMisread ? await otherLines(guess, tried) : [];
  if (lines.length === 0) return refusal;
  // It would be no help to hear that there is no volume "please".
  const namesPlainWord = line.split(' ').length > 3 && /There is no [^"]*"[a-z]+"/.test(refusal.message);
  if (wasMisread && !namesPlainWord) return new Refusal(richText`${refusal.text}${didYouMeanCommandsText(lines)}`);
  const caveat = caveatForSentence(line);
  return new Refusal(richText`Nothing was run.${caveat ? ` ${caveat}` : ''}${didYouMeanCommandsText(lines)}`);
}

/** A search that found nothing may have been given a sentence, or the name of something that it does not cover. */
export async function withGuessesIfNothingFound(
  answer: CommandAnswer,
  tried: CommandInvocation,
  guess: Guessing,
): Promise<CommandAnswer> {
  const searched = tried.command.name === 'find' || (tried.reworded && tried.args.match);
  const maybeSerial = /^\d{5,6}$/.test(tried.args.text?.[0] ?? '');
  const lines = searched && (answer.hedged || maybeSerial) ? await otherLines(guess, tried) : [];
  const steps = lines.filter((line) => !line.startsWith('find ')).map(stepThatRuns);
  return steps.length > 0 ? { ...answer, next: [...steps, ...(answer.next ?? [])] } : answer;
}
