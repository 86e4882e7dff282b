import { formatCommandLine } from '../../command-kit/command-line.ts';
import type { CommandAnswer } from '../../command-kit/declaration.ts';
import { InvalidFieldsRefusal } from '../../command-kit/fields/read-fields.ts';
import { isHidFailure } from '../../hid/errors.ts';
import { Refusal } from '../../text/refusal.ts';
import { richText } from '../../text/rich-text.ts';
import { UnknownFlagRefusal } from '../arguments.ts';
import { bareWordFoundNothing } from '../bare-word.ts';
import { ALL_COMMANDS } from '../catalogue.ts';
import { didYouMeanCommandsText } from '../did-you-mean.ts';
import { type CommandInvocation, NotACommandRefusal } from '../parser.ts';
import { EDIT_IN_FORM_LABEL, nextStepForCommandLine, nextStepsAfterRefusal } from '../refusal-next-steps.ts';
import { caveatForSentence } from './caveats.ts';

type Guessing = () => Promise<string[]>;

const isBareChange = (line: string): boolean =>
  ALL_COMMANDS.some(({ name, kind }) => name === line && kind === 'change');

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
    ({ label }) => label !== 'Help' && label !== EDIT_IN_FORM_LABEL,
  );
  const wasMisread =
    !hasWayOn &&
    (tried
      ? refusal instanceof InvalidFieldsRefusal
      : refusal.constructor === Refusal || refusal instanceof UnknownFlagRefusal);
  const lines = refusal instanceof NotACommandRefusal || wasMisread ? await otherLines(guess, tried) : [];
  const caveat = caveatForSentence(line);
  if (caveat && refusal instanceof NotACommandRefusal && lines.every(isBareChange))
    return new Refusal(`Nothing was run. ${caveat}`);
  if (lines.length === 0) return refusal;
  // It would be no help to hear that there is no volume "please".
  const namesPlainWord = line.split(' ').length > 3 && /There is no [^"]*"[a-z]+"/.test(refusal.message);
  if (wasMisread && !namesPlainWord) return new Refusal(richText`${refusal.text}${didYouMeanCommandsText(lines)}`);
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
  // A word can be guessed to be a volume by its shape alone, and the button would repeat it.
  const ruledOut = bareWordFoundNothing(tried, answer) ? /^find |^volume \S+ / : /^find /;
  const steps = lines.filter((line) => !ruledOut.test(line)).map(nextStepForCommandLine);
  return steps.length > 0 ? { ...answer, next: [...steps, ...(answer.next ?? [])] } : answer;
}
