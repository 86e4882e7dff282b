import { type DocumentPart, facts } from '../../text/document.ts';
import type { Text } from '../../text/rich-text.ts';
import { capitalised } from '../../text/words.ts';
import { pendingChangesFact } from '../change-facts.ts';
import type { CommandScope } from '../context.ts';
import { type NextStep, type ReadCommand, readCommand } from '../declaration.ts';
import { LIST_FIELDS, listAnswer, rowOpensCommand, sortedById } from '../lists.ts';
import { parentFields, type Resource, type ResourceCollection } from './resource.ts';

interface ListOptions<T> {
  summary: string;
  /** What to do when there are none. */
  empty?: Text;
  next?: NextStep[];
  total?(items: T[]): string;
}

/** Declares `<resource> list`. */
export function listCommand<T>(
  { word, kind, columns, lead = [], checkWith }: ResourceCollection<T>,
  { summary, ...list }: ListOptions<T>,
): ReadCommand {
  return readCommand({
    name: `${word} list`,
    summary,
    fields: { ...parentFields(kind), ...LIST_FIELDS },
    read: async (values, { finder }) =>
      listAnswer<T>(values, {
        ...list,
        lead,
        open: checkWith === 'list' ? undefined : rowOpensCommand(`${word} show`, kind),
        noun: kind.noun,
        items: sortedById(kind, await finder.all(kind)),
        columns,
      }),
  });
}

interface ShowOptions<T> {
  summary: string;
  example?: string;
  /** Whatever takes further reads, such as the things that depend on it. */
  more?(item: T, scope: CommandScope): Promise<DocumentPart[]>;
}

/** Declares `<resource> show`. */
export function showCommand<T>(resource: Resource<T>, { more, ...declaration }: ShowOptions<T>): ReadCommand {
  return readCommand({
    ...declaration,
    name: `${resource.word} show`,
    fields: resource.fields,
    async read(_values, context) {
      const { item, title, key, ...subject } = await resource.locate(context);
      const pending = await pendingChangesFact(context.store.db, subject.resource);
      return {
        title: capitalised(title),
        parts: [facts({ ...resource.facts(item), ...pending }), ...((await more?.(item, context)) ?? [])],
        next: resource.next?.(key, item) ?? [],
      };
    },
  });
}
