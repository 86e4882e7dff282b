import type { CommandAnswer } from '../command-kit/declaration.ts';
import type { CommandInvocation } from './parser.ts';

/** A word by itself that names nothing may be a password in the wrong window, so it is neither repeated nor stored. */
export const bareWordFoundNothing = (
  { isBareWord }: Pick<CommandInvocation, 'isBareWord'>,
  { hedged }: CommandAnswer,
): boolean => isBareWord === true && hedged !== undefined;

export function withoutUnmatchedBareWord(invocation: CommandInvocation, answer: CommandAnswer): CommandAnswer {
  if (!bareWordFoundNothing(invocation, answer)) return answer;
  const title = 'No matches for that word';
  const hedged = { title: `${title}, as far as can be seen`, parts: answer.hedged?.parts ?? [] };
  return { ...answer, title, hedged };
}
