import { Refusal } from '../../text/refusal.ts';
import { isSameName, joinAsShortList } from '../../text/words.ts';
import type { Field, FieldScope } from '../fields/field.ts';

/** How a setting holds its list. */
export interface ListSettingSyntax {
  /** The entries in the words that were typed, or that the setting has now. */
  entriesIn(words: string[]): string[];
  /** Refuses typed entries that would not mean what they seem to. Those that the setting has now are left alone. */
  requireWellFormed?(words: string[]): void;
  /** What makes two entries the same one. */
  keyOf(entry: string): string;
  /** The words of the setting with these entries added and taken out. */
  edited(current: string[], added: string[], removed: string[]): string[];
}

export const PLAIN_LIST_SYNTAX: ListSettingSyntax = {
  entriesIn: (words) => words,
  keyOf: (entry) => entry,
  edited: (current, added, removed) => [
    ...current.filter((entry) => ![...added, ...removed].some((other) => isSameName(entry, other))),
    ...added,
  ],
};

/** What was typed as +a,-b. It becomes a value only once the setting's present one is known. */
export class ListAdditionsAndRemovals {
  readonly #added: string[] = [];
  readonly #removed: string[] = [];
  readonly #syntax: ListSettingSyntax;

  /** An entry without a sign has that of the one before it. */
  constructor(syntax: ListSettingSyntax, entries: string[]) {
    this.#syntax = syntax;
    let list = this.#added;
    for (const entry of entries) {
      if (/^[+-]/.test(entry)) list = entry.startsWith('+') ? this.#added : this.#removed;
      if (!/^[+-]$/.test(entry)) list.push(entry.replace(/^[+-]/, ''));
    }
  }

  async applyTo<V>(current: string[], name: string, field: Field<V>, scope: FieldScope): Promise<V> {
    const { entriesIn, keyOf, edited } = this.#syntax;
    const present = entriesIn(current);
    const absent = this.#removed.filter((entry) => !present.some((other) => isSameName(keyOf(other), keyOf(entry))));
    try {
      if (absent.length > 0)
        throw new Refusal(
          `It does not have ${joinAsShortList(absent, 'or')}. It has ${joinAsShortList(present) || 'none'}.`,
        );
      return await field.read(edited(current, this.#added, this.#removed), scope);
    } catch (error) {
      throw error instanceof Refusal ? new Refusal(error.text, name) : error;
    }
  }
}

/** The field, also taking entries with a sign. */
export function withListEdits<V>(field: Field<V>, syntax: ListSettingSyntax): Field<V | ListAdditionsAndRemovals> {
  return {
    ...field,
    editsList: true,
    hint: `${field.hint ?? ''} Begin with + to add to it, or with - to take from it.`.trim(),
    read(words, scope) {
      syntax.requireWellFormed?.(words);
      return /^[+-]/.test(words[0] ?? '')
        ? new ListAdditionsAndRemovals(syntax, syntax.entriesIn(words))
        : field.read(words, scope);
    },
    chosen: undefined,
  };
}
