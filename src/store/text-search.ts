import { type RawBuilder, sql } from 'kysely';

function columnContainsInOrder(column: string, texts: string[]): RawBuilder<boolean> {
  const pattern = `%${texts.map((text) => text.replace(/[!%_]/g, '!$&')).join('%')}%`;
  return sql<boolean>`lower(${sql.ref(column)}) like lower(${pattern}) escape '!'`;
}

/** Whether a column holds the text, in any letter case. A % or _ in the text is only itself. */
export const columnContains = (column: string, text: string): RawBuilder<boolean> =>
  columnContainsInOrder(column, [text]);

/**
 * Narrows rows to those whose JSON may have the text in a string, or in the string under `key`. It also lets keys and
 * other values through, so the rows must be parsed and compared again. The two engines share no JSON functions.
 */
export function jsonMayContain(column: string, text: string, key?: string): RawBuilder<boolean> {
  const escaped = JSON.stringify(text).slice(1, -1);
  return columnContainsInOrder(column, key === undefined ? [escaped] : [`"${key}":"`, escaped]);
}
