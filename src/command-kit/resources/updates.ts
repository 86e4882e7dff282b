import { isDeepStrictEqual } from 'node:util';
import { table } from '../../text/document.ts';
import { Refusal } from '../../text/refusal.ts';
import type { CommandScope } from '../context.ts';
import type { ChangeCommand } from '../declaration.ts';
import { type Field, optional } from '../fields/field.ts';
import { defineResourceChangeCommand, type PlannedResourceChange, type ResourceChangeDeclaration } from './changes.ts';
import { ListAdditionsAndRemovals, type ListSettingSyntax, withListEdits } from './list-edits.ts';
import { tableWithLongValuesBelow } from './long-values-below-table.ts';
import type { ResourceDefinition } from './resource.ts';

/** One thing about a resource that an update can change. */
export interface UpdatableSetting<T, V> {
  field: Field<V>;
  /** Its value now. Undefined for one that cannot be read, such as a secret. */
  current(item: T): V | undefined;
  /** The value as it would be typed. It fills the form, and shows in the plan. */
  words?(value: V): string[];
  /** What the plan shows in place of a current value that drifts, or that the setting only adds to. */
  before?(item: T): string;
  /** For a list that can be added to and taken from. */
  list?: ListSettingSyntax;
}

export const updatableSetting = <T, V>(
  field: Field<V>,
  current: (item: T) => NoInfer<V> | undefined,
  words?: (value: V) => string[],
): UpdatableSetting<T, V> => ({
  field,
  current,
  ...(words && { words }),
});

export const editableListSetting = <T, V>(
  list: ListSettingSyntax,
  setting: UpdatableSetting<T, V>,
): UpdatableSetting<T, V> => ({
  ...setting,
  list,
});

type Settings<T> = Record<string, UpdatableSetting<T, unknown>>;

/** The settings that differ from what they are now. Those that were left alone are undefined. */
export type ChangedSettings<S> = { [Name in keyof S]?: S[Name] extends { field: Field<infer V> } ? V : never };

interface Updating<T, S> extends Omit<ResourceChangeDeclaration<T, Record<never, never>>, 'fields' | 'oneOf' | 'plan'> {
  settings: S & Settings<T>;
  plan(
    item: T,
    changed: ChangedSettings<S>,
    scope: CommandScope,
  ): PlannedResourceChange | Promise<PlannedResourceChange>;
}

function wordsFor<T>({ field, words }: UpdatableSetting<T, unknown>, value: unknown): string[] {
  if (value === undefined) return [];
  const options = field.chosen?.(value) ?? [];
  return words?.(value) ?? (options.length > 0 ? options.map((option) => option.value) : [value].flat().map(String));
}

/** Declares a change to some of a thing's settings. Its form opens with their values, and its plan shows before and after. */
export function defineUpdateCommand<T, S extends Settings<T>>(
  resource: ResourceDefinition<T>,
  verb: string,
  { settings, plan, ...declared }: Updating<T, S>,
): ChangeCommand {
  const entries = Object.entries<UpdatableSetting<T, unknown>>(settings);
  const shown = (setting: UpdatableSetting<T, unknown>, value: unknown): string =>
    wordsFor(setting, value).join(', ') || 'none';
  const command = defineResourceChangeCommand(
    resource,
    verb,
    {
      jobVerb: 'updat|modif|chang|renam|set',
      ...declared,
      fields: Object.fromEntries(
        entries.map(([name, { field, list }]) => [name, optional(list ? withListEdits(field, list) : field)]),
      ),
      oneOf: entries.map(([name]) => name),
      async plan(item, values, scope) {
        const given = entries.map(async ([name, setting]) => {
          const [before, typed]: unknown[] = [setting.current(item), values[name]];
          const after =
            typed instanceof ListAdditionsAndRemovals
              ? await typed.applyTo(wordsFor(setting, before), name, setting.field, { ...scope, timeZone: 'UTC' })
              : typed;
          return { name, setting, before, after };
        });
        const rows = (await Promise.all(given)).filter(
          ({ before, after }) => after !== undefined && !isDeepStrictEqual(before, after),
        );
        if (rows.length === 0) throw new Refusal('Those are its settings already, so there is nothing to change.');

        const changed = Object.fromEntries(rows.map(({ name, after }) => [name, after])) as ChangedSettings<S>;
        const effect = await plan(item, changed, scope);
        const comparison = table(rows, {
          Setting: ({ setting }) => setting.field.label,
          Before: ({ setting, before }) =>
            setting.before?.(item) ?? (setting.field.secret ? 'hidden' : shown(setting, before)),
          After: ({ setting, after }) => shown(setting, after),
        });
        const befores = rows.map(({ setting, before }) => [setting.field.label, shown(setting, before)]);
        // Bound to no options at all, an emptied list would read as left alone when the plan is checked.
        const emptied = rows.filter(({ after }) => isDeepStrictEqual(after, [])).map(({ name }) => [name, ['']]);
        const [{ name, before } = {}, another] = rows;
        const renamed =
          !another && (name === 'name' || name === 'label') && typeof before === 'string' && before !== '';
        const subject = renamed && (await resource.locate(scope)).args;
        return {
          ...effect,
          undo: subject
            ? { label: 'Rename back', command: `${resource.word} ${verb}`, args: { ...subject, [name]: [before] } }
            : undefined,
          choices: { ...Object.fromEntries(emptied), ...effect.choices },
          parts: [...tableWithLongValuesBelow(comparison), ...(effect.parts ?? [])],
          basis: { ...Object.fromEntries(befores), ...effect.basis },
        };
      },
    },
    { showFacts: false },
  );
  return {
    ...command,
    prefill: {
      subject: Object.keys(resource.fields),
      async load(scope) {
        const { item, title, args } = await resource.locate(scope);
        const current = entries.map(([name, setting]) => [name, wordsFor(setting, setting.current(item))]);
        return { title, args, current: Object.fromEntries(current) };
      },
    },
  };
}
