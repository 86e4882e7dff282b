import { z } from 'zod';
import { type RichText, richTextSchema } from './rich-text.ts';

const FIGURE_TYPES = ['number', 'size', 'percent', 'time'] as const;
export type FigureType = (typeof FIGURE_TYPES)[number];

const column = z.object({
  title: z.string(),
  numeric: z.boolean().optional(),
  /** What its cells round, so that a stored plan can be exported. */
  figures: z.object({ type: z.enum(FIGURE_TYPES), values: z.array(z.number().nullable()) }).optional(),
});

export const documentPartSchema = z.discriminatedUnion('kind', [
  z.object({
    kind: z.enum(['paragraph', 'warning', 'footnote']),
    text: richTextSchema,
    gists: z.array(z.string()).optional(),
  }),
  z.object({ kind: z.literal('facts'), facts: z.array(z.tuple([z.string(), richTextSchema])) }),
  z.object({ kind: z.literal('table'), columns: z.array(column), rows: z.array(z.array(z.string())) }),
  z.object({
    kind: z.literal('chart'),
    title: z.string(),
    axis: z.string(),
    unit: z.string(),
    labels: z.array(z.string()),
    series: z.array(z.object({ name: z.string(), values: z.array(z.number()) })),
  }),
]);

/** What the bot has to say, as plain data. Only src/slack turns it into Block Kit. */
export const documentSchema = z.object({ title: richTextSchema, parts: z.array(documentPartSchema) });

export type DocumentPart = z.infer<typeof documentPartSchema>;
export type Table = Extract<DocumentPart, { kind: 'table' }>;
export type Chart = Extract<DocumentPart, { kind: 'chart' }>;
export type Document = z.infer<typeof documentSchema>;

/** A button that runs a command line, as if the person who presses it had typed it. */
export interface NextStep {
  label: string;
  line: string;
}

export const paragraph = (text: RichText): DocumentPart => ({ kind: 'paragraph', text });
export const warning = (text: RichText): DocumentPart => ({ kind: 'warning', text });
/**
 * A warning whose words can differ while nothing is new: they hold a figure that changes by itself, or a list that a later
 * stage has only part of. A plan is held to its `gists`. One that the command always gives needs none.
 */
export const warningWithGists = (text: RichText, gists: string[]): DocumentPart => ({
  kind: 'warning',
  text,
  gists,
});
export const footnote = (text: RichText): DocumentPart => ({ kind: 'footnote', text });

/** Labelled lines. Those with no value are left out. */
export function factList(values: Record<string, RichText | undefined>): DocumentPart {
  const present = Object.entries(values).flatMap(([label, text]): [string, RichText][] =>
    text ? [[label, text]] : [],
  );
  return { kind: 'facts', facts: present };
}

export interface FigureColumn<T> {
  type: FigureType;
  /** It is sorted by this, and exported as this. A size is in bytes, and a time in epoch milliseconds. */
  value(item: T): number | undefined;
  show(value: number): string;
}

/** A column of text is a function that gives it. */
export type ValueColumn<T> = ((item: T) => string | undefined) | FigureColumn<T>;

/** One whose words are shortened, or say several things at once, gives the columns that stand for it in an export. */
export type TableColumn<T> = ValueColumn<T> | { shown: ValueColumn<T>; data: Record<string, ValueColumn<T>> };

export const shownColumn = <T>(column: TableColumn<T>): ValueColumn<T> => ('shown' in column ? column.shown : column);

/** The same columns, for rows that each hold such an item. */
export function columnsForNestedItem<T, Row>(
  columns: Record<string, ValueColumn<T>>,
  partOf: (row: Row) => T,
): Record<string, ValueColumn<Row>> {
  const adapted = (column: ValueColumn<T>): ValueColumn<Row> =>
    typeof column === 'function'
      ? (row) => column(partOf(row))
      : { ...column, value: (row) => column.value(partOf(row)) };
  return Object.fromEntries(Object.entries(columns).map(([title, column]) => [title, adapted(column)]));
}

export function table<T>(items: readonly T[], columns: Record<string, TableColumn<T>>): Table {
  const entries = Object.entries(columns).map(([title, column]) => [title, shownColumn(column)] as const);
  return {
    kind: 'table',
    columns: entries.map(([title, column]) =>
      typeof column === 'function'
        ? { title, numeric: false }
        : { title, numeric: true, figures: figuresOf(column, items) },
    ),
    rows: items.map((item) => entries.map(([, column]) => cell(column, item))),
  };
}

/** Some of a table's rows, only to be shown. */
export const sliceOfTable = ({ columns, rows }: Table, from: number, to: number): Table => ({
  kind: 'table',
  columns: columns.map(({ title, numeric }) => ({ title, numeric })),
  rows: rows.slice(from, to),
});

const figuresOf = <T>({ type, value }: FigureColumn<T>, items: readonly T[]) => ({
  type,
  // JSON has no Infinity, which stands for unlimited or never.
  values: items.map(value).map((figure) => (figure !== undefined && Number.isFinite(figure) ? figure : null)),
});

function cell<T>(column: ValueColumn<T>, item: T): string {
  if (typeof column === 'function') return column(item) ?? '';
  const value = column.value(item);
  return value === undefined ? '' : column.show(value);
}
