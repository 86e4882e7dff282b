import { parseSlackId } from '../command-kit/fields/people.ts';
import { truncate, unique } from '../text/words.ts';
import type { CommandInvocation } from './invocation.ts';

const MOST_TARGETS = 100;
const LONGEST_TARGET = 256;

/** A command as it was asked for. A form also knows what the things that were picked in it are called. */
export interface AttemptedCommand extends Pick<CommandInvocation, 'command' | 'args'> {
  chosen?: Record<string, { value: string; label: string }[]> | undefined;
}

export interface TypedTarget {
  name: string;
  /** Its key or its Slack id, where that was given beside the name. */
  key?: string | undefined;
}

function targetIn(word: string, pickedLabel: string | undefined): TypedTarget {
  if (pickedLabel) return { name: pickedLabel, key: word };
  const key = parseSlackId(word);
  return { name: (key && (/\|(.+)>$/.exec(word)?.[1] ?? key)) || truncate(word, LONGEST_TARGET), key };
}

/** What a command was aimed at, in the person's own words. Nothing is looked up, and nothing that may be a secret is given. */
export function typedTargetsOf({ command, args, chosen = {} }: AttemptedCommand): TypedTarget[] {
  const fields = Object.entries(command.fields);
  // A secret that is missing from its own place may have been typed in a target's.
  const lacksSecret = fields.some(([name, { secret, required }]) => secret && required && !args[name]?.length);
  const targets = fields.flatMap(([name, { positional, resourceKind, secret }]) => {
    if (secret || !(positional || resourceKind)) return [];
    return unique(args[name] ?? []).flatMap((word) => {
      const pickedLabel = chosen[name]?.find(({ value }) => value === word)?.label;
      return lacksSecret && !pickedLabel ? [] : targetIn(word, pickedLabel);
    });
  });
  return command.name === 'find' ? [] : targets.slice(0, MOST_TARGETS);
}
