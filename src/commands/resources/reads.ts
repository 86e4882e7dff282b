import { facts, type Part } from '../../basics/document.ts';
import type { Text } from '../../basics/text.ts';
import { capitalised } from '../../basics/words.ts';
import { pendingFact } from '../attribution.ts';
import { type NextStep, type ReadCommand, read } from '../command.ts';
import type { Scope } from '../context.ts';
import { byId, LIST_FIELDS, listing } from '../listing.ts';
import { type Collection, homeFlags, type Resource } from './resource.ts';

interface ListOptions<T> {
  summary: string;
  /** What to do when there are none. */
  empty?: Text;
  next?: NextStep[];
  total?(items: T[]): string;
}

/** Declares `<resource> list`. */
export function listCommand<T>(
  { word, kind, columns }: Collection<T>,
  { summary, ...list }: ListOptions<T>,
): ReadCommand {
  return read({
    name: `${word} list`,
    summary,
    fields: { ...homeFlags(kind), ...LIST_FIELDS },
    read: async (values, { finder }) =>
      listing<T>(values, { ...list, noun: kind.noun, items: byId(kind, await finder.all(kind)), columns }),
  });
}

interface ShowOptions<T> {
  summary: string;
  example?: string;
  /** Whatever takes further reads, such as the things that depend on it. */
  more?(item: T, scope: Scope): Promise<Part[]>;
}

/** Declares `<resource> show`. */
export function showCommand<T>(resource: Resource<T>, { more, ...declaration }: ShowOptions<T>): ReadCommand {
  return read({
    ...declaration,
    name: `${resource.word} show`,
    fields: resource.fields,
    async read(_values, context) {
      const { item, title, key, ...subject } = await resource.locate(context);
      const pending = await pendingFact(context.store.db, subject.resource);
      return {
        title: capitalised(title),
        parts: [facts({ ...resource.facts(item), ...pending }), ...((await more?.(item, context)) ?? [])],
        next: resource.next?.(key, item) ?? [],
      };
    },
  });
}
