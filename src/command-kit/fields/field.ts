import type { CommandArgs } from '../../changes/plan.ts';
import type { ServerCapability } from '../../hid/capabilities.ts';
import type { ResourceKind } from '../../inventory/kinds/kind.ts';
import type { SheetQuestions } from '../../spreadsheets/clarifying-questions.ts';
import type { CommandScope } from '../context.ts';

export interface FieldOption {
  value: string;
  label: string;
  detail?: string | undefined;
  /** What the thing is called, for the audit log. */
  name?: string | undefined;
}

/** `known` holds the values of the fields that the form has already settled. */
export type OptionSearch = (
  query: string,
  scope: FieldScope,
  known?: Record<string, unknown>,
) => Promise<FieldOption[]>;

/** How a form asks for a field. */
export type FormControl =
  | { kind: 'text'; placeholder?: string | undefined; multiline?: boolean }
  /** Its words are the file's name, and what `load` makes of its bytes. */
  | {
      kind: 'file';
      load(bytes: Buffer, questions: SheetQuestions): Promise<string>;
      /** What `load` made, as rows to paste that need no questions asked, if a text box can hold them. */
      toPastedRows(loaded: string): Promise<string | undefined>;
    }
  | { kind: 'switch' }
  | { kind: 'choice'; options: FieldOption[] }
  /** A stop's form falls back on `searchWithoutHid`, which reads only the bot's own records. */
  | { kind: 'lookup'; search: OptionSearch; searchWithoutHid?: OptionSearch }
  /** A Slack person, or else a user group found by `search`. */
  | { kind: 'subject'; search: OptionSearch };

export interface FieldScope extends CommandScope {
  timeZone: string;
}

/** One argument of a command: how it is typed, how a form asks for it, and how its words become a value. */
export interface Field<T> {
  label: string;
  hint?: string | undefined;
  /** Stands for its value in a usage line. */
  metavar: string;
  /** How many of the words after its flag are its own. */
  takes: 'nothing' | 'word' | 'size' | 'phrase' | 'list';
  control: FormControl;
  required: boolean;
  /** An optional field that is needed all the same, unless the field of this name is given. */
  requiredUnless?: string;
  positional?: boolean;
  /** What it names in HID, by name or by id. */
  resourceKind?: ResourceKind<unknown>;
  /** For a field that a form has no input for: the field whose input shows it, and the word that it is there. */
  shownIn?: { field: string; as(word: string): string };
  placement?: 'advanced' | 'typed only' | undefined;
  aliases?: string[];
  /** Words that can stand for its flag in a sentence, as "to" does in "attach ora_old to db-3". */
  prepositions?: string[];
  /** An alias or preposition after which the value is an amount to add, as if it had a plus sign. */
  addingWord?: string;
  /** A value that begins with a dash takes something out of a list, and is no flag. */
  editsList?: boolean;
  /** Names a secret. Nothing typed for it is ever repeated. */
  secret?: boolean;
  /** It is refused on a server that lacks this, and left out of help and forms there. */
  needs?: ServerCapability;
  /** An empty value is a value, which clears the setting. */
  clearable?: boolean;
  /** Says where other fields' names are looked up, so it is read before them. */
  narrows?: boolean;
  /** Throws a Refusal that names the rule the words break. */
  read(words: string[], scope: FieldScope): T | Promise<T>;
  /** The value as a form's options. Their values name it beyond doubt, so a plan is bound to them. */
  chosen?(value: T): FieldOption[];
  /** The option that stands for a whole set in a form, if the word is a pattern or a range. */
  optionForSet?(word: string): FieldOption | undefined;
}

export type Fields = Record<string, Field<unknown>>;
export type FieldValues<F extends Fields> = { [Name in keyof F]: F[Name] extends Field<infer T> ? T : never };

export const isFieldRequired = ({ required, requiredUnless }: Field<unknown>, args: CommandArgs): boolean =>
  required || (requiredUnless !== undefined && !args[requiredUnless]?.length);

export function withDefault<T, D>(field: Field<T>, fallback: D): Field<T | D> {
  const isGiven = (value: T | D): value is T => value !== fallback;
  const { chosen } = field;
  return {
    ...field,
    required: false,
    read: (words, scope) => (words.length === 0 ? fallback : field.read(words, scope)),
    chosen: chosen && ((value) => (isGiven(value) ? chosen(value) : [])),
  };
}

export const optional = <T>(field: Field<T>): Field<T | undefined> => withDefault(field, undefined);

/** Typed straight after the command, with no flag. */
export const positional = <T>(field: Field<T>): Field<T> => ({ ...field, positional: true });

export const hiddenFromForm = <T>(field: Field<T>): Field<T> => ({ ...field, placement: 'typed only' });

export const inAdvancedSection = <T>(field: Field<T>): Field<T> => ({ ...field, placement: 'advanced' });

export const onlyWithCapability = <T>(needs: ServerCapability, field: Field<T>): Field<T> => ({ ...field, needs });

export const clearable = <T>(field: Field<T>): Field<T> => ({ ...field, clearable: true });

export const withFlagAliases = <T>(field: Field<T>, ...aliases: string[]): Field<T> => ({ ...field, aliases });

export const introducedByPrepositions = <T>(field: Field<T>, ...prepositions: string[]): Field<T> => ({
  ...field,
  prepositions,
});

/** Field names are camelCase in code and kebab-case as flags. */
export const flagNameOf = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
