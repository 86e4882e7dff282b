import type { CommandArgs } from '../../changes/plan.ts';
import type { HidRead } from '../../hid/endpoint.ts';
import { displayName, fieldNameForKind, type ResourceKind, resourceId, uniqueKey } from '../../inventory/kinds/kind.ts';
import { SYSTEM_KIND } from '../../inventory/kinds/storage.ts';
import type { NextStep, TableColumn } from '../../text/document.ts';
import type { RichText } from '../../text/rich-text.ts';
import { capitalised } from '../../text/words.ts';
import type { CommandScope } from '../context.ts';
import { type Fields, inAdvancedSection, optional, positional } from '../fields/field.ts';
import { resourceField, searchAmong } from '../fields/references.ts';
import { offeringFirst } from '../fields/suggestions.ts';

export type ResourceFacts = Record<string, RichText | undefined>;

/** One thing that a command is about, and the ways in which a plan must refer to it. */
export interface ResourceWithIdentifiers<T> {
  item: T;
  /** As in "pool gold-1". */
  title: string;
  name: string;
  key: string;
  resource: string;
  /** Its ids and its name: what a job about it may call it. */
  names: string[];
  /** The arguments that name it beyond doubt. */
  args: CommandArgs;
}

/** Something that commands show and change: how it is named, and how it is presented. */
export interface ResourceDefinition<T> {
  /** The first word of its commands. */
  word: string;
  /** Only a collection has one. */
  kind?: ResourceKind<T> | undefined;
  /** The fields that name one: the target, and a flag for each thing it lives on. */
  fields: Fields;
  locate(scope: CommandScope): Promise<ResourceWithIdentifiers<T>>;
  facts(item: T): ResourceFacts;
  /** What must still be so when a change to it is sent. Leave out whatever drifts by itself, such as used space. */
  identity(item: T): Record<string, string | undefined>;
  /** The verb and arguments that show one, where there is no `show`. */
  checkWith?: string;
  next?(key: string, item: T): NextStep[];
}

/** A resource of which there are many. */
export interface CollectionDefinition<T> extends ResourceDefinition<T> {
  kind: ResourceKind<T>;
  columns: Record<string, TableColumn<T>>;
  /** Those that come first in Slack. */
  lead?: string[];
}

/** `--cluster`, `--evs` and the like, outermost first. Each may be left out when the other names settle it. */
export function fieldsThatChooseParents({ parent }: ResourceKind<unknown>): Fields {
  if (!parent) return {};
  const wording = { label: capitalised(parent.noun), hint: 'Needed only when the other fields do not settle it.' };
  return {
    ...fieldsThatChooseParents(parent),
    [fieldNameForKind(parent)]: inAdvancedSection({
      ...optional(resourceField(parent, wording)),
      narrows: true,
      prepositions: parent.parent ? [] : ['on'],
      aliases: parent === SYSTEM_KIND ? ['array'] : [],
    }),
  };
}

export function withResourceIdentifiers<T>(kind: ResourceKind<T>, item: T): ResourceWithIdentifiers<T> {
  const name = displayName(kind, item);
  const key = uniqueKey(kind, item);
  return {
    item,
    title: kind.name(item) ? `${kind.noun} ${name}` : name,
    name,
    key,
    resource: resourceId(kind, item),
    names: [...kind.ids(item).slice(-1), name],
    args: { [fieldNameForKind(kind)]: [key] },
  };
}

type Presentation<T> = Pick<ResourceDefinition<T>, 'facts' | 'identity' | 'next' | 'checkWith'>;

export function defineCollection<T>(
  word: string,
  kind: ResourceKind<T>,
  presentation: NoInfer<Presentation<T> & Pick<CollectionDefinition<T>, 'columns' | 'lead'>>,
): CollectionDefinition<T> {
  const field = positional(resourceField(kind, { label: capitalised(kind.noun), hint: 'Its name or id.' }));
  return {
    ...presentation,
    word,
    kind,
    fields: { [fieldNameForKind(kind)]: field, ...fieldsThatChooseParents(kind) },
    // Reading the target's field has settled it.
    locate: async ({ finder }) => withResourceIdentifiers(kind, await finder.chosen(kind)),
  };
}

/** The resource, with a picker that offers first what `pick` keeps of the things found. */
export function withTargetsOfferedFirst<T>(
  resource: ResourceDefinition<T>,
  pick: (found: T[], scope: CommandScope) => Promise<T[]>,
): ResourceDefinition<T> {
  const { kind, fields } = resource;
  const name = kind ? fieldNameForKind(kind) : '';
  const target = fields[name];
  if (!kind || !target) return resource;
  return { ...resource, fields: { ...fields, [name]: offeringFirst(target, searchAmong(kind, pick)) } };
}

/** As `withTargetsOfferedFirst`, by a test of each thing. */
export const withUsableTargetsFirst = <T>(
  resource: ResourceDefinition<T>,
  isUsable: (item: T, scope: CommandScope) => boolean | Promise<boolean>,
): ResourceDefinition<T> =>
  withTargetsOfferedFirst(resource, async (found, scope) => {
    const usable = await Promise.all(found.map((item) => isUsable(item, scope)));
    return found.filter((_, index) => usable[index]);
  });

/** A resource of which each owner has exactly one, such as a system's clock. With one owner, it need not be named. */
export function defineSingleton<Owner, T>(
  word: string,
  { noun, of, read }: { noun: string; of: ResourceKind<Owner>; read(...ownerIds: string[]): HidRead<T> },
  presentation: NoInfer<Presentation<T>>,
): ResourceDefinition<T> {
  const field = positional(
    optional(resourceField(of, { label: capitalised(of.noun), hint: 'Needed only when there are several.' })),
  );
  return {
    ...presentation,
    word,
    fields: { [fieldNameForKind(of)]: field, ...fieldsThatChooseParents(of) },
    async locate({ finder, reader }) {
      const owner = withResourceIdentifiers(of, await finder.chosen(of));
      const item = await reader.read(read(...of.ids(owner.item)));
      return { ...owner, item, title: `the ${noun} of ${owner.name}`, resource: `the ${noun} of ${owner.resource}` };
    },
  };
}
