import type { RichTextBlock, TableBlock } from '@slack/types';
import type { Table } from '../../basics/document.ts';
import { clip } from '../../basics/words.ts';
import { BLANK, oneLine } from './text.ts';

const MOST_ROWS = 99;
const MOST_COLUMNS = 20;

export interface TableRoom {
  rows: number;
  cell: number;
}

/** The header and rows as text. Rows that do not fit are counted in a last one, so none goes missing unsaid. */
function grid({ columns, rows }: Table, room: TableRoom): string[][] {
  const most = Math.min(room.rows, MOST_ROWS);
  const shown = rows.length > most ? rows.slice(0, most - 1) : rows;
  const titles = columns.slice(0, MOST_COLUMNS).map(({ title }) => title);
  const cells = [titles, ...shown].map((row) =>
    titles.map((_, index) => clip(oneLine(row[index] ?? ''), room.cell) || BLANK),
  );
  const rest = titles.map((_, index) => (index === 0 ? `…and ${rows.length - shown.length} more` : BLANK));
  return shown.length < rows.length ? [...cells, rest] : cells;
}

export function nativeTable(table: Table, room: TableRoom): TableBlock {
  return {
    type: 'table',
    column_settings: table.columns
      .slice(0, MOST_COLUMNS)
      .map(({ numeric }) => (numeric ? { align: 'right' } : { align: 'left', is_wrapped: true })),
    rows: grid(table, room).map((row) => row.map((text) => ({ type: 'raw_text', text }))),
  };
}

export function alignedText(table: Table, room: TableRoom): string {
  const rows = grid(table, room);
  const widths = table.columns.map((_, index) => Math.max(...rows.map((row) => row[index]?.length ?? 0)));
  const padded = (cell: string, index: number) =>
    table.columns[index]?.numeric ? cell.padStart(widths[index] ?? 0) : cell.padEnd(widths[index] ?? 0);
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** For modals, for a message's second table, and for one too large to be native: it takes a third of the space. */
export function monospaceTable(table: Table, room: TableRoom): RichTextBlock {
  return {
    type: 'rich_text',
    elements: [{ type: 'rich_text_preformatted', elements: [{ type: 'text', text: alignedText(table, room) }] }],
  };
}
