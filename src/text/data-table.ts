import type { FigureType, TableColumn, ValueColumn } from './document.ts';

/** A list as data, for a file or a program. Its figures are raw: a size is in bytes, and a time in epoch milliseconds. */
export interface DataTable {
  /** A column with no type holds text. */
  columns: { title: string; type?: FigureType }[];
  rows: (string | number | undefined)[][];
}

export function dataTable<T>(items: readonly T[], columns: Record<string, TableColumn<T>>): DataTable {
  const entries = Object.entries(columns).flatMap(([title, column]): [string, ValueColumn<T>][] =>
    'data' in column ? Object.entries(column.data) : [[title, column]],
  );
  return {
    columns: entries.map(([title, column]) => ('type' in column ? { title, type: column.type } : { title })),
    rows: items.map((item) => entries.map(([, column]) => ('type' in column ? column.value(item) : column(item)))),
  };
}
