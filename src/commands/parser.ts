import { Refusal } from '../basics/refusal.ts';
import { code, say } from '../basics/text.ts';
import { closest, quoted, unique } from '../basics/words.ts';
import type { Args } from '../changes/plan.ts';
import { argsFrom, isFlag } from './arguments.ts';
import { COMMANDS, GROUPS, resourceIn } from './catalogue.ts';
import type { Command } from './command.ts';
import { type Word, wordsOf } from './typing.ts';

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
  args: Args;
  /** Open the form, even if nothing is missing. */
  form?: boolean;
  /** Read past the cache. */
  refresh?: boolean;
  /** Show the plan even to someone for whom the change would apply at once. */
  planFirst?: boolean;
}

export type Parsed =
  { kind: 'menu' } | { kind: 'help'; resource?: string; command?: Command } | ({ kind: 'command' } & Invocation);

/** Reads the text after /hid. Throws a Refusal, with a suggestion where there is one, for anything it does not know. */
export function parse(delivered: string): Parsed {
  if (delivered.length > LONGEST_LINE) throw new Refusal(`A command can be at most ${LONGEST_LINE} characters long.`);
  const all = wordsOf(delivered);
  if (all.length === 0) return { kind: 'menu' };

  const asksForHelp = (word: Word, index: number) =>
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
      args: argsFrom(command, given),
      ...(given.length < rest.length && { form: true }),
    };
  }

  const known = COMMANDS.some((each) => resourceIn(each) === resource);
  const topic = known || GROUPS.some(({ name }) => name === resource);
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
  const near = closest(resource, [...unique(COMMANDS.map(resourceIn)), 'help']);
  const verbs = COMMANDS.filter((command) => resourceIn(command) === near).flatMap(
    ({ name }) => name.split(' ')[1] ?? [],
  );
  if (near === undefined || verbs.length === 0) return near;
  if (verb === undefined) return verbs.includes('list') ? `${near} list` : `help ${near}`;
  const nearVerb = verbs.find((each) => each === USUAL_VERBS.get(verb)) ?? closest(verb, verbs);
  return nearVerb && `${near} ${nearVerb}`;
}
