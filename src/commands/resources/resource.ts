import type { Column } from '../../basics/document.ts';
import type { Text } from '../../basics/text.ts';
import { capitalised } from '../../basics/words.ts';
import type { Args } from '../../changes/plan.ts';
import type { Read } from '../../hid/endpoint.ts';
import { flagFor, type Kind, keyOf, nameOf, resourceOf } from '../../inventory/kinds.ts';
import type { NextStep } from '../command.ts';
import type { Scope } from '../context.ts';
import { advanced, type Fields, optional, target } from '../fields/field.ts';
import { reference } from '../fields/references.ts';

export type Facts = Record<string, Text | undefined>;

/** One thing that a command is about, and the ways in which a plan must refer to it. */
export interface Located<T> {
  item: T;
  /** As in "pool gold-1". */
  title: string;
  name: string;
  key: string;
  resource: string;
  /** Its ids and its name: what a job about it may call it. */
  names: string[];
  /** The arguments that name it beyond doubt. */
  args: Args;
}

/** Something that commands show and change: how it is named, and how it is presented. */
export interface Resource<T> {
  /** The first word of its commands. */
  word: string;
  /** The fields that name one: the target, and a flag for each thing it lives on. */
  fields: Fields;
  locate(scope: Scope): Promise<Located<T>>;
  facts(item: T): Facts;
  /** What must still be so when a change to it is sent. Leave out whatever drifts by itself, such as used space. */
  identity(item: T): Record<string, string | undefined>;
  /** The verb and arguments that show one, where there is no `show`. */
  checkWith?: string;
  next?(key: string, item: T): NextStep[];
}

/** A resource of which there are many. */
export interface Collection<T> extends Resource<T> {
  kind: Kind<T>;
  columns: Record<string, Column<T>>;
}

/** `--cluster`, `--evs` and the like, outermost first. Each may be left out when the other names settle it. */
export function homeFlags({ parent }: Kind<unknown>): Fields {
  if (!parent) return {};
  const wording = { label: capitalised(parent.noun), hint: 'Needed only when the other fields do not settle it.' };
  return {
    ...homeFlags(parent),
    [flagFor(parent)]: advanced({ ...optional(reference(parent, wording)), narrows: true }),
  };
}

export function located<T>(kind: Kind<T>, item: T): Located<T> {
  const name = nameOf(kind, item);
  const key = keyOf(kind, item);
  return {
    item,
    title: kind.name(item) ? `${kind.noun} ${name}` : name,
    name,
    key,
    resource: resourceOf(kind, item),
    names: [...kind.ids(item).slice(-1), name],
    args: { [flagFor(kind)]: [key] },
  };
}

type Presentation<T> = Pick<Resource<T>, 'facts' | 'identity' | 'next' | 'checkWith'>;

export function collection<T>(
  word: string,
  kind: Kind<T>,
  presentation: NoInfer<Presentation<T> & Pick<Collection<T>, 'columns'>>,
): Collection<T> {
  const field = target(reference(kind, { label: capitalised(kind.noun), hint: 'Its name or id.' }));
  return {
    ...presentation,
    word,
    kind,
    fields: { [flagFor(kind)]: field, ...homeFlags(kind) },
    // Reading the target's field has settled it.
    locate: async ({ finder }) => located(kind, await finder.chosen(kind)),
  };
}

/** A resource of which each owner has exactly one, such as a system's clock. With one owner, it need not be named. */
export function aspect<Owner, T>(
  word: string,
  { noun, of, read }: { noun: string; of: Kind<Owner>; read(...ownerIds: string[]): Read<T> },
  presentation: NoInfer<Presentation<T>>,
): Resource<T> {
  const field = target(
    optional(reference(of, { label: capitalised(of.noun), hint: 'Needed only when there are several.' })),
  );
  return {
    ...presentation,
    word,
    fields: { [flagFor(of)]: field, ...homeFlags(of) },
    async locate({ finder, reader }) {
      const owner = located(of, await finder.chosen(of));
      const item = await reader.read(read(...of.ids(owner.item)));
      return { ...owner, item, title: `the ${noun} of ${owner.name}`, resource: `the ${noun} of ${owner.resource}` };
    },
  };
}
