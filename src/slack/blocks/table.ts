import type { RichTextBlock, TableBlock } from '@slack/types';
import type { Table } from '../../text/document.ts';
import { truncate } from '../../text/words.ts';
import { EMPTY_TEXT_PLACEHOLDER, toSingleLine } from './text.ts';

/** Slack's 100, less the header. */
export const MAX_NATIVE_TABLE_ROWS = 99;
const MOST_COLUMNS = 20;

export interface TableSizeLimits {
  rows: number;
  cell: number;
  /** For the column that names each row, where that is to have more room than the others. */
  name?: number;
}

/** The header and rows as text. Rows that do not fit are counted in a last one, so none goes missing unsaid. */
function grid({ columns, rows }: Table, room: TableSizeLimits): string[][] {
  const shown = rows.length > room.rows ? rows.slice(0, room.rows - 1) : rows;
  const naming = columns.findIndex(({ numeric }) => !numeric);
  const width = (index: number) => (index === naming && room.name) || room.cell;
  const titles = columns.slice(0, MOST_COLUMNS).map(({ title }) => title);
  const cells = [titles, ...shown].map((row) =>
    titles.map((_, index) => toSingleLine(truncate(row[index]?.trim() ?? '', width(index))) || EMPTY_TEXT_PLACEHOLDER),
  );
  const rest = titles.map((_, index) =>
    index === 0 ? `…and ${rows.length - shown.length} more` : EMPTY_TEXT_PLACEHOLDER,
  );
  return shown.length < rows.length ? [...cells, rest] : cells;
}

export function nativeTableBlock(table: Table, room: TableSizeLimits): TableBlock {
  return {
    type: 'table',
    column_settings: table.columns
      .slice(0, MOST_COLUMNS)
      .map(({ numeric }) => (numeric ? { align: 'right' } : { align: 'left', is_wrapped: true })),
    rows: grid(table, { ...room, rows: Math.min(room.rows, MAX_NATIVE_TABLE_ROWS) }).map((row) =>
      row.map((text) => ({ type: 'raw_text', text })),
    ),
  };
}

export function tableAsAlignedText(table: Table, room: TableSizeLimits): string {
  const rows = grid(table, room);
  const widths = table.columns.map((_, index) => Math.max(...rows.map((row) => row[index]?.length ?? 0)));
  const padded = (cell: string, index: number) =>
    table.columns[index]?.numeric ? cell.padStart(widths[index] ?? 0) : cell.padEnd(widths[index] ?? 0);
  return rows.map((row) => row.map(padded).join('  ').trimEnd()).join('\n');
}

/** For modals, for a message's second table, and for one too large to be native: it takes a third of the space. */
export function monospaceTableBlock(table: Table, room: TableSizeLimits): RichTextBlock {
  return {
    type: 'rich_text',
    elements: [{ type: 'rich_text_preformatted', elements: [{ type: 'text', text: tableAsAlignedText(table, room) }] }],
  };
}
