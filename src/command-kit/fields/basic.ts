import { Refusal } from '../../text/refusal.ts';
import { didYouMean } from '../../text/spelling-suggestions.ts';
import { joinAsShortList, lettersAndDigits, quoteAndTruncate, unique } from '../../text/words.ts';
import type { Field } from './field.ts';

export interface FieldWording {
  label: string;
  hint?: string;
  example?: string;
}

/** A field that is typed as one word, or in quotes. */
export function wordField<T>(
  { label, hint, example }: FieldWording,
  metavar: string,
  read: (typed: string) => T,
): Field<T> {
  return {
    label,
    hint,
    metavar,
    takes: 'word',
    control: { kind: 'text', placeholder: example },
    required: true,
    read: (words) => read(words.join(' ')),
  };
}

/** Several values of a field, separated by commas or spaces. */
export function listField<T>(field: Field<T>, most: number): Field<T[]> {
  const { chosen } = field;
  return {
    ...field,
    metavar: `${field.metavar},…`,
    takes: 'list',
    async read(words, scope) {
      if (words.length > most)
        throw new Refusal(`At most ${most} can be given at once, and these are ${words.length}.`);
      const [first, ...rest] = unique(words).filter(Boolean);
      if (first === undefined) return [];
      // The first settles where the others are looked for. The error, if any, is the one of the earliest word.
      const found = [await field.read([first], scope)];
      for (const result of await Promise.allSettled(rest.map(async (each) => field.read([each], scope)))) {
        if (result.status === 'rejected') throw result.reason;
        found.push(result.value);
      }
      // The same thing can be named twice, by its name and by its id.
      const values = new Map(found.map((value) => [chosen?.(value)[0]?.value ?? value, value]));
      return [...values.values()];
    },
    chosen: chosen && ((values) => values.flatMap(chosen)),
  };
}

/** Counts UTF-16 units, the larger of the two ways HID might count a character. */
export function requireMaxLength(typed: string, most: number): string {
  const { length } = typed;
  if (length > most) throw new Refusal(`It can be at most ${most} characters long, and this is ${length}.`);
  return typed;
}

/** Free text, which needs no quotes. */
export function phraseField(wording: FieldWording, most: number): Field<string> {
  const named = (typed: string) =>
    typed.replace(/<(?:(#)|@|!subteam\^)(\w+)(?:\|@?([^<>]*))?>/g, (_, hash, id, name) => (hash ?? '@') + (name || id));
  return { ...wordField(wording, 'text', (typed) => requireMaxLength(named(typed), most)), takes: 'phrase' };
}

/** Text whose line breaks mean something, so a form gives it a box of several lines. */
export const multilineField = (wording: FieldWording, most: number): Field<string> => ({
  ...phraseField(wording, most),
  control: { kind: 'text', placeholder: wording.example, multiline: true },
});

export function wholeNumberField(wording: FieldWording, least: number, most: number): Field<number> {
  return wordField(wording, 'n', (typed) => {
    const value = /^\d+$/.test(typed) ? Number(typed) : Number.NaN;
    if (value >= least && value <= most) return value;
    throw new Refusal(`It must be a whole number from ${least} to ${most}, and ${quoteAndTruncate(typed)} is not.`);
  });
}

const YES_OR_NO = new Map([
  ...['true', 'yes', 'on', '1'].map((spelling) => [spelling, true] as const),
  ...['false', 'no', 'off', '0'].map((spelling) => [spelling, false] as const),
]);

export const parseYesOrNo = (typed: string): boolean | undefined => YES_OR_NO.get(typed.toLowerCase());

export function toggleField(wording: FieldWording): Field<boolean> {
  const field = wordField(wording, '', (typed) => {
    const value = typed === '' ? false : parseYesOrNo(typed);
    if (value === undefined) throw new Refusal(`It is either on or off, and ${quoteAndTruncate(typed)} is neither.`);
    return value;
  });
  return { ...field, takes: 'nothing', control: { kind: 'switch' }, required: false };
}

/** One of a few words, in any case and spelling. Each stands for the value beside it. */
export function choiceField<const T>(wording: FieldWording, choices: Record<string, T>): Field<T> {
  const names = Object.keys(choices);
  const field = wordField(wording, names.length <= 4 ? names.join('|') : 'name', (typed) => {
    const found = Object.entries(choices).find(([name]) => lettersAndDigits(name) === lettersAndDigits(typed));
    if (found) return found[1];
    throw new Refusal(
      `${quoteAndTruncate(typed)} is not one of ${joinAsShortList(names, 'or', 20)}.${didYouMean(typed, names)}`,
    );
  });
  const option = (name: string) => ({ value: name, label: name });
  return {
    ...field,
    control: { kind: 'choice', options: names.map(option) },
    chosen: (value) => names.filter((name) => choices[name] === value).map(option),
  };
}

export function enumField<const T extends string>(wording: FieldWording, names: readonly T[]): Field<T> {
  return choiceField(wording, Object.fromEntries(names.map((name) => [name, name])));
}

/** On or off, for an update: unlike a toggle, it can also be left as it is. */
export const onOffChoiceField = (wording: FieldWording): Field<boolean> =>
  choiceField(wording, { on: true, off: false });
