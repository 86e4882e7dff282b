import type { CommandScope } from '../../command-kit/context.ts';
import { defineReadCommand, type ReadCommand } from '../../command-kit/declaration.ts';
import type { Fields } from '../../command-kit/fields/field.ts';
import { COMMON_LIST_FIELDS, listAnswer, nextStepForRow, sortedById } from '../../command-kit/lists.ts';
import { type CollectionDefinition, fieldsThatChooseParents } from '../../command-kit/resources/resource.ts';
import type { Drive } from '../../hid/api/file-storage/drives.ts';
import type { FileSystem } from '../../hid/api/file-storage/file-systems.ts';
import type { FilePool } from '../../hid/api/file-storage/pools.ts';
import { catchHidFailure } from '../../hid/errors.ts';
import { DRIVE_KIND, FILE_SYSTEM_KIND } from '../../inventory/kinds/file-storage.ts';
import { displayName, type ResourceKind } from '../../inventory/kinds/kind.ts';
import type { TableColumn } from '../../text/document.ts';
import { CouldNotCheck } from '../../text/refusal.ts';
import type { RichText } from '../../text/rich-text.ts';

// HID's file resources refer to each other by id alone, and people need their names.

type Ids = (string | undefined)[];

/** Looks things of a kind up by their ids. What cannot be read is noted as a gap, and is shown by its id. */
export async function readResourcesIndexedById<T>(kind: ResourceKind<T>, { finder, reader }: CommandScope) {
  const items = await finder.all(kind).catch((error: unknown) => {
    if (!(error instanceof CouldNotCheck))
      reader.gaps.add(`Left out: the ${kind.noun} names. ${catchHidFailure(error).message}`);
    return [];
  });
  const known = new Map(items.map((item) => [kind.ids(item).join(), item]));
  const find = (...ids: Ids): T | undefined => known.get(ids.join());
  return {
    find,
    name(...ids: Ids): string | undefined {
      const item = find(...ids);
      return item === undefined ? ids.at(-1) : displayName(kind, item);
    },
  };
}

interface JoinedList<T> extends Pick<ReadCommand, 'summary' | 'example' | 'openToRequesters'> {
  empty: RichText;
  /** In place of the usual flags for where to look. */
  fields?: Fields;
  /** Follow the resource's own columns. */
  columns(scope: CommandScope): Promise<Record<string, TableColumn<T>>>;
}

/** Declares a `<resource> list` with columns that take further reads. */
export function defineListCommandWithLookups<T>(
  { word, kind, checkWith, columns: own }: CollectionDefinition<T>,
  { empty, fields = fieldsThatChooseParents(kind), columns, ...declared }: JoinedList<T>,
): ReadCommand {
  return defineReadCommand({
    ...declared,
    name: `${word} list`,
    fields: { ...fields, ...COMMON_LIST_FIELDS },
    async read(values, scope) {
      const items = sortedById(kind, await scope.finder.all(kind));
      return listAnswer<T>(values, {
        noun: kind.noun,
        empty,
        items,
        open: checkWith === 'list' ? undefined : nextStepForRow(`${word} show`, kind),
        columns: { ...own, ...(await columns(scope)) },
      });
    },
  });
}

/** The things of a kind on one cluster, EVS or share. */
export const listResourcesOfParent = async <T>(
  kind: ResourceKind<T>,
  { reader }: CommandScope,
  ...homeIds: string[]
): Promise<T[]> => sortedById(kind, await reader.list(kind.list(...homeIds), kind.noun));

export const readDrivesInFilePool = async (pool: FilePool, scope: CommandScope): Promise<Drive[]> =>
  (await listResourcesOfParent(DRIVE_KIND, scope, pool.clusterId)).filter(({ poolId }) => poolId === pool.id);

export const readFileSystemsInFilePool = async (pool: FilePool, scope: CommandScope): Promise<FileSystem[]> =>
  (await listResourcesOfParent(FILE_SYSTEM_KIND, scope, pool.clusterId)).filter(({ poolId }) => poolId === pool.id);

export const sortedDisplayNames = <T>(kind: ResourceKind<T>, items: T[]): string[] =>
  items.map((item) => displayName(kind, item));
