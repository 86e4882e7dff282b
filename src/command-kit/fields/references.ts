import { displayName, type ResourceKind, shortUniqueKey } from '../../inventory/kinds/kind.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import { NoSuchName, Refusal } from '../../text/refusal.ts';
import { didYouMean } from '../../text/spelling-suggestions.ts';
import { createNameContainsTest, isSameName, joinAsShortList, quoteAndTruncate } from '../../text/words.ts';
import type { FieldWording } from './basic.ts';
import {
  type Field,
  type FieldOption,
  type FieldScope,
  type FormControl,
  inAdvancedSection,
  type OptionSearch,
  optional,
} from './field.ts';

const MOST_OPTIONS = 100;

const optionForResource = <T>(kind: ResourceKind<T>, item: T): FieldOption => ({
  value: shortUniqueKey(kind, item),
  label: kind.caption?.(item) ?? displayName(kind, item),
  detail: kind.describe(item),
  name: displayName(kind, item),
});

/** However many names hold the query, the one that equals it must be on offer. */
export function optionsForResources<T>(kind: ResourceKind<T>, found: T[], query: string): FieldOption[] {
  const exact = found.filter((item) => isSameName(kind.name(item), query));
  const items = [...new Set([...exact, ...found.slice(0, MOST_OPTIONS)])].slice(0, MOST_OPTIONS);
  return items.map((item) => optionForResource(kind, item));
}

/** A search whose options are what `pick` makes of the things that a quick search finds. */
export const searchAmong =
  <T>(kind: ResourceKind<T>, pick: (found: T[], scope: FieldScope) => Promise<T[]>): OptionSearch =>
  async (query, scope) =>
    optionsForResources(kind, await pick(await scope.finder.quickSearch(kind, query, 'first page'), scope), query);

/** Something in HID, by name or id. `offered` keeps what cannot be used out of a form's suggestions. */
export function resourceField<T>(
  kind: ResourceKind<T>,
  { label, hint }: FieldWording,
  offered?: (item: T) => boolean,
): Field<T> {
  return {
    label,
    hint,
    metavar: kind.noun,
    resourceKind: kind,
    takes: 'word',
    required: true,
    control: {
      kind: 'lookup',
      async search(query, { finder }) {
        const quick = (await finder.quickSearch(kind, query, 'first page')).filter(offered ?? Boolean);
        const found = quick.length > 0 ? quick : (await finder.search(kind, query)).filter(offered ?? Boolean);
        return optionsForResources(kind, found, query);
      },
    },
    read: (words, { finder }) => finder.find(kind, words.join(' ')),
    chosen: (item) => [optionForResource(kind, item)],
  };
}

/** One of a short list of names that depends on the site, such as its tiers. */
export function nameFromListField(
  { label, hint }: FieldWording,
  noun: string,
  list: (scope: FieldScope) => Promise<Omit<FieldOption, 'value'>[]>,
): Field<string> {
  return {
    label,
    hint,
    metavar: noun,
    takes: 'word',
    required: true,
    control: {
      kind: 'lookup',
      search: async (query, scope) =>
        (await list(scope))
          .filter((option) => createNameContainsTest(query)(option.label))
          .map((option) => ({ ...option, value: option.label })),
    },
    async read(words, scope) {
      const typed = words.join(' ');
      const names = (await list(scope)).map((option) => option.label);
      const [found, other] = names.includes(typed) ? [typed] : names.filter((name) => isSameName(name, typed));
      if (other !== undefined)
        throw new Refusal(`${quoteAndTruncate(typed)} matches both ${found} and ${other}. Choose in the form.`);
      if (found !== undefined) return found;
      const help = didYouMean(typed, names) || (names.length > 0 ? ` Choose ${joinAsShortList(names, 'or')}.` : '');
      throw new NoSuchName(typed, `There is no ${noun} ${quoteAndTruncate(typed)}.${help}`);
    },
    chosen: (name) => [{ value: name, label: name }],
  };
}

const system = resourceField(SYSTEM_KIND, {
  label: 'System',
  hint: 'Needed only when the other fields do not settle it.',
});

const systemOptions = (systems: { id: string; name: string | undefined; model?: string }[], query: string) =>
  systems
    .map(({ id, name, model = 'System' }) => ({ value: id, label: name || id, detail: `${model}, serial ${id}` }))
    .filter(({ value, label }) => [value, label].some(createNameContainsTest(query)));

const systemPicker: FormControl = {
  kind: 'lookup',
  // HID's own list of systems has no names, which come from each system's settings.
  async search(query, { finder, reader }) {
    const [systems, names] = await Promise.all([finder.all(SYSTEM_KIND), reader.systemNames.read()]);
    return systemOptions(
      systems.map(({ id, model }) => ({ id, model, name: names.get(id) })),
      query,
    );
  },
  searchWithoutHid: async (query, { reader }) =>
    systemOptions(
      [...reader.systemNames.known].map(([id, name]) => ({ id, name })),
      query,
    ),
};

/** `--system`, for when there are several and no other name settles which. */
export const systemField = inAdvancedSection({
  ...optional({ ...system, control: systemPicker }),
  narrows: true,
  aliases: ['array'],
  prepositions: ['on'],
});
