import { Refusal } from '../text/refusal.ts';

export const CSV_SEPARATORS = ['\t', ';', ',', '|'];

/** Excel saves rows that were only ever formatted as bare separators, and there can be a great many. */
export function trimTrailingBlankCsvLines(text: string): string {
  let end = text.length;
  // 0x1A is the end-of-file mark of old DOS tools.
  while (end > 0 && ' \t\r\n,;\x1a'.includes(text.charAt(end - 1))) end--;
  // The last row keeps its own separators, which show that it has blank cells.
  while (end > 0 && end < text.length && ' \t,;'.includes(text.charAt(end))) end++;
  // Rows copied from a message can bring the end of their code block with them.
  return text.slice(0, end).replace(/[\r\n]```[ \t]*$/, '');
}

/** Undoes the two ways in which people and exports make Excel keep a value as text: ="0012" and '0012. */
export const withoutExcelTextMarks = (cell: string): string =>
  cell
    .replace(/\p{Cf}/gu, (mark) => (mark === '\u200D' || mark === '\u200C' ? mark : ''))
    .trim()
    .replace(/^="(.*)"$/s, '$1')
    .replace(/^'(?=[=+@\d-])/, '')
    .normalize();

/** Two stray quotes, such as ditto marks, make one cell of the rows between them. In prose, a space follows a comma. */
function holdsRow(cell: string, delimiter: string, width: number): boolean {
  if (!/[\r\n]/.test(cell)) return false;
  const [, ...afterEach] = cell.split(delimiter);
  return afterEach.filter((piece) => delimiter === '\t' || !piece.startsWith(' ')).length >= Math.max(1, width - 1);
}

/**
 * The first `most` records. Empty ones stay, so that each keeps the row number that a spreadsheet shows. Given the
 * header's `width`, a cell that has swallowed a row is refused.
 */
export async function parseCsvRecords(
  text: string,
  delimiter: string,
  most: number,
  width = Infinity,
): Promise<string[][]> {
  const { parse, CsvError } = await import('csv-parse/sync');
  try {
    const records = parse(text, {
      delimiter,
      record_delimiter: ['\r\r\n', '\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
      ltrim: delimiter !== '\t',
      to: most,
    });
    const greedy = records.findIndex((cells) => cells.some((cell) => holdsRow(cell, delimiter, width)));
    if (greedy >= 0) {
      const cure = "Remove the quote, or the cell's line breaks.";
      throw new Refusal(`Row ${greedy + 1} has a quote that makes the next row part of one cell. ${cure}`);
    }
    return records.map((cells) => cells.map(withoutExcelTextMarks));
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new Refusal(`Row ${Number(error.records) + 1} has a quote that is not closed at the end of its cell.`);
  }
}
