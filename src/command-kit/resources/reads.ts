import { type DocumentPart, factList, type NextStep } from '../../text/document.ts';
import type { RichText } from '../../text/rich-text.ts';
import { capitalised } from '../../text/words.ts';
import { loadChangesUnderWayFact } from '../change-facts.ts';
import type { CommandScope } from '../context.ts';
import { defineReadCommand, type ReadCommand } from '../declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sortedById } from '../lists.ts';
import { type CollectionDefinition, fieldsThatChooseParents, type ResourceDefinition } from './resource.ts';

interface ListOptions<T> extends Pick<ReadCommand, 'summary' | 'openToRequesters'> {
  /** What to do when there are none. */
  empty?: RichText;
  next?: NextStep[];
  total?(items: T[]): string;
}

/** Declares `<resource> list`. */
export function defineListCommand<T>(
  { word, kind, columns, lead = [], checkWith }: CollectionDefinition<T>,
  { summary, openToRequesters, ...list }: ListOptions<T>,
): ReadCommand {
  return defineReadCommand({
    name: `${word} list`,
    summary,
    openToRequesters,
    fields: { ...fieldsThatChooseParents(kind), ...COMMON_LIST_FIELDS },
    read: async (values, { finder }) =>
      listAnswer<T>(values, {
        ...list,
        lead,
        open: checkWith === 'list' ? undefined : nextStepForRow(`${word} show`, kind),
        noun: kind.noun,
        items: sortedById(kind, await finder.all(kind)),
        columns,
      }),
  });
}

interface ShowOptions<T> extends Pick<ReadCommand, 'summary' | 'example' | 'openToRequesters'> {
  /** Whatever takes further reads, such as the things that depend on it. */
  more?(item: T, scope: CommandScope): Promise<DocumentPart[]>;
}

/** Declares `<resource> show`. */
export function defineShowCommand<T>(
  resource: ResourceDefinition<T>,
  { more, ...declaration }: ShowOptions<T>,
): ReadCommand {
  return defineReadCommand({
    ...declaration,
    name: `${resource.word} show`,
    fields: resource.fields,
    async read(_values, context) {
      const { item, title, key, ...subject } = await resource.locate(context);
      const pending = await loadChangesUnderWayFact(context, subject.resource);
      return {
        title: capitalised(title),
        parts: [factList({ ...resource.facts(item), ...pending }), ...((await more?.(item, context)) ?? [])],
        next: resource.next?.(key, item) ?? [],
      };
    },
  });
}
