import { formatCommandLine } from '../command-kit/command-line.ts';
import type { Command } from '../command-kit/declaration.ts';
import { resourceWordOfCommand } from '../command-kit/vocabulary.ts';
import { Refusal } from '../text/refusal.ts';
import { isSizeUnit, looksLikeSize } from '../text/sizes.ts';
import { closestSpelling } from '../text/spelling-suggestions.ts';
import type { TypedWord } from '../text/typed-text.ts';
import { unquotedWord } from '../text/typed-text.ts';
import { unique } from '../text/words.ts';
import { hasSecretField, isFlag, parseArguments } from './arguments.ts';
import { ALL_COMMANDS, requireCommandNamed } from './catalogue.ts';
import {
  commandNameInLine,
  commandsOfResource,
  matchLeadingResource,
  matchLeadingVerb,
  resourceSpellings,
  verbSpellings,
} from './command-words.ts';
import { type MatchedCommand, matchRewordedCommand } from './rewording.ts';

// What a line that is no command may have meant. These are only ever offered, and where in doubt there are none.

/** The resources that people mean when they give a verb and no resource. */
const USUAL_RESOURCES = ['volume', 'server'];

const ALL_VERBS = verbSpellings(ALL_COMMANDS);

/** The reading in its standard form, if its arguments fit it. */
export function standardCommandLine({ command, rest }: MatchedCommand): string | undefined {
  try {
    return formatCommandLine(command, parseArguments(command, rest).args, { withTiming: true });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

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
  const start = words.findIndex(
    ({ text }) => !/^(please|pls|can|could|would|you|i|we|i'd|want|need|like|to|hi|hey|hello|how|do),?$/i.test(text),
  );
  const rest = start > 0 ? words.slice(start).filter(({ text }) => !/^please$/i.test(text)) : [];
  if (!matchLeadingResource(rest) && !matchLeadingVerb(ALL_COMMANDS, rest)) return [];
  const match = matchRewordedCommand(rest);
  return match ? [match] : withVerbElsewhere(rest);
}

/** Taking a volume "from" a server is a detach, and adding one "to" a server with no size is an attach. */
export function commandMeantByPreposition({ command, rest }: MatchedCommand): Command | undefined {
  const has = (preposition: string): boolean =>
    rest.slice(1, -1).some(({ text, quoted }) => !quoted && text.toLowerCase() === preposition);
  if (command.name === 'volume delete' && has('from')) return requireCommandNamed('volume detach');
  const hasSize = rest.some(({ text }) => looksLikeSize(text) || /size/.test(text) || isSizeUnit(text));
  return command.name === 'volume create' && has('to') && !hasSize && !rest.some(isFlag)
    ? requireCommandNamed('volume attach')
    : undefined;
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
  if (words.length === 1 && /^(hi|hey|thanks|thx|ok)$/i.test(first?.text ?? '')) return [];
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
