import { type SheetQuestions, UnansweredQuestionsRefusal } from './clarifying-questions.ts';
import { type CellGrid, describeRowNumbers, type GridRow } from './grid.ts';

/** A filter hides rows as well, so they may be unwanted, or merely out of sight. */
export function askWhichHiddenRowsToSkip(
  rows: GridRow[],
  { workbook }: CellGrid,
  questions: SheetQuestions,
): GridRow[] {
  const hidden = rows.filter(({ number }) => workbook?.hiddenRows.has(number));
  if (hidden.length === 0) return [];
  const which = describeRowNumbers(hidden.map(({ number }) => number));
  const answer = questions.ask({
    label: `${which}: should hidden rows be imported?`,
    options: [
      { value: 'no', label: 'Leave them out' },
      { value: 'yes', label: 'Import them' },
    ],
  });
  if (!answer)
    throw new UnansweredQuestionsRefusal(`${which} ${hidden.length > 1 ? 'are' : 'is'} hidden or filtered out.`);
  return answer === 'no' ? hidden : [];
}
