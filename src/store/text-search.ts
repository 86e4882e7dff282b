import { type RawBuilder, sql } from 'kysely';

/** Whether a column holds the text, in any letter case. A % or _ in the text is only itself. */
export function columnContains(column: string, text: string): RawBuilder<boolean> {
  const pattern = `%${text.replace(/[!%_]/g, '!$&')}%`;
  return sql<boolean>`lower(${sql.ref(column)}) like lower(${pattern}) escape '!'`;
}
