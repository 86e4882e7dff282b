import type { CommandArgs } from '../../../changes/plan.ts';
import type { Command } from '../../../command-kit/declaration.ts';
import { type Field, flagNameOf } from '../../../command-kit/fields/field.ts';
import { isSizeUnit, looksLikeSize } from '../../../text/sizes.ts';
import type { TypedWord } from '../../../text/typed-text.ts';
import { lettersAndDigits } from '../../../text/words.ts';
import { isCourtesyWord } from '../vocabulary.ts';

// Arguments given without flags: "to db-3", "size=100G", a size by itself. They are read so only where the words could
// not all be targets, and never when they are in quotes, so a command in the standard form keeps its meaning.

type NamedField = [name: string, field: Field<unknown>];

/** Nothing but its own flag may skip a confirmation. */
const FLAG_ONLY = ['yes'];
/** After a list's name, these ask for no more than the list itself. */
const NO_FILTER = ['all', 'open', 'active', 'current', 'firing', 'now'];
const FILLERS = ['and', 'with', 'called', 'named'];

export function fieldWithNameOrAlias({ fields }: Command, spelled: string): NamedField | undefined {
  const wanted = lettersAndDigits(spelled);
  const entries = Object.entries(fields);
  return (
    entries.find(([name]) => lettersAndDigits(name) === wanted) ??
    entries.find(([, { aliases = [] }]) => aliases.map(lettersAndDigits).includes(wanted))
  );
}

/** The field that a word such as size=100G sets. */
export function fieldAssignedByWord(command: Command, { text, quoted }: TypedWord): NamedField | undefined {
  const key = quoted ? undefined : /^([a-z][\w-]*)=./is.exec(text)?.[1];
  const found = key === undefined ? undefined : fieldWithNameOrAlias(command, key);
  return found && !FLAG_ONLY.includes(found[0]) ? found : undefined;
}

const fieldAfter = ({ fields }: Command, { text, quoted }: TypedWord): NamedField | undefined =>
  Object.entries(fields).find(([, { prepositions }]) => !quoted && prepositions?.includes(text.toLowerCase()));

/** The field that a word introduces: a preposition, or a flag without its dashes. */
function fieldIntroducedBy(command: Command, word: TypedWord): NamedField | undefined {
  const found =
    fieldAfter(command, word) ??
    (!word.quoted && /^[a-z-]+$/i.test(word.text) ? fieldWithNameOrAlias(command, word.text) : undefined);
  return found && !FLAG_ONLY.includes(found[0]) ? found : undefined;
}

/** How many of the words make up a size, as "100G" and "+ 100 GB" do. */
function sizeLength(words: TypedWord[]): number {
  const texts = words.slice(0, 3).map(({ text, quoted }) => (quoted ? '' : text));
  const sign = texts[0] === '+' ? 1 : 0;
  const [figure = '', unit = ''] = texts.slice(sign);
  if (looksLikeSize((sign ? '+' : '') + figure)) return sign + 1;
  return /^\+?\d[\d.,]*$/.test(figure) && isSizeUnit(unit) ? sign + 2 : 0;
}

const unsetSizeField = ({ fields }: Command, args: CommandArgs): NamedField | undefined =>
  Object.entries(fields).find(([name, { takes }]) => name === 'size' && takes === 'size' && !args[name]);

function isSentence(command: Command, args: CommandArgs, targets: TypedWord[]): boolean {
  const open = Object.entries(command.fields).filter(([name, { positional }]) => positional && !args[name]);
  const isUnset = (found: NamedField | undefined): boolean => found !== undefined && !args[found[0]];
  if (open.some(([, { takes }]) => takes === 'phrase')) return false;
  if (targets.some((word) => isUnset(fieldAssignedByWord(command, word)))) return true;
  if (!open.some(([, { takes }]) => takes === 'list')) return targets.length > open.length;

  // A list of targets takes any number of words, so only what the command cannot do without is looked for in it.
  const suppliesNeeded = (word: TypedWord): boolean => {
    const found = fieldAfter(command, word);
    return isUnset(found) && found?.[1].required === true;
  };
  const givesSize =
    unsetSizeField(command, args) && targets.some((_, index) => index > 0 && sizeLength(targets.slice(index)) > 0);
  return Boolean(givesSize) || targets.slice(0, -1).some(suppliesNeeded);
}

/** The words after an introducing one that are its value. */
function takeValue(command: Command, [name, { takes }]: NamedField, rest: TypedWord[]): TypedWord[] {
  // As in "to host db-3", or "in pool gold-1".
  if (rest[0] && rest[1] && fieldIntroducedBy(command, rest[0])?.[0] === name) rest.shift();
  if (takes === 'word') return rest.splice(0, 1);
  if (takes === 'size') return rest.splice(0, sizeLength(rest) || 1);
  const ends = (word: TypedWord, index: number): boolean =>
    index > 0 &&
    (fieldAssignedByWord(command, word) !== undefined ||
      (name !== 'reason' && index < rest.length - 1 && fieldIntroducedBy(command, word) !== undefined) ||
      (takes === 'list' && unsetSizeField(command, {}) !== undefined && sizeLength(rest.slice(index)) > 0));
  const end = rest.findIndex(ends);
  const value = rest.splice(0, end < 0 ? rest.length : end);
  return takes === 'list' ? value.filter((word) => !isFiller(word)) : value;
}

export const isFiller = ({ text, quoted }: TypedWord): boolean => !quoted && FILLERS.includes(text.toLowerCase());

/** A list's filter of which the word is one of the choices, as "critical" is. */
export const choiceFieldOfferingWord = ({ fields }: Command, { text, quoted }: TypedWord): NamedField | undefined =>
  Object.entries(fields).find(
    ([, { control }]) =>
      !quoted &&
      control.kind === 'choice' &&
      control.options.some(({ value }) => lettersAndDigits(value) === lettersAndDigits(text)),
  );

/** The flags that the targets amount to, and the words that are left as targets. */
export function splitIntoFlagsAndTargets(
  command: Command,
  args: CommandArgs,
  targets: TypedWord[],
): { flags: TypedWord[]; left: TypedWord[] } {
  if (!isSentence(command, args, targets)) return { flags: [], left: targets };
  const set = { ...args };
  const flags: TypedWord[] = [];
  const left: TypedWord[] = [];
  const give = ([name, { takes }]: NamedField, value: TypedWord[], flag = flagNameOf(name)): void => {
    set[name] = [];
    const text = value.map((word) => word.text).join(takes === 'list' ? ',' : ' ');
    flags.push({ text: takes === 'nothing' ? flag : `${flag}=${text}`, quoted: false });
  };

  const rest = [...targets];
  for (let word = rest.shift(); word; word = rest.shift()) {
    // In "in pool gold-1", the noun says more than the preposition.
    const noun = rest[0] && rest[1] && !rest[0].quoted && fieldWithNameOrAlias(command, rest[0].text);
    if (command.kind === 'read' && fieldAfter(command, word) && noun && noun[1].takes === 'word') continue;
    const setting = fieldAssignedByWord(command, word);
    const introduced = fieldIntroducedBy(command, word);
    const size = unsetSizeField(command, set);
    const sizeWords = sizeLength([word, ...rest]);
    const count = word.quoted ? undefined : /^x(\d+)$|^(\d+)x$/i.exec(word.text);
    const [countField, choice] = [
      fieldWithNameOrAlias(command, 'count'),
      command.kind === 'read' ? choiceFieldOfferingWord(command, word) : undefined,
    ];
    if (setting && !set[setting[0]]) {
      set[setting[0]] = [];
      flags.push({ text: `--${word.text}`, quoted: false });
      if (setting[1].takes === 'size' && /\d$/.test(word.text) && isSizeUnit(rest[0]?.text ?? ''))
        flags.push(...rest.splice(0, 1));
    } else if (introduced && !set[introduced[0]] && introduced[1].takes === 'nothing') give(introduced, []);
    else if (introduced && !set[introduced[0]] && rest.length > 0) {
      // As in "by 50G", and "size by 50G".
      const adds = [word, rest[0]].some((each) => each?.text.toLowerCase() === introduced[1].addingWord);
      give(introduced, takeValue(command, introduced, rest), adds ? `--${introduced[1].addingWord}` : undefined);
    } else if (size && sizeWords > 0) give(size, [word, ...rest.splice(0, sizeWords - 1)]);
    else if (count && countField && !set.count && left.length > 0)
      give(countField, [{ text: count[1] ?? count[2] ?? '', quoted: true }]);
    else if (choice && !set[choice[0]]) give(choice, [word]);
    // "Extend it with 50G" may mean to or by, so the word is left to be refused.
    else if (size?.[1].addingWord && word.text.toLowerCase() === 'with') left.push(word);
    else if (!isFiller(word)) left.push(word);
  }

  // A list has no target, so a word that is left is what to look for in it. More words are a sentence.
  const match = fieldWithNameOrAlias(command, 'match');
  const hasTargets = Object.values(command.fields).some(({ positional }) => positional);
  if (!match || set.match || hasTargets) return { flags, left };
  const sought = left.filter(
    ({ text, quoted }) => quoted || !(NO_FILTER.includes(text.toLowerCase()) || isCourtesyWord(text)),
  );
  // "ports down?" is a question, which "No ports matching" would seem to answer.
  if (sought.length > 1 || sought.some(({ text, quoted }) => !quoted && /^[a-z]+\?$/i.test(text)))
    return { flags, left };
  if (sought.length > 0) give(match, sought);
  return { flags, left: [] };
}
