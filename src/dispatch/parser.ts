import type { CommandArgs } from '../changes/plan.ts';
import type { Command } from '../command-kit/declaration.ts';
import { Refusal } from '../text/refusal.ts';
import { code, say } from '../text/rich-text.ts';
import { splitTypedWords, type TypedWord } from '../text/typed-text.ts';
import { closestSpelling, quoted, unique } from '../text/words.ts';
import { isFlag, parseArguments } from './arguments.ts';
import { COMMAND_GROUPS, COMMANDS, resourceWordOf } from './catalogue.ts';

const LONGEST_LINE = 4000;

/** What people try first, coming from other tools. They are suggested, never run. */
const USUAL_VERBS = new Map(
  Object.entries({
    ls: 'list',
    get: 'show',
    info: 'show',
    add: 'create',
    new: 'create',
    rm: 'delete',
    remove: 'delete',
    destroy: 'delete',
    resize: 'expand',
    grow: 'expand',
    extend: 'expand',
    map: 'attach',
    unmap: 'detach',
  }),
);

export interface Invocation {
  command: Command;
  args: CommandArgs;
  /** Open the form, even if nothing is missing. */
  form?: boolean;
  /** Read past the cache. */
  refresh?: boolean;
  /** Show the plan even to someone for whom the change would apply at once. */
  planFirst?: boolean;
}

export type ParsedLine =
  { kind: 'menu' } | { kind: 'help'; resource?: string; command?: Command } | ({ kind: 'command' } & Invocation);

/** Reads the text after /hid. Throws a Refusal, with a suggestion where there is one, for anything it does not know. */
export function parseCommandLine(delivered: string): ParsedLine {
  if (delivered.length > LONGEST_LINE) throw new Refusal(`A command can be at most ${LONGEST_LINE} characters long.`);
  const all = splitTypedWords(delivered);
  if (all.length === 0) return { kind: 'menu' };

  const asksForHelp = (word: TypedWord, index: number) =>
    index === 0 ? /^-*(help|h|\?)$/i.test(word.text) : isFlag(word) && /^-+(help|h)$/i.test(word.text);
  const words = all.filter((word, index) => !asksForHelp(word, index));
  const [resource, verb] = words.map(({ text }) => text.toLowerCase());
  if (resource === undefined) return { kind: 'help' };

  const command = COMMANDS.find(({ name }) => name === resource || name === `${resource} ${verb}`);
  if (command && words.length < all.length) return { kind: 'help', command };
  if (command) {
    const rest = words.slice(command.name === resource ? 1 : 2);
    const given = rest.filter((word) => command.kind === 'read' || !(isFlag(word) && /^-+form$/i.test(word.text)));
    return {
      kind: 'command',
      command,
      args: parseArguments(command, given),
      ...(given.length < rest.length && { form: true }),
    };
  }

  const known = COMMANDS.some((each) => resourceWordOf(each) === resource);
  const topic = known || COMMAND_GROUPS.some(({ name }) => name === resource);
  if (topic && (verb === undefined || verb === 'help')) return { kind: 'help', resource };
  throw unknownCommand(resource, verb, known);
}

function unknownCommand(resource: string, verb: string | undefined, known: boolean): Refusal {
  const typed = quoted([resource, verb].filter(Boolean).join(' '));
  const meant = suggestion(resource, verb) ?? (verb === undefined ? undefined : suggestion(verb, resource));
  const guess = meant ? say` Did you mean ${code(`/hid ${meant}`)}?` : '';
  return new Refusal(
    say`${typed} is not a command.${guess} See ${code(known ? `/hid help ${resource}` : '/hid help')}.`,
  );
}

function suggestion(resource: string, verb: string | undefined): string | undefined {
  const near = closestSpelling(resource, [...unique(COMMANDS.map(resourceWordOf)), 'help']);
  const verbs = COMMANDS.filter((command) => resourceWordOf(command) === near).flatMap(
    ({ name }) => name.split(' ')[1] ?? [],
  );
  if (near === undefined || verbs.length === 0) return near;
  if (verb === undefined) return verbs.includes('list') ? `${near} list` : `help ${near}`;
  const nearVerb = verbs.find((each) => each === USUAL_VERBS.get(verb)) ?? closestSpelling(verb, verbs);
  return nearVerb && `${near} ${nearVerb}`;
}
