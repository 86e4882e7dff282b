import { loadReadableChangeOrRefuse } from '../../command-kit/change-facts.ts';
import { defineReadCommand } from '../../command-kit/declaration.ts';
import { COMMON_LIST_FIELDS, listAnswer } from '../../command-kit/lists.ts';
import { table } from '../../text/document.ts';
import { unique } from '../../text/words.ts';
import { changeIdField } from './show.ts';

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
      columns: Object.fromEntries(titles.map((title) => [title, (row: (typeof rows)[number]) => row.get(title)])),
      next: [{ label: 'Show the change', line: `change show ${id}` }],
    });
  },
});
