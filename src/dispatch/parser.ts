import type { Change } from '../changes/change.ts';
import type { CommandArgs } from '../changes/plan.ts';
import type { Command } from '../command-kit/declaration.ts';
import type { Interpretation } from '../text/interpretations.ts';
import { Refusal } from '../text/refusal.ts';
import { commandToType, inlineCode, richText } from '../text/rich-text.ts';
import { parseTypedWords, type TypedWord } from '../text/typed-text.ts';
import { quoteAndTruncate } from '../text/words.ts';
import { isFlag, isLongFlag, parseArguments, UnknownFlagRefusal } from './arguments.ts';
import { ALL_COMMANDS, COMMAND_GROUPS } from './catalogue.ts';
import { commandsOfResource, matchLeadingResource } from './command-words.ts';
import { didYouMeanCommandsText } from './did-you-mean.ts';
import { commandMeantByPreposition, correctedCommandLines, mayHoldSecret, standardCommandLine } from './near-misses.ts';
import { type MatchedCommand, matchRewordedCommand } from './rewording.ts';
import { StrayTargetRefusal } from './stray-targets.ts';

const LONGEST_LINE = 4000;

export interface CommandInvocation {
  command: Command;
  args: CommandArgs;
  /** It was put in other words than the standard form, which its plan therefore shows. */
  reworded?: boolean;
  /** It is a `find` only because one word was typed by itself. */
  isBareWord?: true;
  /** The change whose button this came from. It must act on the same things. */
  follows?: Change | undefined;
  /** Open the form, even if nothing is missing. */
  form?: boolean;
  /** Read past the cache. */
  refresh?: boolean;
  /** Show the plan even to someone for whom the change would apply at once. */
  planFirst?: boolean;
  /** What had to be interpreted to tell its targets from its other words. */
  interpretations?: Interpretation[];
  /** For a DM or a mention, which Slack may deliver late: how long ago it was sent. */
  readMessageAge?(): Promise<number>;
}

/** The line is in nobody's standard form, so a good guess at what it meant says more than this does. */
export class NotACommandRefusal extends Refusal {}

export type ParsedLine =
  { kind: 'menu' } | { kind: 'help'; resource?: string; command?: Command } | ({ kind: 'command' } & CommandInvocation);

/** Reads the text after /hid. Throws a Refusal, with a suggestion where there is one, for anything it does not know. */
export function parseCommandLine(delivered: string): ParsedLine {
  if (delivered.length > LONGEST_LINE) throw new Refusal(`A command can be at most ${LONGEST_LINE} characters long.`);
  // To df, -h is no call for help.
  const all = parseTypedWords(delivered.replace(/^df -\w+$/, 'df'));
  if (all.length === 0) return { kind: 'menu' };

  const asksForHelp = (word: TypedWord, index: number) =>
    index === 0 ? /^([-/]*(help|h|\?)|man)$/i.test(word.text) : isFlag(word) && /^-+(help|h)$/i.test(word.text);
  const words = all.filter((word, index) => !asksForHelp(word, index));
  const wantsHelp = words.length < all.length;
  const [first, second] = words.map(({ text }) => text.toLowerCase());
  if (first === undefined) return { kind: 'help' };

  const firstTwo = `${first} ${second}`;
  const standard = ALL_COMMANDS.find(({ name }) => name === first || name === firstTwo);
  if (standard && wantsHelp) return { kind: 'help', command: standard };
  if (standard) {
    const read = () => invocationOf({ command: standard, rest: words.slice(standard.name === first ? 1 : 2) }, false);
    return standard.kind === 'read' ? asPossibleSentence(words, read) : read();
  }

  const isTopic = commandsOfResource(first).length > 0 || COMMAND_GROUPS.some(({ name }) => name === first);
  if (isTopic && (second === undefined || second === 'help')) return { kind: 'help', resource: first };
  const mention = matchLeadingResource(words);
  const [next, more] = mention?.rest ?? [];
  if (mention && (next ? !more && next.text.toLowerCase() === 'help' : wantsHelp))
    return { kind: 'help', resource: mention.resource };

  const match = matchRewordedCommand(words);
  if (!match) throw unknownCommand(words, mention?.resource);
  if (wantsHelp)
    return match.command.name === 'find' && !mention ? { kind: 'help' } : { kind: 'help', command: match.command };
  const other = commandMeantByPreposition(match);
  const line = other && standardCommandLine({ ...match, command: other });
  if (line)
    throw new Refusal(richText`That could be read two ways, so nothing was run.${didYouMeanCommandsText([line])}`);
  requireNoLunNumber(words, match);
  return asPossibleSentence(words, () => requireNoServerAmongVolumes(invocationOf(match, true)));
}

/** A sentence may only happen to begin like a command. */
function asPossibleSentence(words: TypedWord[], read: () => ParsedLine): ParsedLine {
  try {
    return read();
  } catch (error) {
    const isPlainRefusal = error instanceof Refusal && !(error instanceof StrayTargetRefusal) && !error.exposesSecret;
    throw isPlainRefusal && !words.some(isLongFlag) ? new NotACommandRefusal(error.text) : error;
  }
}

/** "lun 13" is more often a server's LUN than a volume's id, and a change must not take one for the other. */
function requireNoLunNumber(words: TypedWord[], match: MatchedCommand): void {
  const { command, rest } = match;
  const saysLun = words.slice(0, words.length - rest.length).some(({ text }) => /^luns?$/i.test(text));
  const number = /^(\d+)(,|$)/.exec(rest[0]?.text ?? '')?.[1];
  if (!saysLun || number === undefined || command.kind === 'read' || command.name === 'volume create') return;
  const server = rest.find((_, at) => /^-*from$/i.test(rest[at - 1]?.text ?? ''))?.text;
  const lines = [server && `find ${server} lun ${number}`, standardCommandLine(match)].flatMap((line) => line ?? []);
  throw new Refusal(
    richText`${number} could be a server's LUN or a volume's id, so nothing was run.${didYouMeanCommandsText(lines)}`,
  );
}

/** In "map ora_old db-3", the last name is likelier the server than a second volume. */
function requireNoServerAmongVolumes(parsed: ParsedLine & CommandInvocation): ParsedLine {
  const { command, args } = parsed;
  const flag = ['to', 'from'].find((name) => command.fields[name]?.required && !args[name]);
  if (!flag || (args.volumes?.length ?? 0) < 2 || parsed.form) return parsed;
  throw new Refusal(
    richText`Put ${inlineCode(flag)} before the servers, or see ${commandToType(`${command.name} --help`)}.`,
  );
}

function invocationOf(
  { command, rest, isBareWord }: MatchedCommand,
  inOtherWords: boolean,
): ParsedLine & CommandInvocation {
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

function unknownCommand(words: TypedWord[], resource: string | undefined): Refusal {
  // A word by itself is not repeated, nor what follows the first two: either could be a password.
  const typed =
    words.length === 1
      ? 'That'
      : quoteAndTruncate(
          words
            .slice(0, mayHoldSecret(words) ? 1 : 2)
            .map(({ text }) => text.toLowerCase())
            .join(' '),
        );
  const help = commandToType(resource ? `help ${resource}` : 'help');
  return new NotACommandRefusal(
    richText`${typed} is not a command.${didYouMeanCommandsText(correctedCommandLines(words))} See ${help}.`,
  );
}
