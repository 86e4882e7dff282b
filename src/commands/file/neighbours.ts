import type { Column } from '../../basics/document.ts';
import { Doubt } from '../../basics/refusal.ts';
import type { Text } from '../../basics/text.ts';
import type { Drive } from '../../hid/api/file/drives.ts';
import type { FileSystem } from '../../hid/api/file/file-systems.ts';
import type { FilePool } from '../../hid/api/file/pools.ts';
import { asFailure } from '../../hid/errors.ts';
import { DRIVE, FILE_SYSTEM } from '../../inventory/file-kinds.ts';
import { type Kind, nameOf } from '../../inventory/kinds.ts';
import { type ReadCommand, read } from '../command.ts';
import type { Scope } from '../context.ts';
import type { Fields } from '../fields/field.ts';
import { byId, LIST_FIELDS, listing } from '../listing.ts';
import { type Collection, homeFlags } from '../resources/resource.ts';

// HID's file resources refer to each other by id alone, and people need their names.

type Ids = (string | undefined)[];

/** Looks things of a kind up by their ids. What cannot be read is noted as a gap, and is shown by its id. */
export async function indexOf<T>(kind: Kind<T>, { finder, reader }: Scope) {
  const items = await finder.all(kind).catch((error: unknown) => {
    if (!(error instanceof Doubt)) reader.gaps.add(`Left out: the ${kind.noun} names. ${asFailure(error).message}`);
    return [];
  });
  const known = new Map(items.map((item) => [kind.ids(item).join(), item]));
  const find = (...ids: Ids): T | undefined => known.get(ids.join());
  return {
    find,
    name(...ids: Ids): string | undefined {
      const item = find(...ids);
      return item === undefined ? ids.at(-1) : nameOf(kind, item);
    },
  };
}

interface JoinedList<T> {
  summary: string;
  example?: string;
  empty: Text;
  /** In place of the usual flags for where to look. */
  fields?: Fields;
  /** Follow the resource's own columns. */
  columns(scope: Scope): Promise<Record<string, Column<T>>>;
}

/** Declares a `<resource> list` with columns that take further reads. */
export function joinedList<T>(
  { word, kind, columns: own }: Collection<T>,
  { empty, fields = homeFlags(kind), columns, ...declared }: JoinedList<T>,
): ReadCommand {
  return read({
    ...declared,
    name: `${word} list`,
    fields: { ...fields, ...LIST_FIELDS },
    async read(values, scope) {
      const items = byId(kind, await scope.finder.all(kind));
      return listing<T>(values, { noun: kind.noun, empty, items, columns: { ...own, ...(await columns(scope)) } });
    },
  });
}

/** The things of a kind on one cluster, EVS or share. */
export const allOn = async <T>(kind: Kind<T>, { reader }: Scope, ...homeIds: string[]): Promise<T[]> =>
  byId(kind, await reader.list(kind.list(...homeIds), kind.noun));

export const drivesIn = async (pool: FilePool, scope: Scope): Promise<Drive[]> =>
  (await allOn(DRIVE, scope, pool.clusterId)).filter(({ poolId }) => poolId === pool.id);

export const fileSystemsIn = async (pool: FilePool, scope: Scope): Promise<FileSystem[]> =>
  (await allOn(FILE_SYSTEM, scope, pool.clusterId)).filter(({ poolId }) => poolId === pool.id);

export const namesOf = <T>(kind: Kind<T>, items: T[]): string[] => items.map((item) => nameOf(kind, item));
