import { loadReadableChangeOrRefuse } from '../../command-kit/change-facts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { percentColumn, sizeColumn } from '../../text/columns.ts';
import { type TableColumn, table } from '../../text/document.ts';
import { readFormattedSize } from '../../text/sizes.ts';
import { unique } from '../../text/words.ts';
import { changeIdField } from './show.ts';

type StoredRow = Map<string, string | undefined>;

const FIGURES = [
  { read: readFormattedSize, column: sizeColumn },
  { read: (text: string) => (/^-?\d+%$/.test(text) ? Number.parseInt(text, 10) : undefined), column: percentColumn },
];

/** A plan keeps its tables as they were shown, so their figures are read back from that, and are only as exact. */
function storedColumn(title: string, rows: StoredRow[]): TableColumn<StoredRow> {
  const shown = (row: StoredRow): string => row.get(title) ?? '';
  const cells = rows.map(shown).filter(Boolean);
  const figure = FIGURES.find(({ read }) => cells.length > 0 && cells.every((cell) => read(cell) !== undefined));
  return figure ? { shown, data: { [title]: figure.column((row) => figure.read(shown(row))) } } : shown;
}

export const changeItems = defineReadCommand({
  name: 'change items',
  ownsBareVerb: true,
  summary: "List every row of a change's plan",
  openToRequesters: true,
  fields: { change: changeIdField, ...COMMON_LIST_FIELDS },
  async read(values, context) {
    const { id, request } = await loadReadableChangeOrRefuse(context, values.change);
    const { parts, calls } = request.plan;
    const tables = parts.filter((part) => part.kind === 'table');
    const shown = tables.length > 0 ? tables : [table(calls, { Call: ({ title }) => title })];
    const rows = shown.flatMap(({ columns, rows }) =>
      rows.map((row) => new Map(columns.map(({ title }, index) => [title, row[index]]))),
    );
    const titles = unique(shown.flatMap(({ columns }) => columns.map(({ title }) => title)));
    return listAnswer(values, {
      noun: 'item',
      where: [`of change ${id}`],
      items: rows,
      columns: Object.fromEntries(titles.map((title) => [title, storedColumn(title, rows)])),
      next: [{ label: 'Show the change', line: `change show ${id}` }],
    });
  },
});
