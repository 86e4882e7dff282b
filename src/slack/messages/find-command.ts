import type { Command } from '../../command-kit/declaration.ts';
import { ALL_COMMANDS } from '../../dispatch/catalogue.ts';
import { parseCommandLine } from '../../dispatch/parser.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { Refusal } from '../../text/refusal.ts';
import { loadSubjectOfPostedMessage, type SubjectOfPostedMessage } from '../outbox/subject-of-posted-message.ts';
import type { TypedMessage } from './typed-message.ts';

/** A flag, also after autocorrect has made a dash of its hyphens, or `key=value`. */
const STARTS_WITH_SETTING = /^([-–—]+[a-z]|[a-z-]+=)/i;
const STARTS_WITH_LENGTH = /^(?:for\s+)?(?=\d+\s*(?:[mhdw]|min(?:ute)?s?|hours?|days?|weeks?)\b)|^until\s+/i;
const NAMES_A_TARGET = /(^|\s)([-–—]+(alert|change|system)\b|(alert|change|system)=)/i;

/** The command that a verb stands for, if it takes the id of this kind of card. The parser knows the synonyms. */
function commandTakingId(kind: string, verb: string): Command | undefined {
  try {
    const parsed = parseCommandLine(`${kind} ${verb}`);
    // A word that the parser took for a name is no verb.
    if (parsed.kind !== 'command' || Object.keys(parsed.args).length > 0) return undefined;
    return kind in parsed.command.fields ? parsed.command : undefined;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/**
 * The whole command for a line such as `show` or `silence --for 2h`, typed in a card's thread.
 * Undefined if the line names something else or goes on as a sentence, as `show pools` and `cancel the meeting` do.
 */
export function commandLineFromThreadReply(line: string, { kind, id }: SubjectOfPostedMessage): string | undefined {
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
function coversMoreThanCard(line: string, { kind }: SubjectOfPostedMessage): boolean {
  const parsed = parseCommandLine(line);
  return (
    parsed.kind === 'command' &&
    kind in parsed.command.fields &&
    parsed.command.kind !== 'read' &&
    'system' in parsed.args
  );
}

export const NOT_TAKEN_FOR_COMMAND_NOTE =
  'hidbot did not take that for a command, so it ran nothing. To run one, begin with @hidbot.';

export function startsWithCommandName(line: string): boolean {
  const words = `${line.toLowerCase().replace(/\s+/g, ' ')} `;
  return ['help', ...ALL_COMMANDS.map(({ name }) => name)].some((name) => words.startsWith(`${name} `));
}

export interface CommandInMessage {
  line: string;
  /** Under a card, no suggestion may reach further than the card does. */
  maySuggest?(line: string): boolean;
}

/** The command that a message stands for, or undefined if it is chat. */
export async function findCommandInMessage(
  db: ReadOnlyDb,
  message: TypedMessage,
): Promise<CommandInMessage | undefined> {
  const { channel, threadTs, mention, line } = message;
  if (mention === 'in passing') return undefined;
  const subject = threadTs === undefined ? undefined : await loadSubjectOfPostedMessage(db, channel, threadTs);
  if (!subject) return { line };
  // People write remarks under a card, even in a DM, and the parser's looser wordings could read one as a command.
  const meantAsCommand = mention === 'at an end' || startsWithCommandName(line);
  const whole = commandLineFromThreadReply(line, subject) ?? (meantAsCommand ? line : undefined);
  return whole === undefined ? undefined : { line: whole, maySuggest: (guess) => !coversMoreThanCard(guess, subject) };
}
