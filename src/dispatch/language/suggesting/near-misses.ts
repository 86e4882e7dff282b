import { resourceWordOfCommand } from '../../../command-kit/declaration.ts';
import { closestSpelling } from '../../../text/spelling-suggestions.ts';
import { type TypedWord, unquotedWord } from '../../../text/typed-text.ts';
import { unique } from '../../../text/words.ts';
import { ALL_COMMANDS } from '../../catalogue.ts';
import {
  commandNameInLine,
  commandsOfResource,
  matchLeadingResource,
  matchLeadingVerb,
  resourceSpellings,
  verbSpellings,
} from '../command-words.ts';
import { hasSecretField } from '../parsing/arguments.ts';
import { commandMeantByPreposition, standardCommandLine } from '../parsing/other-readings.ts';
import { type MatchedCommand, matchRewordedCommand } from '../parsing/rewording.ts';
import { countLeadingCourtesy, isCourtesyWord } from '../vocabulary.ts';

// What a line that is no command may have meant. These are only ever offered, and where in doubt there are none.

/** The resources that people mean when they give a verb and no resource. */
const USUAL_RESOURCES = ['volume', 'server'];

const ALL_VERBS = verbSpellings(ALL_COMMANDS);

/** The words with a slip in the resource or the verb put right. */
export function withTypoCorrected(words: TypedWord[]): TypedWord[] | undefined {
  const mend = (line: TypedWord[], known: string[]): TypedWord[] | undefined => {
    const [first, ...rest] = line;
    const typed = first?.text.replace(/[?!.]+$/, '') ?? '';
    const spellings = new Set(known);
    const singulars = known.filter((each) => !spellings.has(each.slice(0, -1)));
    const meant = closestSpelling(typed, singulars) ?? closestSpelling(typed, known);
    return meant === undefined ? undefined : [unquotedWord(meant), ...rest];
  };
  const before = (rest: TypedWord[]) => words.slice(0, words.length - rest.length);
  const mention = matchLeadingResource(words);
  if (mention) {
    const mended = mend(mention.rest, verbSpellings(commandsOfResource(mention.resource)));
    return mended && [...before(mention.rest), ...mended];
  }
  const verb = matchLeadingVerb(ALL_COMMANDS, words);
  if (!verb) return mend(words, resourceSpellings()) ?? mend(words, ALL_VERBS);
  const mended = /^[a-z-]{4,}$/i.test(verb.rest[0]?.text ?? '') ? mend(verb.rest, resourceSpellings()) : undefined;
  return mended && [...before(verb.rest), ...mended];
}

function afterSlips(words: TypedWord[], left = 2): MatchedCommand[] {
  const mended = left > 0 ? withTypoCorrected(words) : undefined;
  const match = mended && matchRewordedCommand(mended);
  return match ? [match] : mended ? [...withVerbElsewhere(mended), ...afterSlips(mended, left - 1)] : [];
}

/** A verb that has no resource before or after it, or that comes after the name: "delete ora_old", "volume ora_old delete". */
function withVerbElsewhere(words: TypedWord[]): MatchedCommand[] {
  const mention = matchLeadingResource(words);
  if (mention) {
    const verb = matchLeadingVerb(commandsOfResource(mention.resource), mention.rest.slice(1));
    return verb?.commands.map((command) => ({ command, rest: [...mention.rest.slice(0, 1), ...verb.rest] })) ?? [];
  }
  const verb = matchLeadingVerb(ALL_COMMANDS, words);
  if (!verb || matchLeadingResource(verb.rest)) return [];
  const usual = verb.commands.filter((command) => USUAL_RESOURCES.includes(resourceWordOfCommand(command)));
  return (usual.length > 0 ? usual : verb.commands.length <= 2 ? verb.commands : []).map((command) => ({
    command,
    rest: verb.rest,
  }));
}

/** A command that follows some words of courtesy, as in "could you please map ora_old to db-3". */
function afterCourtesy(words: TypedWord[]): MatchedCommand[] {
  const start = countLeadingCourtesy(words.map(({ text }) => text));
  const rest = start > 0 ? words.slice(start).filter(({ text, quoted }) => quoted || !isCourtesyWord(text)) : [];
  if (!matchLeadingResource(rest) && !matchLeadingVerb(ALL_COMMANDS, rest)) return [];
  const match = matchRewordedCommand(rest);
  return match ? [match] : withVerbElsewhere(rest);
}

/** A suggestion repeats words of the line, which must not be done with a password. */
export function mayHoldSecret(typed: TypedWord[]): boolean {
  const sentence = typed.map(({ text }) => text).join(' ');
  if (/pas+w|pwd|secret|community|\bkey/i.test(sentence)) return true;
  const words = withTypoCorrected(typed) ?? typed;
  const [about] = words.slice(0, 4).flatMap((_, index) => matchLeadingResource(words.slice(index))?.resource ?? []);
  const setsUp = /\b(add|create|new|register|update|set|change|edit|install|login)\b|\d\.\d+\.\d/i.test(sentence);
  return setsUp && commandsOfResource(about ?? '').some(hasSecretField);
}

const linesFor = (matches: MatchedCommand[]): string[] =>
  unique(
    matches.flatMap(
      (match) => standardCommandLine({ ...match, command: commandMeantByPreposition(match) ?? match.command }) ?? [],
    ),
  );

/** The standard forms of what the words may have meant, most likely first. */
export function correctedCommandLines(typed: TypedWord[]): string[] {
  const words = typed.map((word, index) =>
    index === typed.length - 1 ? { ...word, text: word.text.replace(/[?!.]+$/, '') } : word,
  );
  const [first] = words;
  if (first && closestSpelling(first.text, ['help'])) return ['help'];
  if (words.length === 1 && countLeadingCourtesy([first?.text ?? '', '']) > 0) return [];
  const hadPunctuation = words.at(-1)?.text !== typed.at(-1)?.text;
  const attempts = [
    () => linesFor([(hadPunctuation && matchRewordedCommand(words)) || []].flat()),
    () => linesFor(afterCourtesy(words)),
    () => linesFor(afterSlips(words)),
    () => linesFor(withVerbElsewhere(words)),
    () => afterSlips(words).flatMap(({ command }) => (command.name === 'find' ? [] : command.name)),
  ];
  for (const attempt of attempts) {
    const lines = attempt().slice(0, 3);
    if (lines.length > 0) return mayHoldSecret(words) ? lines.map(commandNameInLine) : lines;
  }
  return [];
}
