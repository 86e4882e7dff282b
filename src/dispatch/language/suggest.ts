import { formatCommandLine } from '../../command-kit/command-line.ts';
import type { CommandCaller } from '../../command-kit/context.ts';
import type { CommandAnswer } from '../../command-kit/declaration.ts';
import { InvalidFieldsRefusal } from '../../command-kit/fields/read-fields.ts';
import type { CommandServices } from '../../command-kit/services.ts';
import { isHidFailure } from '../../hid/errors.ts';
import { NoSuchName, Refusal } from '../../text/refusal.ts';
import { commandToType, joinRichText, type RichText, richText } from '../../text/rich-text.ts';
import { quoteAndTruncate } from '../../text/words.ts';
import { ALL_COMMANDS } from '../catalogue.ts';
import { bareWordFoundNothing, type CommandInvocation } from '../invocation.ts';
import { wordsOfLine } from './command-words.ts';
import { nextStepForCommandLine, remediesIn } from './next-steps.ts';
import { parseCommandLine, type UnparsedLine } from './parse.ts';
import { caveatForSentence } from './suggesting/caveats.ts';
import { guessCommandLines, guessFromLineAndInventory } from './suggesting/guess-commands.ts';
import { correctedCommandLines, mayHoldSecret } from './suggesting/near-misses.ts';

// What to offer for a line that ran nothing, or found nothing. Whatever is worked out here is only ever a button.

/** A line, and what it takes to guess what it meant. */
export interface TypedLine {
  text: string;
  slashCommand: string;
  services: CommandServices;
  caller(): Promise<CommandCaller>;
  /** Under a card, no suggestion may reach further than the card does. */
  maySuggest?: ((line: string) => boolean) | undefined;
}

/** The guesses, but for the command that has just been tried. Where none can be made, the answer stands as it is. */
async function guessesFor(line: TypedLine, tried?: CommandInvocation): Promise<string[]> {
  try {
    const lines = await guessFromLineAndInventory(
      line.services,
      wordsOfLine(line.text, line.slashCommand),
      line.caller,
    );
    const triedLine = tried && formatCommandLine(tried.command, tried.args);
    return lines.filter((each) => each !== triedLine && (line.maySuggest?.(each) ?? true));
  } catch (error) {
    if (error instanceof Refusal || isHidFailure(error)) return [];
    throw error;
  }
}

/** Each command that a refusal names becomes a button under it. */
const didYouMeanCommandsText = (lines: string[]): RichText =>
  lines.length > 0 ? richText` Did you mean ${joinRichText(lines.map(commandToType), ' or ')}?` : '';

const withGuesses = (refusal: Refusal, guesses: string[]): Refusal =>
  guesses.length > 0 ? new Refusal(richText`${refusal.text}${didYouMeanCommandsText(guesses)}`) : refusal;

const isBareChange = (line: string): boolean =>
  ALL_COMMANDS.some(({ name, kind }) => name === line && kind === 'change');

/** For a sentence, a good guess says more than what was wrong with it as a command. */
function refusalOfSentence(line: TypedLine, guesses: string[]): Refusal | undefined {
  const caveat = caveatForSentence(wordsOfLine(line.text, line.slashCommand).map(({ text }) => text));
  if (caveat && guesses.every(isBareChange)) return new Refusal(`Nothing was run. ${caveat}`);
  if (guesses.length === 0) return undefined;
  return new Refusal(richText`Nothing was run.${caveat ? ` ${caveat}` : ''}${didYouMeanCommandsText(guesses)}`);
}

/** Why a line runs nothing, with what its spelling alone suggests. */
export function refusalOfUnparsed(unparsed: UnparsedLine, maySuggest = (_line: string) => true): Refusal {
  if (unparsed.kind === 'malformed') return unparsed.refusal;
  if (unparsed.kind === 'ambiguous') return withGuesses(new Refusal(unparsed.problem), unparsed.readings);
  const { words, resource } = unparsed;
  // A word by itself is not repeated, nor what follows the first two: either could be a password.
  const opening = words.slice(0, mayHoldSecret(words) ? 1 : 2).map(({ text }) => text.toLowerCase());
  const typed = words.length === 1 ? 'That' : quoteAndTruncate(opening.join(' '));
  const meant = didYouMeanCommandsText(correctedCommandLines(words).filter(maySuggest));
  return new Refusal(
    richText`${typed} is not a command.${meant} See ${commandToType(resource ? `help ${resource}` : 'help')}.`,
  );
}

export async function suggestForUnparsed(line: TypedLine, unparsed: UnparsedLine): Promise<Refusal> {
  const refusal = refusalOfUnparsed(unparsed, line.maySuggest);
  if (unparsed.kind === 'ambiguous' || refusal.exposesSecret) return refusal;
  if (unparsed.kind === 'unknown' || unparsed.maybeSentence)
    return refusalOfSentence(line, await guessesFor(line)) ?? refusal;
  return remediesIn(refusal).length > 0 ? refusal : withGuesses(refusal, await guessesFor(line));
}

/** A command whose fields make no sense may have been a sentence. */
export async function suggestForRefused(line: TypedLine, tried: CommandInvocation, refusal: Refusal): Promise<Refusal> {
  if (!(refusal instanceof InvalidFieldsRefusal) || refusal.exposesSecret || remediesIn(refusal, tried).length > 0)
    return refusal;
  const guesses = await guessesFor(line, tried);
  // It would be no help to hear that there is no volume "please".
  const isSentence =
    line.text.split(' ').length > 3 &&
    Object.values(refusal.problems).some((problem) => problem instanceof NoSuchName && /^[a-z]+$/.test(problem.word));
  return (isSentence && guesses.length > 0 && refusalOfSentence(line, guesses)) || withGuesses(refusal, guesses);
}

/** A search that found nothing may have been given a sentence, or the name of something that it does not cover. */
export async function suggestForEmptyAnswer(
  line: TypedLine,
  tried: CommandInvocation,
  answer: CommandAnswer,
): Promise<CommandAnswer> {
  const searched = tried.command.name === 'find' || (tried.reworded && tried.args.match);
  const maybeSerial = /^\d{5,6}$/.test(tried.args.text?.[0] ?? '');
  const guesses = searched && (answer.hedged || maybeSerial) ? await guessesFor(line, tried) : [];
  // A word can be guessed to be a volume by its shape alone, and the button would repeat it.
  const ruledOut = bareWordFoundNothing(tried, answer) ? /^find |^volume \S+ / : /^find /;
  const steps = guesses.filter((each) => !ruledOut.test(each)).map(nextStepForCommandLine);
  return steps.length > 0 ? { ...answer, next: [...steps, ...(answer.next ?? [])] } : answer;
}

/** Whether words that may be chat have a command in them, or suggest one by their spelling alone. */
export function couldBeRequest(text: string, slashCommand: string): boolean {
  const parsed = parseCommandLine(text, slashCommand);
  if (parsed.kind === 'command') return !parsed.isBareWord || /[\d_]/.test(text);
  if (parsed.kind !== 'unknown') return true;
  return correctedCommandLines(parsed.words).length + guessCommandLines(parsed.words, {}).length > 0;
}
