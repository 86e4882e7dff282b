import type { Change } from '../changes/change.ts';
import type { CommandArgs } from '../changes/plan.ts';
import type { Command, CommandAnswer } from '../command-kit/declaration.ts';
import type { Interpretation } from '../text/interpretations.ts';

/** A command, and how it was asked for. */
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
  /** It came in a message that may only have been speaking of the bot. */
  isAddressedLoosely?: boolean;
  /** For a DM or a mention, which Slack may deliver late: how long ago it was sent. */
  readMessageAge?(): Promise<number>;
}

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
