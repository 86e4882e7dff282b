import type { CommandArgs } from '../../../changes/plan.ts';
import type { Command } from '../../../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../../../command-kit/fields/field.ts';
import { ExposedSecretRefusal, requireSecretName } from '../../../command-kit/fields/secret.ts';
import { type Interpretation, wordReadAs } from '../../../text/interpretations.ts';
import { Refusal } from '../../../text/refusal.ts';
import { commandToType, inlineCode, type RichText, richText } from '../../../text/rich-text.ts';
import { isSizeUnit } from '../../../text/sizes.ts';
import { closestSpelling } from '../../../text/spelling-suggestions.ts';
import { type TypedWord, unquotedWord } from '../../../text/typed-text.ts';
import { lettersAndDigits, quoteAndTruncate } from '../../../text/words.ts';
import {
  choiceFieldOfferingWord,
  fieldAssignedByWord,
  fieldWithNameOrAlias,
  splitIntoFlagsAndTargets,
} from './sentence-arguments.ts';
import {
  AmbiguousWords,
  leftOverRefusal,
  type PrecedingFlags,
  requireNoNumberAmongNames,
  targetsCutFromFlag,
  wordsLeftOver,
} from './stray-targets.ts';

export const isFlag = ({ text, quoted }: TypedWord): boolean => !quoted && /^--?[a-z]/i.test(text.replace(/^-+/, '-'));

/** One such as -e is likelier to belong to another program's command. */
export const isLongFlag = (word: TypedWord): boolean => isFlag(word) && word.text.length > 2;

const splitCommaLists = (words: string[]): string[] =>
  words.flatMap((word) => word.split(',').map((item) => item.trim())).filter(Boolean);

export interface ParsedArguments {
  args: CommandArgs;
  /** Some of them were given in other words than a flag or a target. */
  reworded: boolean;
  interpretations: Interpretation[];
}

/** A flag that the command does not have. */
export class UnknownFlagRefusal extends Refusal {
  /** The word as typed, and as it would be with the flag that was probably meant. */
  readonly correction: { word: TypedWord; meant: string } | undefined;

  constructor(text: RichText, correction: UnknownFlagRefusal['correction']) {
    super(text);
    this.correction = correction;
  }
}

/** Sorts a command's words into its fields. It looks nothing up, so it can run before the 3 s that Slack allows are up. */
export function parseArguments(command: Command, words: TypedWord[]): ParsedArguments {
  const { args: flagged, targets, precedingFlags } = readFlags(command, words);
  const { flags, left } = splitIntoFlagsAndTargets(command, flagged, targets);
  const settings = flags.length > 0 ? readFlags(command, flags, flagged).args : flagged;
  const withTargets = (given: TypedWord[]): CommandArgs => ({
    ...settings,
    ...placeTargets(
      command,
      settings,
      given.map(({ text }) => text),
    ),
  });
  const args = withTargets(left);
  const reworded = flags.length > 0;
  if (command.kind === 'read') return { args, reworded, interpretations: [] };

  const leftOver = wordsLeftOver(words, left, precedingFlags);
  if (leftOver.length > 0) {
    if (hasSecretField(command)) throw tooManyWordsForSecret(command);
    const without = withTargets(left.filter((word) => !leftOver.includes(word)));
    throw leftOverRefusal(command, leftOver, precedingFlags, { asTargets: args, without });
  }
  requireNoNumberAmongNames(command, args);
  return {
    args,
    reworded,
    interpretations: [...targetsCutFromFlag(left, precedingFlags), ...linesJoinedToPhrases(command, args, words)],
  };
}

function readFlags(
  command: Command,
  words: TypedWord[],
  known: CommandArgs = {},
): { args: CommandArgs; targets: TypedWord[]; precedingFlags: PrecedingFlags } {
  const args = { ...known };
  const rest = [...words];
  const precedingFlags: PrecedingFlags = new Map();
  const targets = takeUpToFlag(rest);
  const beginsWithTargets = targets.length > 0;

  for (let flag = rest.shift(); flag; flag = rest.shift()) {
    const [, spelled = '', attached] = /^-+([^=]*)(?:=(.*))?$/s.exec(flag.text) ?? [];
    const [name, field] = fieldFor(command, flag, spelled);
    if (field.control.kind === 'file')
      throw new Refusal(richText`A file is attached in the form, which ${commandToType(command.name)} opens.`);
    // With the targets out of the way, a flag can safely take every word up to the next flag.
    const greedy = beginsWithTargets || !mayStillTakeTarget(command, args);
    const values = attached === undefined ? [] : [attached];
    if (field.takes === 'nothing') values[0] ??= 'true';
    for (
      let next = rest[0];
      next && isValueFor(command, field, next, values) && wants(field, values, next.text, greedy);
      next = rest[0]
    )
      values.push(...rest.splice(0, 1).flatMap((word) => withMeaningfulMark(field, word)));
    if (spelled.toLowerCase() === field.addingWord && values[0] && !values[0].startsWith('+'))
      values[0] = `+${values[0]}`;

    const given = field.takes === 'list' ? splitCommaLists(values) : [values.join(' ').trim()].filter(Boolean);
    if (field.secret) for (const typed of given.length > 0 ? given : ['']) requireSecretName(typed, field.label);
    // As curl takes it: --user name:password.
    if (hasSecretField(command) && /^user(name)?$/.test(name) && !field.chosen && given.join().includes(':'))
      throw spelledOut(command);
    if (given.length === 0 && values.length > 0 && field.clearable) given.push('');
    if (given.length === 0)
      throw new Refusal(richText`${inlineCode(flagNameOf(name))} needs a value. ${seeHelp(command)}`);
    if (args[name] && field.takes !== 'list' && args[name][0] !== given[0]) {
      throw new Refusal(richText`${inlineCode(flagNameOf(name))} is given twice, with different values.`);
    }
    args[name] = field.takes === 'list' ? [...(args[name] ?? []), ...given] : given;
    if (rest[0] && field.takes !== 'nothing') precedingFlags.set(rest[0], [name, field]);
    targets.push(...takeUpToFlag(rest));
  }
  return { args, targets, precedingFlags };
}

/** A flag can stand in place of the only target, as --alert does for a system. */
function mayStillTakeTarget({ fields, oneOf = [] }: Command, args: CommandArgs): boolean {
  const isReplaced = (name: string): boolean => oneOf.includes(name) && oneOf.some((other) => args[other]);
  return Object.entries(fields).some(
    ([name, { positional, takes }]) => positional && !(takes === 'word' && isReplaced(name)),
  );
}

/** In a list that can be edited, a minus is a sign, and Slack turns one into a bullet. Among clients, a star is one too. */
function withMeaningfulMark({ editsList, control }: Field<unknown>, { text, listMark = '' }: TypedWord): string[] {
  if (editsList && listMark === '-') return [listMark, text];
  const isDoubtful = editsList ? /^\D/.test(listMark) : listMark === '*' && isMultiline(control);
  if (!isDoubtful) return [text];
  throw new AmbiguousWords(
    `A ${listMark} at the start of a line could be read two ways here, so nothing was run. Write the entries on one line.`,
    [],
  );
}

const isMultiline = (control: Field<unknown>['control']): boolean =>
  control.kind === 'text' && control.multiline === true;

/** A later line may be a remark on the command, or a mistyped second one, and not more of a reason. */
function linesJoinedToPhrases(command: Command, args: CommandArgs, words: TypedWord[]): Interpretation[] {
  const phrases = Object.entries(command.fields).filter(
    ([, { takes, control }]) => takes === 'phrase' && !isMultiline(control),
  );
  return words.flatMap((word, at) => {
    const joined = `${words[at - 1]?.text} ${word.text}`;
    const [name] = (word.opensLine && phrases.find(([each]) => args[each]?.[0]?.includes(joined))) || [];
    return name ? [wordReadAs(word.text, `more of ${flagNameOf(name)}, though it begins a new line`)] : [];
  });
}

function takeUpToFlag(words: TypedWord[]): TypedWord[] {
  const end = words.findIndex(isFlag);
  return words.splice(0, end < 0 ? words.length : end);
}

function isValueFor(command: Command, field: Field<unknown>, word: TypedWord, taken: string[]): boolean {
  if (isFlag(word))
    return field.editsList === true && /^-[^-]./.test(word.text) && !fieldWithNameOrAlias(command, word.text);
  return field.takes !== 'list' || taken.length === 0 || !fieldAssignedByWord(command, word);
}

function wants({ takes }: Field<unknown>, taken: string[], next: string, greedy: boolean): boolean {
  const last = taken.at(-1);
  if (last === undefined) return true;
  if (takes === 'size') return last === '+' || (/\d$/.test(last) && isSizeUnit(next));
  if (takes === 'list') return greedy || last.endsWith(',') || next.startsWith(',');
  return takes === 'phrase' && greedy;
}

function fieldFor(command: Command, word: TypedWord, spelled: string): [string, Field<unknown>] {
  const found = fieldWithNameOrAlias(command, spelled);
  if (found) return found;
  const meant = flagMeantBy(command, spelled);
  const suggestion = meant ? ` Did you mean --${meant}?` : '';
  if (hasSecretField(command))
    throw new ExposedSecretRefusal(
      richText`${command.name} was given a flag that it does not have.${suggestion} ${seeHelp(command)}`,
    );
  throw new UnknownFlagRefusal(
    richText`${command.name} has no flag ${quoteAndTruncate(word.text.replace(/=.*/s, ''))}.${suggestion} ${seeHelp(command)}`,
    meant === undefined ? undefined : { word, meant: word.text.replace(/^[^=]*/, `--${meant}`) },
  );
}

function flagMeantBy(command: Command, spelled: string): string | undefined {
  const { fields } = command;
  const flags = Object.keys(fields).map((name) => flagNameOf(name).slice(2));
  // Fields are declared with the most used first.
  if (spelled.length === 1) return flags.find((flag) => flag.startsWith(spelled.toLowerCase()));
  // As in "job list --failed".
  const [filter] = choiceFieldOfferingWord(command, unquotedWord(spelled)) ?? [];
  if (filter && command.kind === 'read') return `${flagNameOf(filter).slice(2)}=${spelled}`;
  // A dash that is left out is no slip.
  const closestOf = (known: string[]) => {
    const meant = closestSpelling(lettersAndDigits(spelled), known.map(lettersAndDigits));
    return known.find((flag) => lettersAndDigits(flag) === meant);
  };
  return closestOf(flags) ?? closestOf(Object.values(fields).flatMap(({ aliases = [] }) => aliases));
}

function placeTargets(command: Command, flagged: CommandArgs, targets: string[]): CommandArgs {
  const args: CommandArgs = {};
  for (const [name, { positional, takes, secret, label }] of Object.entries(command.fields)) {
    if (!positional || flagged[name] || targets.length === 0) continue;
    const words = targets.splice(0, takes === 'word' ? 1 : targets.length);
    args[name] = takes === 'list' ? splitCommaLists(words) : [words.join(' ').trim()].filter(Boolean);
    if (secret) for (const typed of args[name]) requireSecretName(typed, label);
  }
  const [extra] = targets;
  if (extra === undefined) return args;
  if (hasSecretField(command)) throw tooManyWordsForSecret(command);
  throw new Refusal(
    richText`${command.name} did not expect ${quoteAndTruncate(extra)}. A name with spaces goes in quotes. ${seeHelp(command)}`,
  );
}

export const hasSecretField = ({ fields }: Command): boolean => Object.values(fields).some(({ secret }) => secret);

const tooManyWordsForSecret = (command: Command): Refusal =>
  new ExposedSecretRefusal(richText`${command.name} was given more words than it takes. ${seeHelp(command)}`);

const spelledOut = (command: Command): Refusal =>
  new ExposedSecretRefusal(
    richText`A secret is given as ${inlineCode('secret:NAME')}, after its own flag. ${seeHelp(command)}`,
  );

const seeHelp = ({ name }: Command) => richText`See ${commandToType(`${name} --help`)}.`;
