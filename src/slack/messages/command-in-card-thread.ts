import type { Command } from '../../command-kit/declaration.ts';
import { parseCommandLine } from '../../dispatch/parser.ts';
import { Refusal } from '../../text/refusal.ts';
import type { SubjectOfPostedMessage } from '../outbox/subject-of-posted-message.ts';

/** A flag, also after autocorrect has made a dash of its hyphens, or `key=value`. */
const STARTS_WITH_SETTING = /^([-–—]+[a-z]|[a-z-]+=)/i;
const STARTS_WITH_DURATION = /^(?:for\s+)?(?=\d+\s*(?:[mhdw]|min(?:ute)?s?|hours?|days?|weeks?)\b)/i;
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

  const rest = 'for' in command.fields ? typed.replace(STARTS_WITH_DURATION, '--for ') : typed;
  if (rest !== '' && !STARTS_WITH_SETTING.test(rest)) return undefined;
  const outsideQuotes = rest.replace(/["“][^"”]*["”]/g, '');
  return [command.name, NAMES_A_TARGET.test(outsideQuotes) ? '' : `--${kind} ${id}`, rest].filter(Boolean).join(' ');
}
