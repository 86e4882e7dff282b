import type { Command } from '../../command-kit/declaration.ts';
import { unquotedWord } from '../../text/typed-text.ts';
import { ALL_COMMANDS } from '../catalogue.ts';
import { commandsOfResource, matchLeadingVerb } from './command-words.ts';
import { parseCommandLine } from './parse.ts';

// A short reply under a card, such as "cancel it", is written out as a whole line before it is parsed.

interface Card {
  kind: string;
  id: string;
}

/** A flag, also after autocorrect has made a dash of its hyphens, or `key=value`. */
const STARTS_WITH_SETTING = /^([-–—]+[a-z]|[a-z-]+=)/i;
const STARTS_WITH_LENGTH = /^(?:for\s+)?(?=\d+\s*(?:[mhdw]|min(?:ute)?s?|hours?|days?|weeks?)\b)|^until\s+/i;
const NAMES_A_TARGET = /(^|\s)([-–—]+(alert|change|system)\b|(alert|change|system)=)/i;

/** The command that a verb stands for, if it takes the id of this kind of card. */
function commandTakingId(kind: string, verb: string): Command | undefined {
  const [command] = matchLeadingVerb(commandsOfResource(kind), [unquotedWord(verb)])?.commands ?? [];
  return command && kind in command.fields ? command : undefined;
}

/**
 * The whole command for a line such as `show` or `silence --for 2h`, typed in a card's thread.
 * Undefined if the line names something else or goes on as a sentence, as `show pools` and `cancel the meeting` do.
 */
export function commandLineFromThreadReply(line: string, { kind, id }: Card): string | undefined {
  if (kind !== 'change' && kind !== 'alert') return undefined;
  const opening = new RegExp(`^(?:${kind}\\s+)?([a-z]+)(?:\\s+(?:it|this))?(?:\\s+${kind})?(?:[.!]*$|\\s+(.*))`, 'is');
  const [, verb, typed = ''] = opening.exec(line) ?? [];
  const command = verb === undefined ? undefined : commandTakingId(kind, verb);
  if (!command) return undefined;

  const rest = 'for' in command.fields ? typed.replace(STARTS_WITH_LENGTH, '--for ') : typed;
  if (rest !== '' && !STARTS_WITH_SETTING.test(rest)) return undefined;
  const outsideQuotes = rest.replace(/["“][^"”]*["”]/g, '');
  return [command.name, NAMES_A_TARGET.test(outsideQuotes) ? '' : `--${kind} ${id}`, rest].filter(Boolean).join(' ');
}

/** Whether a command that could act on this card alone names a whole system. */
export function coversMoreThanCard(line: string, { kind }: Card): boolean {
  const parsed = parseCommandLine(line);
  return (
    parsed.kind === 'command' &&
    kind in parsed.command.fields &&
    parsed.command.kind !== 'read' &&
    'system' in parsed.args
  );
}

export function startsWithCommandName(line: string): boolean {
  const words = `${line.toLowerCase().replace(/\s+/g, ' ')} `;
  return ['help', ...ALL_COMMANDS.map(({ name }) => name)].some((name) => words.startsWith(`${name} `));
}
