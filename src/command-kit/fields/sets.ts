import type { ResourceKind } from '../../inventory/kinds/kind.ts';
import { findResourceSet, isPatternOrRange } from '../../inventory/sets.ts';
import { Refusal } from '../../text/refusal.ts';
import { countWithNoun } from '../../text/words.ts';
import { type FieldWording, listField } from './basic.ts';
import type { Field, FieldOption } from './field.ts';
import { resourceField } from './references.ts';

/** Several things in HID, by names, ids, patterns and ranges. A plan is bound to the members, and not to the words. */
export function resourceSetField<T>(
  kind: ResourceKind<T>,
  wording: FieldWording,
  most: number,
  offered?: (item: T) => boolean,
): Field<T[]> {
  const field = listField(resourceField(kind, wording, offered), most);
  const { control } = field;
  const optionForSet = (word: string): FieldOption | undefined =>
    isPatternOrRange(kind, word) ? { value: word, label: word } : undefined;
  return {
    ...field,
    optionForSet,
    async read(words, { finder }) {
      if (words.length > most)
        throw new Refusal(`At most ${most} can be given at once, and these are ${words.length}.`);
      return findResourceSet(finder, kind, words, most);
    },
    control: {
      kind: 'lookup',
      async search(query, scope) {
        const whole = optionForSet(query);
        if (!whole) return 'search' in control ? control.search(query, scope) : [];
        const members = await findResourceSet(scope.finder, kind, [query], most);
        return [{ ...whole, detail: countWithNoun(members.length, kind.noun) }, ...(field.chosen?.(members) ?? [])];
      },
    },
  };
}
