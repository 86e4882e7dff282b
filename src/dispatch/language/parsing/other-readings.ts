import { formatCommandLine } from '../../../command-kit/command-line.ts';
import type { Command } from '../../../command-kit/declaration.ts';
import { Refusal } from '../../../text/refusal.ts';
import { isSizeUnit, looksLikeSize } from '../../../text/sizes.ts';
import type { TypedWord } from '../../../text/typed-text.ts';
import { requireCommandNamed } from '../../catalogue.ts';
import { isFlag, parseArguments } from './arguments.ts';
import type { MatchedCommand } from './rewording.ts';
import { AmbiguousWords } from './stray-targets.ts';

// Reworded lines that could be taken for another command than the one that their verb names.

/** The reading in its standard form, if its arguments fit it. */
export function standardCommandLine({ command, rest }: MatchedCommand): string | undefined {
  try {
    return formatCommandLine(command, parseArguments(command, rest).args, { withTiming: true });
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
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

/** "lun 13" is more often a server's LUN than a volume's id, and a change must not take one for the other. */
function requireNoLunNumber(words: TypedWord[], match: MatchedCommand): void {
  const { command, rest } = match;
  const saysLun = words.slice(0, words.length - rest.length).some(({ text }) => /^luns?$/i.test(text));
  const number = /^(\d+)(,|$)/.exec(rest[0]?.text ?? '')?.[1];
  if (!saysLun || number === undefined || command.kind === 'read' || command.name === 'volume create') return;
  const server = rest.find((_, at) => /^-*from$/i.test(rest[at - 1]?.text ?? ''))?.text;
  const lines = [server && `find ${server} lun ${number}`, standardCommandLine(match)].flatMap((line) => line ?? []);
  throw new AmbiguousWords(`${number} could be a server's LUN or a volume's id, so nothing was run.`, lines);
}

export function requireOneReading(words: TypedWord[], match: MatchedCommand): void {
  const other = commandMeantByPreposition(match);
  const line = other && standardCommandLine({ ...match, command: other });
  if (line) throw new AmbiguousWords('That could be read two ways, so nothing was run.', [line]);
  requireNoLunNumber(words, match);
}
