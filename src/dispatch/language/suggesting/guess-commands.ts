import { mayReadEverything } from '../../../access/permissions.ts';
import { type CommandCaller, createCommandScope } from '../../../command-kit/context.ts';
import { readFieldsForForm } from '../../../command-kit/fields/read-fields.ts';
import type { CommandServices } from '../../../command-kit/services.ts';
import { SECOND } from '../../../runtime/clock.ts';
import { withTimeout } from '../../../runtime/tasks.ts';
import { type TypedWord, unquotedWord } from '../../../text/typed-text.ts';
import { unique } from '../../../text/words.ts';
import { requireCommandNamed } from '../../catalogue.ts';
import { callerMayRun } from '../../help.ts';
import { commandNameInLine } from '../command-words.ts';
import { parseCommandLine } from '../parse.ts';
import { isLongFlag } from '../parsing/arguments.ts';
import { matchRewordedCommand } from '../parsing/rewording.ts';
import { type AnalysedSentence, analyseSentence } from './analysed-sentence.ts';
import { ANY_TEXT_PATTERN, commandLineOfGuess, type GuessRule } from './guess.ts';
import { correctedCommandLines, mayHoldSecret, withTypoCorrected } from './near-misses.ts';
import { collectResourceNamesInto, type ResourceNamesInSentence } from './resource-names.ts';
import { QUESTION_GUESS_RULES } from './rules/questions.ts';
import { REQUEST_GUESS_RULES } from './rules/requests.ts';
import { extractWordsAndValues } from './sentence.ts';

// What a sentence may have meant, from its key words and from what its names are in HID. A guess is only ever offered.

const MOST_GUESSES = 3;
const PATIENCE = 5 * SECOND;

const QUESTION =
  /^(what|whats|who|whos|whose|which|how|when|where|why|is|are|am|was|were|do(?! not)|does|did|has|have|any\w*|get \w+$|spare (disk|drive)s|show|see|know|view|list|ls|find|search|check|tell me (?!when|if)|(get|give) me (a list|the|all))\b|\b(more|bigger|larger|less|smaller) than\b/;
const FORBIDS = /^(don'?t|do not|never)\b|\b(don'?t|not|never) (want to )?(delete|remove|detach|unmap|retire)\b/;

function firstGuesses(rules: GuessRule[], sentence: AnalysedSentence): string[] {
  for (const [pattern, guesses] of rules) {
    const lines = pattern.test(sentence.text)
      ? guesses(sentence).flatMap((guess) => (guess && commandLineOfGuess(guess, sentence, pattern)) || [])
      : [];
    if (lines.length > 0) return lines;
  }
  return [];
}

/** The words with a slip put right, if they have one. "Free" is no slip for "freeze". */
function withSlipMended(words: TypedWord[]): TypedWord[] | undefined {
  const mended = withTypoCorrected(words);
  const slip = words.find((word, at) => word.text !== mended?.[at]?.text)?.text.toLowerCase() ?? '';
  const isKeyWord = [...REQUEST_GUESS_RULES, ...QUESTION_GUESS_RULES].some(
    ([pattern]) => pattern !== ANY_TEXT_PATTERN && pattern.test(slip),
  );
  return isKeyWord ? undefined : mended;
}

const helpFor = (line: string): string => `help ${commandNameInLine(line).replace(/ -.*/, '')}`;

/** A question is never answered with a change, and a "don't" with none but a lock. */
export function guessCommandLines(words: TypedWord[], things: ResourceNamesInSentence): string[] {
  const analysedSentenceOf = (each: TypedWord[]): AnalysedSentence =>
    analyseSentence(extractWordsAndValues(each), things);
  const typed = analysedSentenceOf(words);
  const mended = withSlipMended(words);
  const sentences = mended ? [typed, analysedSentenceOf(mended)] : [typed];
  const requests = QUESTION.test(typed.text) ? [] : sentences.filter(({ text }) => !QUESTION.test(text));
  const attempts = [
    ...requests.map(
      (sentence) => () =>
        firstGuesses(REQUEST_GUESS_RULES, sentence).filter(
          (line) => !FORBIDS.test(sentence.text) || line.startsWith('volume lock'),
        ),
    ),
    ...sentences.map((sentence) => () => firstGuesses(QUESTION_GUESS_RULES, sentence)),
  ];
  for (const attempt of attempts) {
    const lines = attempt();
    if (lines.length > 0) return unique(lines).slice(0, MOST_GUESSES);
  }
  return [];
}

/** The command lines to offer for a line that was refused, or that found nothing. */
export async function guessFromLineAndInventory(
  services: CommandServices,
  typed: TypedWord[],
  caller: () => Promise<CommandCaller>,
): Promise<string[]> {
  const slips = correctedCommandLines(typed);
  // A guess could lose one of the bot's own flags. Another program's are read as words.
  const isOurs = matchRewordedCommand(typed) ? typed.some(({ text }) => text.startsWith('--')) : slips.length > 0;
  const hasOwnFlags = typed.some(isLongFlag) && isOurs;
  if (hasOwnFlags || mayHoldSecret(typed)) return [];
  const words = typed.flatMap((word) =>
    isLongFlag(word) ? word.text.split(/^-+|=/).flatMap((text) => (text ? unquotedWord(text) : [])) : word,
  );
  const things: ResourceNamesInSentence = {};
  const sound: string[] = [];
  const asker = await caller();
  // Which names exist is itself something to read.
  if (!callerMayRun(asker, requireCommandNamed('find')))
    return slips.length > 0 ? slips : guessCommandLines(words, things);

  const scope = () => ({
    ...createCommandScope(services, 'reading', 'exact'),
    timeZone: asker.permissions.person.timeZone,
  });
  async function keepIfSound(slip: string, index: number): Promise<void> {
    const parsed = parseCommandLine(slip);
    // Whether a slip is sound tells whether its names exist.
    const mayLook =
      parsed.kind === 'command' && (mayReadEverything(asker.permissions) || callerMayRun(asker, parsed.command));
    const read = mayLook && (await readFieldsForForm(parsed.command.fields, parsed.args, scope()));
    if (!read || Object.keys(read.problems).length === 0) sound[index] = slip;
  }
  const { candidates } = extractWordsAndValues(words);
  const lookups = [collectResourceNamesInto(scope().reader, candidates, things), ...slips.map(keepIfSound)];
  await withTimeout(services.clock, PATIENCE, Promise.allSettled(lookups));
  const guesses = guessCommandLines(words, things);
  const isShortSlip = words.length <= 4 && withSlipMended(words) !== undefined;
  // A slip that is put right keeps every argument, which a guess may not.
  const kept = sound.filter(
    (slip) =>
      !slip.includes(' --match ') &&
      (words.length <= 2 || slip !== commandNameInLine(slip)) &&
      (isShortSlip || guesses.some((guess) => commandNameInLine(guess) === commandNameInLine(slip))),
  );
  const lines = [kept, guesses, slips].find(({ length }) => length > 0) ?? [];
  const [first] = lines.filter((each) => !/^(help|find)\b/.test(each));
  if (!first) return lines;
  if (/^(help|man)$/i.test(words[0]?.text ?? '')) return [helpFor(first)];
  return /^how (do|can|to|i)\b/i.test(words.map(({ text }) => text).join(' ')) ? [first, helpFor(first)] : lines;
}
