import { lettersAndDigits, quoteAndTruncate } from '../text/words.ts';
import { type SheetQuestions, UnansweredQuestionsRefusal } from './clarifying-questions.ts';
import { describeRowNumbers, type GridRow } from './grid.ts';
import type { ExpectedColumn, HeaderCell } from './header.ts';

const OPTIONS = [
  { value: 'merged', label: 'The same as the cell above' },
  { value: 'empty', label: 'Empty' },
];

/**
 * CSV writes a merged cell's value in its first row, and leaves the others blank. This asks which blanks are of that
 * kind, fills them in, and says what it filled.
 */
export function askAndFillMergedCells(
  body: GridRow[],
  columns: HeaderCell[],
  headings: ExpectedColumn[],
  questions: SheetQuestions,
): string[] {
  const indexOf = (key: string | undefined) => columns.findIndex(({ heading }) => heading && heading.key === key);
  const nameIndex = indexOf(headings[0]?.key);
  const firstOfItsName = new Map(body.toReversed().map((row) => [row.record[nameIndex], row]));
  const notes: string[] = [];
  const reasons: string[] = [];
  for (const [index, { heading, title }] of columns.entries()) {
    if (!heading?.shared) continue;
    const standIn = heading.alternative ?? headings.find(({ alternative }) => alternative === heading.key)?.key;
    // In the template's own layout, a blank is the documented way to leave a setting out.
    const asInTemplate = index > nameIndex && lettersAndDigits(title) === lettersAndDigits(heading.title);
    if (asInTemplate && !heading.required && !standIn && heading.key !== 'unit') continue;
    // Server 2 is blank wherever there is only one.
    if (indexOf(heading.key) !== index) continue;

    let above: string | undefined;
    const blanks = body.flatMap((row) => {
      const { record } = row;
      const name = record[nameIndex];
      const saidElsewhere = columns.some(
        (other, at) => other.heading && [standIn, heading.key].includes(other.heading.key) && record[at],
      );
      if (saidElsewhere) above = record[index];
      const needsNoUnit =
        heading.key === 'unit' && !/\d$/.test(record[columns.findIndex((each) => each.heading?.measured)] ?? '');
      const open = record[index] === '' && !saidElsewhere && !needsNoUnit && name && firstOfItsName.get(name) === row;
      return open && above ? { row, value: above } : [];
    });
    if (blanks.length === 0) continue;

    const rows = describeRowNumbers(blanks.map(({ row }) => row.number));
    const column = quoteAndTruncate(title || heading.title);
    const answer = questions.ask({ label: `${rows}: what does a blank under ${column} mean?`, options: OPTIONS });
    if (answer === undefined)
      reasons.push(`${rows}: the blank under ${column} could be a merged cell or an empty one.`);
    if (answer !== 'merged') continue;
    for (const { row, value } of blanks) row.record[index] = value;
    notes.push(`${rows}: ${column} was taken from the cell above.`);
  }
  if (reasons.length > 0) throw new UnansweredQuestionsRefusal(reasons.join(' '));
  return notes;
}
