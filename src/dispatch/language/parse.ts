import type { Command } from '../../command-kit/declaration.ts';
import { Refusal } from '../../text/refusal.ts';
import { commandToType, DEFAULT_SLASH_COMMAND, inlineCode, type RichText, richText } from '../../text/rich-text.ts';
import type { TypedWord } from '../../text/typed-text.ts';
import { ALL_COMMANDS, COMMAND_GROUPS } from '../catalogue.ts';
import type { CommandInvocation } from '../invocation.ts';
import { commandsOfResource, matchLeadingResource, matchLeadingVerb, wordsOfLine } from './command-words.ts';
import { isFlag, isLongFlag, parseArguments, UnknownFlagRefusal } from './parsing/arguments.ts';
import { requireOneReading, standardCommandLine } from './parsing/other-readings.ts';
import { type MatchedCommand, matchRewordedCommand } from './parsing/rewording.ts';
import { AmbiguousWords } from './parsing/stray-targets.ts';

/** A line that runs nothing. What to offer in its place is for suggest.ts to say. */
export type UnparsedLine =
  /** Its first words are no command, although they may name a resource. */
  | { kind: 'unknown'; words: TypedWord[]; resource: string | undefined }
  /** Its arguments do not fit. If `maybeSentence`, it may only happen to begin like a command. */
  | { kind: 'malformed'; refusal: Refusal; maybeSentence: boolean }
  /** It is understood well enough that no guess would help. `readings` are the lines that may have been meant. */
  | { kind: 'ambiguous'; problem: RichText; readings: string[] };

type ParsedCommand = { kind: 'command' } & CommandInvocation;

export type ParsedLine =
  { kind: 'menu' } | { kind: 'help'; resource?: string; command?: Command } | ParsedCommand | UnparsedLine;

export const isUnparsed = (parsed: ParsedLine): parsed is UnparsedLine =>
  parsed.kind === 'unknown' || parsed.kind === 'malformed' || parsed.kind === 'ambiguous';

/** Reads a typed line, and looks nothing up. It gives a command only where that is meant beyond doubt. */
export function parseCommandLine(delivered: string, slashCommand = DEFAULT_SLASH_COMMAND): ParsedLine {
  // To df, -h is no call for help.
  return orUnparsed(false, () => parseWords(wordsOfLine(delivered.replace(/^df -\w+$/, 'df'), slashCommand)));
}

function orUnparsed(maybeSentence: boolean, parse: () => ParsedLine): ParsedLine {
  try {
    return parse();
  } catch (error) {
    if (error instanceof AmbiguousWords) return { kind: 'ambiguous', problem: error.text, readings: error.readings };
    if (error instanceof Refusal) return { kind: 'malformed', refusal: error, maybeSentence };
    throw error;
  }
}

function parseWords(all: TypedWord[]): ParsedLine {
  if (all.length === 0) return { kind: 'menu' };
  if (isForAnotherBot(all))
    throw new AmbiguousWords(
      richText`That line is for another bot, so nothing was run. This bot is ${commandToType('')}.`,
      [],
    );

  if (linesOf(all).slice(1).some(beginsChange))
    throw new AmbiguousWords(
      'That is more than one command, so nothing was run. Send each by itself, and put a reason of several lines in quotes.',
      [],
    );

  const asksForHelp = (word: TypedWord, index: number) =>
    index === 0 ? /^([-/]*(help|h|\?)|man)$/i.test(word.text) : isFlag(word) && /^-+(help|h)$/i.test(word.text);
  const words = all.filter((word, index) => !asksForHelp(word, index));
  const wantsHelp = words.length < all.length;
  const [first, second] = words.map(({ text }) => text.toLowerCase());
  if (first === undefined) return { kind: 'help' };

  const lacksFlags = !words.some(isLongFlag);
  const firstTwo = `${first} ${second}`;
  const standard = ALL_COMMANDS.find(({ name }) => name === first || name === firstTwo);
  if (standard && wantsHelp) return { kind: 'help', command: standard };
  if (standard) {
    const rest = words.slice(standard.name === first ? 1 : 2);
    return orUnparsed(lacksFlags && standard.kind === 'read', () => invocationOf({ command: standard, rest }, false));
  }

  const isTopic = commandsOfResource(first).length > 0 || COMMAND_GROUPS.some(({ name }) => name === first);
  if (isTopic && (second === undefined || second === 'help')) return { kind: 'help', resource: first };
  const mention = matchLeadingResource(words);
  const [next, more] = mention?.rest ?? [];
  if (mention && (next ? !more && next.text.toLowerCase() === 'help' : wantsHelp))
    return { kind: 'help', resource: mention.resource };

  const match = matchRewordedCommand(words);
  if (!match) return { kind: 'unknown', words, resource: mention?.resource };
  if (wantsHelp)
    return match.command.name === 'find' && !mention ? { kind: 'help' } : { kind: 'help', command: match.command };
  requireOneReading(words, match);
  return orUnparsed(lacksFlags, () => requireNoServerAmongVolumes(invocationOf(match, true)));
}

/** The bot's own slash command is gone by now. A word such as /projects may also be a path to look for. */
function isForAnotherBot([opening, ...others]: TypedWord[]): boolean {
  if (!opening || others.length === 0 || !/^\/(?!(help|h)$)[a-z][\w-]*$/i.test(opening.text)) return false;
  return (
    opening.text.startsWith(DEFAULT_SLASH_COMMAND) ||
    Boolean(matchLeadingResource(others) ?? matchLeadingVerb(ALL_COMMANDS, others))
  );
}

function linesOf(words: TypedWord[]): TypedWord[][] {
  const lines: TypedWord[][] = [];
  for (const word of words) if (word.opensLine || !lines.at(-1)?.push(word)) lines.push([word]);
  return lines;
}

/** One word alone is likelier a name in a list, and a read's words are too common in pasted text. */
function beginsChange(line: TypedWord[]): boolean {
  const words = line[0]?.text.startsWith('/') ? line.slice(1) : line;
  return words.length > 1 && (matchRewordedCommand(words)?.command.kind ?? 'read') !== 'read';
}

/** In "map ora_old db-3", the last name is likelier the server than a second volume. */
function requireNoServerAmongVolumes(parsed: ParsedCommand): ParsedCommand {
  const { command, args } = parsed;
  const flag = ['to', 'from'].find((name) => command.fields[name]?.required && !args[name]);
  if (!flag || (args.volumes?.length ?? 0) < 2 || parsed.form) return parsed;
  throw new Refusal(
    richText`Put ${inlineCode(flag)} before the servers, or see ${commandToType(`${command.name} --help`)}.`,
  );
}

function invocationOf({ command, rest, isBareWord }: MatchedCommand, inOtherWords: boolean): ParsedCommand {
  const given = rest.filter((word) => command.kind === 'read' || !(isFlag(word) && /^-+form$/i.test(word.text)));
  try {
    const { args, reworded, interpretations } = parseArguments(command, given);
    return {
      kind: 'command',
      command,
      args,
      ...((reworded || inOtherWords) && { reworded: true }),
      ...(isBareWord && { isBareWord }),
      ...(interpretations.length > 0 && { interpretations }),
      ...(given.length < rest.length && { form: true }),
    };
  } catch (error) {
    if (!(error instanceof UnknownFlagRefusal && error.correction)) throw error;
    const { word, meant } = error.correction;
    const line = standardCommandLine({
      command,
      rest: given.map((each) => (each === word ? { ...word, text: meant } : each)),
    });
    throw line ? new Refusal(richText`${error.text}\nThat would be ${commandToType(line)}`) : error;
  }
}
