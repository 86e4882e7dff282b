import { Refusal } from '../text/refusal.ts';
import { countWithNoun, joinAsShortList, quoteAndTruncate } from '../text/words.ts';
import { type SheetQuestions, UnansweredQuestionsRefusal } from './clarifying-questions.ts';
import type { ExpectedSheetLayout } from './columns.ts';
import { type ExpectedColumn, findHeaderRow, missingColumns, noHeaderRefusal } from './header.ts';
import { MAX_COLUMNS, MAX_ROWS_INCLUDING_BLANK } from './limits.ts';
import { readSheetFromGrid, type Sheet } from './sheet.ts';

/** All that a menu in Slack holds. */
const MOST_OFFERED = 100;

export async function readChosenWorkbookSheet(
  bytes: Buffer,
  layout: ExpectedSheetLayout,
  questions: SheetQuestions,
): Promise<Sheet> {
  const { headings } = layout;
  const { readVisibleSheets } = await import('./workbook/visible-sheets.ts');
  const { sheets, tooLarge } = await readVisibleSheets(bytes);
  const notRead = tooLarge.map(
    (name) =>
      `The sheet ${quoteAndTruncate(name)} was not read, as it has cells beyond ${countWithNoun(MAX_ROWS_INCLUDING_BLANK, 'row')} or ${MAX_COLUMNS} columns.`,
  );
  const headed = sheets.flatMap((sheet) => {
    const header = findHeaderRow(sheet.records, headings);
    if (!header) return [];
    const missing = missingColumns(header.cells, headings);
    // One value for all rows can stand in for a column, but a sheet that needs it for its sizes is hardly meant.
    const isComplete = missing.every(({ shared, measured }) => shared && !measured);
    // The real request may have a heading that is not known, beside an example that has none.
    const fits =
      isComplete || (header.known > 1 && missing.length === 1 && !missing.includes(headings[0] as ExpectedColumn));
    return { ...sheet, header, fits, hasRows: sheet.records.length > header.bodyIndex };
  });
  const withRows = headed.filter(({ hasRows }) => hasRows);
  const mostKnown = Math.max(...withRows.map(({ header }) => header.known));
  const candidates =
    [
      withRows.filter(({ fits }) => fits),
      withRows.filter(({ header }) => header.known === mostKnown),
      headed.slice(0, 1),
    ].find(({ length }) => length > 0) ?? [];

  let [sheet] = candidates;
  if (!sheet) throw notRead.length > 0 ? new Refusal(notRead.join(' ')) : noHeaderRefusal(headings);
  if (candidates.length > 1) {
    const options = candidates
      .slice(0, MOST_OFFERED)
      .map(({ name }) => ({ value: name.trim().slice(0, 75), label: name }));
    const answer = questions.ask({ label: 'Which sheet should be imported?', options });
    sheet = candidates[options.findIndex(({ value }) => value === answer)];
    if (!sheet)
      throw new UnansweredQuestionsRefusal(
        `The sheets ${joinAsShortList(candidates.map(({ name }) => quoteAndTruncate(name)))} could each be meant.`,
      );
  }
  const read = readSheetFromGrid(sheet, sheet.header, layout, questions);
  return { ...read, notes: [`The sheet ${quoteAndTruncate(sheet.name)} was used.`, ...notRead, ...(read.notes ?? [])] };
}
