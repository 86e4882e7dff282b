import { loadReadableChangeOrRefuse } from '../../command-kit/change-facts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { type Table, type TableColumn, table } from '../../text/document.ts';
import { unique } from '../../text/words.ts';
import { changeIdField } from './show.ts';

type StoredRow = Map<string, { shown: string; figure: number | undefined }>;

/** A plan from before figures were kept has only what it showed, which must not pass for exact. */
function storedColumn(title: string, tables: Table[]): TableColumn<StoredRow> {
  const shown = (row: StoredRow): string | undefined => row.get(title)?.shown;
  const columns = tables.flatMap(({ columns }) => columns.filter((column) => column.title === title));
  const [type, another] = unique(columns.map(({ figures }) => figures?.type));
  if (type === undefined || columns.some(({ figures }) => !figures) || another) return shown;
  return { shown, data: { [title]: { type, value: (row) => row.get(title)?.figure, show: String } } };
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
      rows.map(
        (row, at): StoredRow =>
          new Map(
            columns.map(({ title, figures }, index) => [
              title,
              { shown: row[index] ?? '', figure: figures?.values[at] ?? undefined },
            ]),
          ),
      ),
    );
    const titles = unique(shown.flatMap(({ columns }) => columns.map(({ title }) => title)));
    return listAnswer(values, {
      noun: 'item',
      where: [`of change ${id}`],
      items: rows,
      columns: Object.fromEntries(titles.map((title) => [title, storedColumn(title, shown)])),
      next: [{ label: 'Show the change', line: `change show ${id}` }],
    });
  },
});
