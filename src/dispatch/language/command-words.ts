import { type Command, resourceWordOfCommand, verbOfCommand } from '../../command-kit/declaration.ts';
import { groupedBy } from '../../runtime/grouping.ts';
import { Refusal } from '../../text/refusal.ts';
import { parseTypedWords, type TypedWord } from '../../text/typed-text.ts';
import { unique } from '../../text/words.ts';
import { ALL_COMMANDS } from '../catalogue.ts';
import { resourceSynonymsOf, verbSynonymsOf } from './vocabulary.ts';

// Which resource and which verb the first words of a line name, by any of the words that are declared for them.

export interface MatchedResourceWord {
  resource: string;
  plural: boolean;
  rest: TypedWord[];
}

const pluralOf = (word: string): string => (/(s|ch)$/.test(word) ? `${word}es` : `${word}s`);

/** Without hyphens, so that "file system", "file-system" and "filesystem" are one. */
const squeezed = (spelling: string): string => spelling.toLowerCase().replaceAll('-', '');

const RESOURCE_SPELLINGS = new Map<string, Omit<MatchedResourceWord, 'rest'>>();
for (const command of ALL_COMMANDS) {
  const resource = resourceWordOfCommand(command);
  for (const word of [resource, ...resourceSynonymsOf(command)].map(squeezed)) {
    RESOURCE_SPELLINGS.set(word, { resource, plural: false });
    if (verbOfCommand(command)) RESOURCE_SPELLINGS.set(pluralOf(word), { resource, plural: true });
  }
}

export const resourceSpellings = (): string[] => [...RESOURCE_SPELLINGS.keys()];

/** The line's first three words taken as one, then its first two, then its first, each with the words that follow. */
function openings(words: TypedWord[]): [opening: string, rest: TypedWord[]][] {
  return [3, 2, 1]
    .filter(
      (length) =>
        length <= words.length && words.slice(0, length).every(({ quoted, text }) => !quoted && /^[a-z]/i.test(text)),
    )
    .map((length) => [
      squeezed(
        words
          .slice(0, length)
          .map(({ text }) => text)
          .join(''),
      ),
      words.slice(length),
    ]);
}

export function matchLeadingResource(words: TypedWord[]): MatchedResourceWord | undefined {
  for (const [opening, rest] of openings(words)) {
    const found = RESOURCE_SPELLINGS.get(opening);
    if (found) return { ...found, rest };
  }
  return undefined;
}

const COMMANDS_BY_RESOURCE = new Map(
  groupedBy(ALL_COMMANDS, resourceWordOfCommand).map((group) => [resourceWordOfCommand(group[0]), group]),
);

export const commandsOfResource = (resource: string): Command[] => COMMANDS_BY_RESOURCE.get(resource) ?? [];

export const commandWithResourceAndVerb = (resource: string, verb: string): Command | undefined =>
  commandsOfResource(resource).find((command) => verbOfCommand(command) === verb);

export const verbSpellings = (commands: Command[]): string[] =>
  unique(commands.flatMap((command) => [verbOfCommand(command) ?? [], verbSynonymsOf(command)].flat()));

const COMMANDS_BY_VERB = new Map<string, { own: Command[]; others: Command[] }>();
for (const command of ALL_COMMANDS) {
  for (const spelling of verbSpellings([command])) {
    const named = COMMANDS_BY_VERB.get(squeezed(spelling)) ?? { own: [], others: [] };
    named[spelling === verbOfCommand(command) ? 'own' : 'others'].push(command);
    COMMANDS_BY_VERB.set(squeezed(spelling), named);
  }
}

/** Those of the commands whose verb the words begin with. For each resource, its own verb comes before a synonym. */
export function matchLeadingVerb(
  commands: Command[],
  words: TypedWord[],
): { commands: Command[]; rest: TypedWord[] } | undefined {
  for (const [opening, rest] of openings(words)) {
    const named = COMMANDS_BY_VERB.get(opening);
    if (!named) continue;
    const own = named.own.filter((command) => commands.includes(command));
    const others = named.others.filter(
      (command) =>
        commands.includes(command) &&
        !own.some((each) => resourceWordOfCommand(each) === resourceWordOfCommand(command)),
    );
    if (own.length + others.length > 0) return { commands: [...own, ...others], rest };
  }
  return undefined;
}

/** The commands whose verb stands anywhere among the words. */
export const commandsWithVerbAmong = (words: TypedWord[]): Command[] =>
  words.flatMap((_, at) => matchLeadingVerb(ALL_COMMANDS, words.slice(at))?.commands ?? []);

/** The resource and the verb of a line in the standard form. */
export const commandNameInLine = (line: string): string => line.split(' ', 2).join(' ');

const LONGEST_LINE = 4000;

/** A line that was copied from a message has the slash command still on it. */
export function wordsOfLine(delivered: string, slashCommand: string): TypedWord[] {
  if (delivered.length > LONGEST_LINE) throw new Refusal(`A command can be at most ${LONGEST_LINE} characters long.`);
  const words = parseTypedWords(delivered);
  return words[0]?.text.toLowerCase() === slashCommand ? words.slice(1) : words;
}
