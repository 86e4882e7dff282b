import type { CommandArgs } from '../../../changes/plan.ts';
import { formatCommandLine } from '../../../command-kit/command-line.ts';
import type { Command } from '../../../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../../../command-kit/fields/field.ts';
import { type Interpretation, wordReadAs } from '../../../text/interpretations.ts';
import { Refusal } from '../../../text/refusal.ts';
import { inlineCode, type RichText, richText } from '../../../text/rich-text.ts';
import type { TypedWord } from '../../../text/typed-text.ts';
import { quoteAndTruncate, truncate } from '../../../text/words.ts';
import { isFiller } from './sentence-arguments.ts';

// Words that would pass for targets, and were probably meant as something else. Only a read may take them on trust.

const LONGEST_OFFER = 250;

/** The flag whose value a word follows. */
export type PrecedingFlags = Map<TypedWord, [name: string, field: Field<unknown>]>;

const isBareNumber = (word: string): boolean => /^\d+$|^0[\da-f]{3}$/i.test(word);

/** Words that have more than one reading, of which none may run. It goes no further than the parser. */
export class AmbiguousWords extends Refusal {
  /** The command lines that may have been meant. */
  readonly readings: string[];

  constructor(problem: RichText, readings: string[]) {
    super(problem);
    this.readings = readings;
  }
}

const linesToOffer = (command: Command, meant: CommandArgs[]): string[] =>
  meant
    .flatMap((args) => formatCommandLine(command, args, { withTiming: true }) ?? [])
    .filter(({ length }) => length <= LONGEST_OFFER);

/** "ora1,2,3" as ora1, ora2 and ora3, if each number follows a name that ends in one. */
function withNumbersSpelledOut(words: string[]): string[] | undefined {
  const names: string[] = [];
  for (const word of words) {
    const [, stem, digits = ''] = /^([^*?]*[^\d*?])(\d+)$/.exec(names.at(-1) ?? '') ?? [];
    if (!isBareNumber(word)) names.push(word);
    else if (stem === undefined || stem.includes('..')) return undefined;
    else names.push(stem + word.padStart(digits.startsWith('0') ? digits.length : 0, '0'));
  }
  return names;
}

/** The 2 in "ora1,2" is also the id of some other volume. */
function findNumberAmongNames({ fields }: Command, args: CommandArgs) {
  for (const [name, { resourceKind, takes }] of Object.entries(fields)) {
    const words = (args[name] ?? []).flatMap((word) => word.split(';')).flatMap((word) => word.trim() || []);
    const number = words.find(isBareNumber);
    if (resourceKind && takes === 'list' && number !== undefined && !words.every(isBareNumber))
      return { name, resourceKind, words, number };
  }
  return undefined;
}

export function requireNoNumberAmongNames(command: Command, args: CommandArgs): void {
  const found = findNumberAmongNames(command, args);
  if (!found) return;
  const { name, resourceKind, words, number } = found;
  const names = withNumbersSpelledOut(words);
  const key = inlineCode(`${resourceKind.parent?.noun.toUpperCase() ?? 'id'}:${truncate(number, 20)}`);
  throw new AmbiguousWords(
    richText`${quoteAndTruncate(number)} is a bare number among names, so nothing was run. Write each name in full, or an id as ${key}.`,
    linesToOffer(command, names ? [{ ...args, [name]: names }] : []),
  );
}

/** The targets from the first that is set apart from those before it, or that could be more of a flag's number. */
export function wordsLeftOver(words: TypedWord[], targets: TypedWord[], flags: PrecedingFlags): TypedWord[] {
  const meaningful = words.filter((word) => targets.includes(word) || !isFiller(word));
  const first = targets.findIndex((word, at) =>
    at === 0
      ? flags.has(word) && isBareNumber(word.text.replace(/[,;].*/s, ''))
      : meaningful[meaningful.indexOf(word) - 1] !== targets[at - 1],
  );
  return first < 0 ? [] : targets.slice(first);
}

export function leftOverRefusal(
  command: Command,
  [word]: TypedWord[],
  flags: PrecedingFlags,
  { asTargets, without }: { asTargets: CommandArgs; without: CommandArgs },
): Refusal {
  const [name] = (word && flags.get(word)) ?? [];
  const text = word?.text ?? '';
  const readings = isBareNumber(text) ? [without, asTargets] : [asTargets, without];
  return new AmbiguousWords(
    `${quoteAndTruncate(text)} is left over${name ? ` after ${flagNameOf(name)}` : ''}, so nothing was run. Targets go together, before the flags.`,
    linesToOffer(
      command,
      readings.filter((args) => !findNumberAmongNames(command, args)),
    ),
  );
}

/** With no target before it, a flag that can take several words takes one, and leaves the rest to be targets. */
export function targetsCutFromFlag([first]: TypedWord[], flags: PrecedingFlags): Interpretation[] {
  const [name, field] = (first && flags.get(first)) ?? [];
  return first && name && (field?.takes === 'list' || field?.takes === 'phrase')
    ? [wordReadAs(first.text, `a target, and not as part of ${flagNameOf(name)}`)]
    : [];
}
