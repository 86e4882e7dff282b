import { couldBeRequest } from '../../dispatch/language/suggest.ts';
import {
  commandLineFromThreadReply,
  coversMoreThanCard,
  startsWithCommandName,
} from '../../dispatch/language/thread-replies.ts';
import type { ReadOnlyDb } from '../../store/store.ts';
import { loadSubjectOfPostedMessage } from '../outbox/subject-of-posted-message.ts';
import type { TypedMessage } from './typed-message.ts';

export interface CommandInMessage {
  line: string;
  /** Under a card, no suggestion may reach further than the card does. */
  maySuggest?(line: string): boolean;
}

/** The command that a message stands for, or undefined if it is chat. */
export async function findCommandInMessage(
  db: ReadOnlyDb,
  message: TypedMessage,
  slashCommand: string,
): Promise<CommandInMessage | undefined> {
  const { channel, threadTs, mention, line } = message;
  const isThanks = /^(many )?(thanks?( you)?|thx|cheers)[\s!.]*$/i.test(line) && !message.inBotDm;
  if (mention === 'in passing' || isThanks) return undefined;
  const isRequest = mention !== 'loosely' || couldBeRequest(line, slashCommand);
  const subject = threadTs === undefined ? undefined : await loadSubjectOfPostedMessage(db, channel, threadTs);
  if (!subject) return isRequest ? { line } : undefined;
  // People write remarks under a card, even in a DM, and the parser's looser wordings could read one as a command.
  const meantAsCommand = (mention !== 'none' && isRequest) || startsWithCommandName(line);
  const whole = commandLineFromThreadReply(line, subject) ?? (meantAsCommand ? line : undefined);
  return whole === undefined ? undefined : { line: whole, maySuggest: (guess) => !coversMoreThanCard(guess, subject) };
}
