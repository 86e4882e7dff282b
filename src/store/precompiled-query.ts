import { type Compilable, type CompiledQuery, type Expression, type Kysely, sql } from 'kysely';
import { withNulCharactersReplaced } from './engine.ts';
import type { Tables } from './tables.ts';

/** Stands in a precompiled query for a value that each run supplies. */
export type QueryParameter<T> = Expression<T>;

type ValueFor<S> = S extends QueryParameter<infer T> ? T : S extends QueryParameter<infer T>[] ? readonly T[] : never;

/** A list's length is part of the SQL, so there is one query for each length. Longer ones are not kept. */
const LONGEST_KEPT_LIST = 8;

class Position {
  readonly index: number;

  constructor(index: number) {
    this.index = index;
  }
}

function slotsFor(values: unknown[]): unknown[] {
  let index = 0;
  const slot = () => sql.val(new Position(index++));
  return values.map((value) => (Array.isArray(value) ? value.map(slot) : slot()));
}

/**
 * A query that is built once and then run with new values, for the few that run at every turn of a background loop or
 * for every payload. Building a small query takes longer than SQLite takes to answer it.
 */
export function precompiledQuery<
  D extends Pick<Kysely<Tables>, 'selectFrom'>,
  Slots extends (QueryParameter<unknown> | QueryParameter<unknown>[])[],
  Row,
>(
  build: (db: D, ...slots: Slots) => Compilable<Row>,
): (db: D, ...values: { [K in keyof Slots]: ValueFor<Slots[K]> }) => Promise<Row[]> {
  const byEngine = new Map<unknown, Map<string, CompiledQuery<Row>>>();
  return async (db, ...values) => {
    // A read-only view is a whole database at run time. What it may do was checked in `build`.
    const executor = (db as unknown as Kysely<Tables>).getExecutor();
    const kept = byEngine.get(executor.adapter.constructor) ?? new Map<string, CompiledQuery<Row>>();
    byEngine.set(executor.adapter.constructor, kept);
    const lengths = values.map((value) => (Array.isArray(value) ? value.length : 1));
    const query = kept.get(lengths.join()) ?? build(db, ...(slotsFor(values) as Slots)).compile();
    if (lengths.every((length) => length <= LONGEST_KEPT_LIST)) kept.set(lengths.join(), query);

    const given = ([] as unknown[]).concat(...values);
    const parameters = query.parameters.map((each) =>
      each instanceof Position ? withNulCharactersReplaced(given[each.index]) : each,
    );
    return (await executor.executeQuery<Row>({ ...query, parameters })).rows;
  };
}
